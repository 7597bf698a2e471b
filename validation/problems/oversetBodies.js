// Bodies on small meshes of their own, over a background that has no wall, beside the same bodies on single meshes.
import { makeMesh, oversetOn, solveTogether } from './oversetRuns.js';
import { incidence } from './publishedMeshes.js';
import { shapedBox } from './shapedBoxes.js';
import { automatic, viscous } from './steadyFlows.js';

/** A square out to `reach` from `middle`, with cells of `spacing` there that grow by a hyperbolic sine. */
export function background(directory, { cells, spacing, reach, middle = [0, 0] }) {
  let rate = 5;
  for (let k = 0; k < 50; k++) rate = Math.asinh((2 * reach * rate) / (spacing * cells));
  const stretch = (along) => (reach * Math.sinh(rate * along)) / Math.sinh(rate);
  const bend = ([x, y, z]) => [middle[0] + stretch(x), middle[1] + stretch(y), z];
  return shapedBox(directory, {
    name: 'background',
    cells: [cells, cells, 1],
    size: [2, 2, 1],
    origin: [-1, -1, 0],
    sides: 'ffffss',
    bend,
  });
}

const onCylinder = { forces: { FR_1: { name: 'body', zone: ['cylinder'] } } };
export const slowStream = (more) => viscous({ mach: 0.1, reynolds: 40, scheme: { limiter: 'none' }, ...more });
export const cylinderCase = (more) => slowStream({ report: onCylinder, BC_1: oversetOn('farfield'), ...more });

/** At Re 40, with `around` cells on the cylinder. */
export async function cylinderDrags(directory, around, options) {
  const wall = { 'surface-cells': around, 'wall-spacing': 1.5 / around };
  makeMesh(directory, 'whole', 'cylinder', { ...wall, farfield: 56, 'normal-cells': around });
  makeMesh(directory, 'body', 'cylinder', { ...wall, farfield: 1.6, 'normal-cells': Math.round(0.3 * around) });
  await background(directory, { cells: Math.round(1.25 * around), spacing: 6 / around, reach: 50 });
  const slow = { scheme: { limiter: 'none', precondition: true } };
  const single = await solveTogether(directory, { whole: slowStream({ ...slow, report: onCylinder }) }, options);
  const overset = await solveTogether(directory, { background: slowStream(slow), body: cylinderCase(slow) }, options);
  return { single: single.meshes.whole.last.body_Fx, overset: overset.meshes.body.last.body_Fx, run: overset };
}

/** A NACA 0012 at 6 degrees, Mach 0.2 and Re 3e6, solved to 6 orders. */
export async function aerofoilLifts(directory, around, model, options) {
  const { direction, forces } = incidence(6, 'y', ['aerofoil']);
  const stream = {
    model,
    mach: 0.2,
    reynolds: 3e6,
    direction,
    'time marching': automatic({ convergence: { 'residual orders': 6 } }),
  };
  const wall = { 'surface-cells': around, yplus: 1, reynolds: 3e6, 'wake-angle': 3 };
  makeMesh(directory, 'whole', 'aerofoil', { ...wall, farfield: 56, 'normal-cells': Math.round(0.6 * around) });
  makeMesh(directory, 'body', 'aerofoil', { ...wall, farfield: 1, 'normal-cells': Math.round(0.44 * around) });
  await background(directory, { cells: Math.round(0.75 * around), spacing: 8 / around, reach: 50, middle: [0.5, 0] });
  const body = viscous({ ...stream, report: { forces } });
  const single = await solveTogether(directory, { whole: body }, options);
  const overset = await solveTogether(
    directory,
    { background: viscous(stream), body: { ...body, BC_1: oversetOn('farfield') } },
    options,
  );
  return { single: single.meshes.whole.last.body_Ftz, overset: overset.meshes.body.last.body_Ftz, run: overset };
}

/** Side by side, with half a diameter between them. By default each mesh reaches past the other's centre. */
export async function twoCylinders(directory, around, { reach = 1.8, ...more }, options) {
  const flags = {
    'surface-cells': around,
    'wall-spacing': 1.5 / around,
    farfield: reach,
    'normal-cells': Math.round(0.31 * Math.log(2 * reach) * around),
  };
  const cases = { background: slowStream(more) };
  for (const [name, height] of Object.entries({ upper: 0.75, lower: -0.75 })) {
    makeMesh(directory, name, 'cylinder', flags);
    cases[name] = cylinderCase({ ...more, scale: ([x, y, z]) => [x, y + height, z] });
  }
  await background(directory, { cells: Math.round(1.25 * around), spacing: 6 / around, reach: 30 });
  return solveTogether(directory, cases, options);
}
