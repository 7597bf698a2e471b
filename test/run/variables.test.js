// Linear fields have exact gradients, and one very short step leaves them as they began.
import t from 'tap';
import { variables } from '../../dist/config/variables.js';
import { add, cross, dot, norm, scale } from '../../dist/support/vector.js';
import { air, density, difference, largest, soundSpeed, unsteady } from '../helpers/cases.js';
import { outputFolder } from '../helpers/solver.js';
import { flow, viscous, workspace } from './support.js';

const step = 1e-13;
const q = 0.5 * density * (0.5 * soundSpeed) ** 2;
const unitSpeed = Math.sqrt(air.pressure / density);
const gradients = {
  p: [3000, -2000, 1000],
  rho: [0.1, 0.05, -0.08],
  V: [
    [10, 20, -5],
    [7, -3, 11],
    [-13, 2, 4],
  ],
};

function linear(x) {
  const [p, rho] = [9e4 + dot(gradients.p, x), 1.1 + dot(gradients.rho, x)];
  return {
    p,
    rho,
    T: p / (rho * 287),
    V: add(
      [100, 20, -30],
      gradients.V.map((row) => dot(row, x)),
    ),
  };
}

const sutherland = (T) => (0.5 * (T / 300) ** 1.5 * (300 + 110.4)) / (T + 110.4);

function inCell(centre) {
  const { p, rho, T, V } = linear(centre);
  const G = gradients.V;
  const vorticity = [2 - 11, -5 + 13, 7 - 20];
  const squared = (sign) =>
    G.flatMap((row, i) => row.map((g, j) => (g + sign * G[j][i]) ** 2 / 4)).reduce((a, b) => a + b);
  const mach = norm(V) / Math.sqrt(1.4 * 287 * T);
  const ek = 0.5 * rho * dot(V, V);
  const conserved = [rho / density, ...scale(V, rho / density / unitSpeed), (p / 0.4 + ek) / air.pressure];
  return {
    ...{ temperature: T, pressure: p, density: rho, velocity: V, mach, ek, centre, vorticity },
    ...{ pressuregrad: gradients.p, densitygrad: gradients.rho, velocitygradient: G.flat() },
    temperaturegrad: add(scale(gradients.p, T / p), scale(gradients.rho, -T / rho)),
    ...{ gauge_pressure: p - 1e5, cp: (p - 1e5) / q, totalcp: (p * (1 + 0.2 * mach ** 2) ** 3.5 - 1e5) / q },
    potentialtemperature: T * (1e5 / p) ** (2 / 7),
    ...{ viscosity: sutherland(T), kinematicviscosity: sutherland(T) / rho },
    ...{ qcriterion: (squared(-1) - squared(1)) / 2, helicity: dot(V, vorticity) },
    ...{
      enstrophy: dot(vorticity, vorticity) / 2,
      cellvolume: 1 / 125,
      viscouslengthscale: 0.2,
      cellzone: 0,
      cellorder: 0,
      cell_velocity: [0, 0, 0],
      overset: 1,
      walldistance: centre[1],
    },
    timestep: step,
    ...Object.fromEntries(conserved.map((value, k) => [`var_${k + 1}`, value])),
  };
}

function compare(t, { arrays }, index, expected, tolerance = 1e-6) {
  for (const [name, value] of Object.entries(expected)) {
    const { components, values } = arrays[name];
    const [found, wanted] = [values.slice(components * index, components * (index + 1)), [value].flat()];
    t.ok(difference(found, wanted) <= tolerance * largest(wanted) + 1e-12, name, { found, wanted });
  }
}

async function show(t, func, output, report) {
  const w = await workspace(t, { cells: [5, 5, 5] });
  const settings = { ...viscous, 'time marching': unsteady(2 * step, 2), initial: { func }, 'write output': output };
  return { w, row: (await w.solve(flow(0, { ...settings, report }))).report.at(-1) };
}

t.test('every volume variable', async (t) => {
  const laminar = ({ surfaceOnly, needs = [] }) => !surfaceOnly && needs.every((need) => /viscosity|stream/.test(need));
  const names = Object.keys(variables).filter((name) => laminar(variables[name]));
  const func = ({ location }) => {
    const { p, T, V } = linear(location);
    return { pressure: p, temperature: T, velocity: V };
  };
  const { w, row } = await show(t, func, { 'volume variables': names });
  const volume = w.vtk(`${outputFolder}/case.pvd`, '--values');
  const index = volume.centres.findIndex((centre) => difference(centre, [0.3, 0.5, 0.7]) < 1e-6);
  const expected = inCell([0.3, 0.5, 0.7]);
  compare(t, volume, index, expected);
  const residuals = names.filter((name) => !(name in expected));
  t.same(
    residuals,
    [1, 2, 3, 4, 5].map((k) => `resvar_${k}`),
  );
  const norms = residuals.map((name) => Math.hypot(...volume.arrays[name].values) / Math.sqrt(125));
  t.ok(difference(norms, Object.values(row).slice(2)) < 1e-12, "the report's residuals are their root mean squares");
});

t.test('every surface variable, under a shear flow', async (t) => {
  const names = Object.keys(variables).filter((name) => variables[name].surfaceOnly);
  const func = ({ wall_distance: y }) => ({ pressure: 1.2e5, velocity: [40 * y, 0, 30 * y] });
  const forces = { FR_1: { name: 'w', zone: [3] } };
  const { w, row } = await show(t, func, { 'surface variables': [...names, 'p', 'V'] }, { forces });
  const wall = w.vtk(`${outputFolder}/case_wall.pvd`, '--values');
  const centre = [0.3, 0, 0.5];
  const index = wall.centres.findIndex((found) => difference(found, centre) < 1e-6);
  const cf = scale([40, 0, 30], 0.5 / q);
  // An adiabatic wall recovers Pr times the kinetic energy of the first cell, which moves at 5 m/s.
  const wallDensity = (1.2 * density) / (1 + (0.72 * 12.5) / (3.5 * air.gasConstant * air.temperature));
  const frictionvelocity = Math.sqrt(25 / wallDensity);
  const expected = {
    cf,
    frictionvelocity,
    yplus: (wallDensity * frictionvelocity * 0.1) / 0.5,
    heatflux: 0,
    roughness: 0,
    zone: 3,
    facecentre: centre,
  };
  for (const [kind, force] of Object.entries({ pressure: [0, (-2e4 / q) * 0.04, 0], friction: scale(cf, 0.04) })) {
    const moment = cross(centre, force);
    Object.assign(expected, { [`${kind}force`]: force, [`${kind}moment`]: moment });
    moment.forEach((value, k) => (expected[`${kind}moment${'xyz'[k]}`] = value));
  }
  t.same(Object.keys(expected).sort(), names.sort());
  compare(t, wall, index, { ...expected, p: 1.2e5, V: [0, 0, 0] }, 1e-5);
  const total = wall.arrays.frictionforce.values.reduce((sum, value, k) => sum + (k % 3 ? 0 : value), 0);
  t.ok(Math.abs(row.w_Ffx / total - 1) < 1e-9, "the report's friction is the sum over the faces");
});
