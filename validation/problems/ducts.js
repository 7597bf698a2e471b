// Flows through ducts: given mass flows, swirl, a rotor, and a porous block.
import { join } from 'node:path';
import { dot } from '../../dist/support/vector.js';
import { air, density, dictionary, largest, soundSpeed } from '../../test/helpers/cases.js';
import { writeSlab } from '../../test/helpers/surfaces.js';
import { publishedMesh } from './publishedMeshes.js';
import { massFlows, shapedBox, solveOn } from './shapedBoxes.js';
import { automatic, flows } from './steadyFlows.js';
import { wallFaces, wallOutput } from './surfaces.js';

const relative = (keys) => ({ reference: 'IC_1', ...keys });
const totals = (mach) => ({
  'total pressure ratio': (1 + 0.2 * mach ** 2) ** 3.5,
  'total temperature ratio': 1 + 0.2 * mach ** 2,
});

/** A dictionary with an inflow and an outflow, whose kinds follow from their conditions' keys. */
export function duct({
  mach = 0.3,
  inlet = totals(mach),
  outlet = { 'static pressure ratio': 1 },
  ends = ['xmin', 'xmax'],
  exit,
  report,
  ...more
}) {
  const kindOf = (keys) => (Object.keys(keys).some((key) => key.startsWith('mass')) ? 'massflow' : 'pressure');
  return dictionary({
    mach,
    IC_2: relative(inlet),
    IC_3: relative(outlet),
    BC_1: { zone: [ends[0]], type: 'inflow', kind: kindOf(inlet), condition: 'IC_2' },
    BC_2: { zone: [ends[1]], type: 'outflow', kind: kindOf(outlet), condition: 'IC_3', ...exit },
    report: { ...massFlows(...ends), ...report },
    'time marching': automatic(),
    ...more,
  });
}

/** A channel with a bump, 1 m² at its ends. */
export const bumpedChannel = (directory, cells = [36, 12, 1]) =>
  shapedBox(directory, {
    cells,
    size: [3, 1, 1],
    sides: 'iowsss',
    bend: ([x, y, z]) => [x, y + 0.1 * (1 - y) * Math.exp(-8 * (x - 1.5) ** 2), z],
  });

/** Where the Mach number falls through 1 near the nozzle's axis. */
export async function nozzleShock(directory, options) {
  const { mesh, parameters } = flows.nozzle({ report: massFlows('INFLOW', 'OUTFLOW') });
  const result = await solveOn(publishedMesh(directory, mesh), directory, parameters, options);
  const machOf = ({ velocity, pressure, density }) =>
    Math.hypot(...velocity) / Math.sqrt((air.gamma * pressure) / density);
  const axis = result.cells
    .filter(({ centre }) => Math.abs(centre[1]) < 0.02)
    .map((cell) => [cell.centre[0], machOf(cell)])
    .sort(([a], [b]) => a - b);
  const [ahead, behind] = [axis.findLast(([, mach]) => mach > 1), axis.find(([x, mach]) => x > 0.55 && mach < 1)];
  return { ...result, axis, shock: (ahead[0] + behind[0]) / 2 };
}

/**
 * Gas enters an annulus at 30° of swirl. `imbalance` is how far the last cells' pressure is from the integral of their own
 * density times squared swirl over radius, as a share of its rise.
 */
export async function swirlingExit(directory, { rings = 16, marching = automatic(), ...options } = {}) {
  const [hub, tip, angle] = [0.5, 1, 0.2];
  const solve = await shapedBox(directory, {
    cells: [12, rings, 2],
    sides: 'iowwff',
    bend: ([x, r, turn]) => [x, ...[Math.cos, Math.sin].map((f) => (hub + r * (tip - hub)) * f(angle * turn))],
  });
  const vector = (x, y, z) => [Math.sqrt(3) * Math.hypot(y, z), -z, y];
  const result = await solve(
    duct({
      inlet: { ...totals(0.35), vector },
      exit: { kind: 'radial pressure gradient', 'reference radius': hub },
      BC_3: { zone: ['zmin', 'zmax'], type: 'periodic', kind: { rotated: { theta: angle, axis: [1, 0, 0] } } },
      'time marching': marching,
    }),
    options,
  );
  const line = result.cells
    .filter(({ centre: [x, y, z] }) => x > 11 / 12 && Math.atan2(z, y) < angle / 2)
    .map(({ centre: [, y, z], velocity: [, v, w], density, pressure }) => ({
      radius: Math.hypot(y, z),
      pressure,
      slope: (density * (y * w - z * v) ** 2) / Math.hypot(y, z) ** 3,
    }))
    .sort((a, b) => a.radius - b.radius);
  let balanced = air.pressure;
  line.forEach((ring, k) => {
    const inner = line[k - 1] ?? { ...ring, radius: hub };
    ring.balanced = balanced += 0.5 * (ring.slope + inner.slope) * (ring.radius - inner.radius);
  });
  return {
    ...result,
    line,
    imbalance: largest(line.map((ring) => ring.pressure - ring.balanced)) / (balanced - air.pressure),
  };
}

/**
 * A turbulent rotor with adiabatic blades. `gain` is the rise of the mass-averaged rothalpy from the inflow to the outflow,
 * over that of half the blade speed squared, and `errors` has each cell's.
 */
export async function radialCascade(directory, { omega = -4000, more, ...options } = {}) {
  const result = await solveOn(
    publishedMesh(directory, 'validation/radial_cascade/radial_cascade.su2.gz'),
    directory,
    duct({
      mach: 0.2,
      equations: 'rans',
      scheme: { 'leastsq gradients': true, turbulence: { model: 'sa-neg' } },
      stream: { viscosity: 1.8e-5, 'eddy viscosity ratio': 10 },
      ends: ['inflow', 'outflow'],
      inlet: { 'total pressure ratio': 1.2, 'total temperature ratio': 1 },
      BC_3: {
        zone: ['periodic1', 'periodic2'],
        type: 'periodic',
        kind: { rotated: { theta: (9.47 * Math.PI) / 180, axis: [0, 0, 1] } },
      },
      FZ_1: { type: 'rotating', zone: [0], omega, axis: [0, 0, 1], origin: [0, 0, 0] },
      'write output': wallOutput('V', 'T', 'rho', 'pressureforce', 'cp'),
      ...more,
    }),
    options,
  );
  const change = 0.5 * omega ** 2 * (0.025 ** 2 - 0.018 ** 2);
  const rothalpy = ([x, y], [u, v], temperature) =>
    (3.5 * air.gasConstant * (temperature - air.temperature) + 0.5 * (u * u + v * v) - omega * (x * v - y * u)) /
    change;
  const [entering, leaving] = ['inflow', 'outflow'].map((type) => {
    // The pressure force over its coefficient is the face's area vector.
    const faces = wallFaces(directory, type).map((face) => ({
      ...face,
      mass: (face.rho * dot(face.V, face.pressureforce)) / face.cp,
    }));
    const sum = (value) => faces.reduce((total, face) => total + face.mass * value(face), 0);
    return sum(({ x, y, V, T }) => rothalpy([x, y], V, T)) / sum(() => 1);
  });
  const errors = result.cells.map(({ centre, velocity, temperature }) => [
    Math.hypot(centre[0], centre[1]),
    rothalpy(centre, velocity, temperature),
  ]);
  return { ...result, errors, entering, gain: leaving - entering };
}

/** Gives the pressure drop across a block a metre long, over the formula's at the block's mean density. */
export async function porousBlock(directory, { alpha = 2e-7, c2 = 10, speed = 10, along = 48, more, ...options } = {}) {
  const viscosity = 1.8e-5;
  const solve = await shapedBox(directory, { cells: [along, 2, 1], size: [3, 1, 1], sides: 'iossss' });
  const result = await solve(
    duct({
      mach: speed / soundSpeed,
      equations: 'viscous',
      stream: { viscosity },
      inlet: { 'mass flow ratio': 1, 'total temperature ratio': 1 },
      FZ_1: { type: 'porous', def: writeSlab(join(directory, 'block.vtp'), 1, 2), alpha, c2 },
      ...more,
    }),
    options,
  );
  const [ahead, behind] = [0.5, 2.5].map((x) =>
    result.cells.find(({ centre }) => Math.abs(centre[0] - x) <= 1.6 / along),
  );
  const mean = (ahead.density + behind.density) / 2;
  const through = (density * speed) / mean;
  return {
    ...result,
    share: (ahead.pressure - behind.pressure) / ((viscosity / alpha + 0.5 * mean * c2 * through) * through),
  };
}
