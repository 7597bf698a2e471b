// Sod's (1978) shock tube, and its exact solution.
import { join } from 'node:path';
import { run } from '../../test/helpers/solver.js';
import { air, dictionary, finalCells, unsteady, writeBox } from '../../test/helpers/cases.js';

const { gamma, gasConstant } = air;
const left = { density: 1, pressure: 1 };
const right = { density: 0.125, pressure: 0.1 };
const endTime = 0.2;

/** The density at x / t for gas at rest on both sides: an expansion to the left, then a contact and a shock. */
export function exactDensity(speed) {
  const sound = Math.sqrt((gamma * left.pressure) / left.density);
  const ratio = (gamma - 1) / (gamma + 1);
  const behindFan = (p) => ((2 * sound) / (gamma - 1)) * (1 - (p / left.pressure) ** ((gamma - 1) / (2 * gamma)));
  const behindShock = (p) =>
    (p - right.pressure) * Math.sqrt((1 - ratio) / (right.density * (p + ratio * right.pressure)));
  let [low, high] = [right.pressure, left.pressure];
  while (high - low > 1e-14) {
    const middle = (low + high) / 2;
    [low, high] = behindFan(middle) > behindShock(middle) ? [middle, high] : [low, middle];
  }
  const contact = behindFan(low);
  const shocked = (right.density * (low + ratio * right.pressure)) / (right.pressure + ratio * low);
  if (speed > (contact * shocked) / (shocked - right.density)) return right.density;
  if (speed > contact) return shocked;
  const velocity = Math.min(Math.max((2 * (sound + speed)) / (gamma + 1), 0), contact);
  return left.density * (1 - (0.5 * (gamma - 1) * velocity) / sound) ** (2 / (gamma - 1));
}

export const tubeScales = left;

export function tubeCase(scheme, steps, stage) {
  const state = ({ density, pressure }) => ({ pressure, temperature: pressure / (density * gasConstant) });
  return dictionary({
    mach: 0,
    stream: state(left),
    scheme,
    initial: { name: 'IC_1', func: ({ location }) => state(location[0] < 0.5 ? left : right) },
    'time marching': unsteady(endTime, steps, stage),
  });
}

export async function solveShockTube(directory, scheme, stage) {
  const mesh = await writeBox(join(directory, 'tube.h5'), { cells: [400, 1, 1], sides: 'wwssss' });
  await run({ mesh, parameters: tubeCase(scheme, 500, stage), directory, threads: 1 });
  const points = (await finalCells(mesh, directory, 'case', left)).map(({ centre: [x], density }) => {
    return { x, density, exact: exactDensity((x - 0.5) / endTime) };
  });
  const error = points.reduce((sum, { density, exact }) => sum + Math.abs(density - exact), 0) / points.length;
  return { points, error };
}
