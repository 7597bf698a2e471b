// Flows whose eddies the mesh carries. Speeds are in units of `speed`, and lengths in metres.
import { randomAt } from '../../dist/mesh/generate/boxNodes.js';
import { dot } from '../../dist/support/vector.js';
import { air, density, dictionary, soundSpeed, unsteady } from '../../test/helpers/cases.js';
import { modesOf, shellEnergies, transform, wavenumber } from './fourier.js';
import { shapedBox } from './shapedBoxes.js';

const { sin, cos, PI } = Math;

export const lowDissipation = {
  'inviscid flux scheme': 'Roe low diss',
  'roe low dissipation sensor': 'NONE',
  'roe dissipation sensor minimum': 0.05,
};
export const wale = { equations: 'les', scheme: { ...lowDissipation, turbulence: { les: 'WALE' } } };

/** At a CFL number near 1.4. */
const stepsFor = (time, width, mach) => Math.ceil((time * (3 / mach + 2)) / (1.4 * width));

export const taylorGreenStart =
  (speed) =>
  ({ location: [x, y, z] }) => ({
    velocity: [speed * sin(x) * cos(y) * cos(z), -speed * cos(x) * sin(y) * cos(z), 0],
    pressure: air.pressure + (density * speed ** 2 * (cos(2 * x) + cos(2 * y)) * (cos(2 * z) + 2)) / 16,
  });

/** An octant of the Taylor-Green vortex at Re 1600. Gives the kinetic energy at each multiple of `interval`. */
export async function taylorGreen(
  directory,
  model,
  { side = 32, mach = 0.08, interval = 1, count = 10, ...options } = {},
) {
  const speed = mach * soundSpeed;
  const solve = await shapedBox(directory, { cells: [side, side, side], size: [PI, PI, PI], sides: 'ssssss' });
  const energies = [];
  for (let part = 1; part <= count; part++) {
    const { cells } = await solve(
      dictionary({
        mach,
        stream: { viscosity: (density * speed) / 1600 },
        initial: { func: taylorGreenStart(speed) },
        restart: part > 1,
        report: { frequency: 100 },
        'time marching': unsteady((part * interval) / speed, part * stepsFor(interval, PI / side, mach)),
        ...model,
      }),
      options,
    );
    const total = cells.reduce((sum, cell) => sum + 0.5 * cell.density * dot(cell.velocity, cell.velocity), 0);
    energies.push([part * interval, total / (cells.length * density * speed ** 2)]);
  }
  return energies;
}

/** Random and free of divergence, with von Kármán's spectrum and an rms of 1 in each component. */
function randomEddies(side) {
  const noise = (axis) => new Float64Array(side ** 3).map((_, cell) => randomAt(1, cell, axis) - 0.5);
  const modes = [0, 1, 2].map((axis) => modesOf(noise(axis), side));
  const eachMode = (change) => {
    for (let k = 0; k < side ** 3; k++) {
      for (const part of [0, 1]) {
        const changed = change(
          modes.map((mode) => mode[part][k]),
          wavenumber(k, side),
        );
        modes.forEach((mode, axis) => (mode[part][k] = changed[axis]));
      }
    }
  };
  eachMode((u, k) => u.map((part, axis) => part - (k[axis] * dot(u, k)) / (dot(k, k) || 1)));
  const found = shellEnergies(modes, side);
  const wanted = found.map((_, k) => (k < side / 2 ? (k / 2) ** 4 / (1 + (k / 2) ** 2) ** (17 / 6) : 0));
  const total = wanted.reduce((sum, energy) => sum + energy);
  eachMode((u, k) => {
    const shell = Math.round(Math.hypot(...k));
    return u.map((part) => part * Math.sqrt((1.5 * wanted[shell]) / (total * found[shell])));
  });
  return modes.map((mode) => transform(mode, side, 1)[0]);
}

/** Gives the energy in each shell, after `time`, of isotropic turbulence that decays in a periodic cube. */
export async function decayingTurbulence(directory, { side = 32, time = 2, mach = 0.1 } = {}) {
  const [speed, width, start] = [mach * soundSpeed, (2 * PI) / side, randomEddies(side)];
  const solve = await shapedBox(directory, {
    cells: [side, side, side],
    size: [2 * PI, 2 * PI, 2 * PI],
    sides: 'ffffff',
  });
  const placeOf = (position) => position.reduceRight((place, along) => place * side + Math.floor(along / width), 0);
  const periods = ['x', 'y', 'z'].map((name, axis) => [
    `BC_${axis + 1}`,
    {
      zone: [`${name}min`, `${name}max`],
      type: 'periodic',
      kind: { linear: { vector: [0, 1, 2].map((k) => (k === axis ? 2 * PI : 0)) } },
    },
  ]);
  return async (model, options) => {
    const { cells } = await solve(
      dictionary({
        mach,
        // A subgrid level, from which the models soon find their own.
        stream: { viscosity: 1e-4 * density * speed, 'turbulence intensity': 30, 'eddy viscosity ratio': 50 },
        initial: { func: ({ location }) => ({ velocity: start.map((part) => speed * part[placeOf(location)]) }) },
        ...Object.fromEntries(periods),
        report: { frequency: 100 },
        'time marching': unsteady(time / speed, stepsFor(1.2 * time, width, mach)),
        ...model,
      }),
      options,
    );
    const modes = [0, 1, 2].map((axis) => {
      const values = new Float64Array(side ** 3);
      for (const { centre, velocity } of cells) values[placeOf(centre)] = velocity[axis] / speed;
      return modesOf(values, side);
    });
    return shellEnergies(modes, side).slice(0, side / 2 + 1);
  };
}

/**
 * The covariances of the velocity, over some of the cells beside a stirred far field and `time` metres of stream. Sides that
 * are not stirred damp eddies as wide as the box, which is 1 m across.
 */
export async function stirredStream(
  directory,
  stress,
  { side = 32, along = 5, time = 12, length = 0.04, where = { zone: ['xmin'] }, seed, ...options } = {},
) {
  const [mach, width] = [0.5, 1 / side];
  const solve = await shapedBox(directory, {
    cells: [along, side, side],
    size: [along * width, 1, 1],
    sides: 'ffffff',
  });
  const across = [0.2, 0.4, 0.6, 0.8];
  const points = across.flatMap((y) => across.map((z) => [width / 2, y + 1e-3, z + 1e-3]));
  const monitor = Object.fromEntries(
    points.map((point, k) => [`MR_${k + 1}`, { name: `at${k}`, point, variables: ['V'] }]),
  );
  const stream = { type: 'farfield', condition: 'IC_1' };
  const result = await solve(
    dictionary({
      mach,
      scheme: lowDissipation,
      BC_1: { ...stream, ...where, turbulence: { 'length scale': length, 'reynolds tensor': stress, seed } },
      report: { monitor, frequency: 4 },
      'time marching': unsteady(time / (mach * soundSpeed), stepsFor(time, width, mach)),
    }),
    options,
  );
  const samples = result.report
    .slice(4)
    .flatMap((row) =>
      points.map((_, k) => [row[`at${k}_V_x`] - mach * soundSpeed, row[`at${k}_V_y`], row[`at${k}_V_z`]]),
    );
  const covariance = (a, b) => samples.reduce((sum, u) => sum + u[a] * u[b], 0) / samples.length;
  return { ...result, covariance };
}
