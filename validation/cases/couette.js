import { air } from '../../test/helpers/cases.js';
import { atMost, within } from '../checks.js';
import { couette, cylinders } from '../problems/movingWalls.js';

export const description =
  'Couette flow between isothermal walls, and the torque between two cylinders of which the inner turns, each 32 cells across and against the exact solution.';

export async function validate(directory) {
  const { cells, riseAt, velocityError, heatError } = await couette(directory, 32);
  const checks = [
    atMost("Largest error of velocity, over the wall's", velocityError, 0.005),
    atMost('Largest error of temperature, over its peak rise', heatError, 0.02),
  ];
  const ways = { wall: 'a moving wall', frame: 'a rotating frame', half: 'a frame beside a still zone' };
  for (const [how, words] of Object.entries(ways)) {
    const { torques } = await cylinders(directory, how);
    torques.forEach((torque, k) =>
      checks.push(within(`${k ? 'Outer' : 'Inner'} torque over the exact, ${words}`, torque, 1, 0.01)),
    );
  }
  const points = cells
    .map(({ centre, temperature }) => [centre[1], temperature - air.temperature])
    .sort(([a], [b]) => a - b);
  const series = [
    { label: 'Ours', points, dots: true },
    { label: 'Exact', points: points.map(([y]) => [y, riseAt(y)]), reference: true },
  ];
  return { checks, figure: { x: { label: 'y' }, y: { label: 'Rise of temperature (K)' }, series } };
}
