// One small case with nearly every condition and zone, which can be turned as a whole.
import { join } from 'node:path';
import { inverse, rotationAbout, turn } from '../../dist/support/motion.js';
import { air, largest, soundSpeed, steady } from '../../test/helpers/cases.js';
import { writePoints, writePrism } from '../../test/helpers/surfaces.js';
import { duct } from './ducts.js';
import { shapedBox } from './shapedBoxes.js';

/** Gives a function that solves it. `thin` makes it a 2D case, and `exit` is the outflow's kind. */
export async function everything(directory, { degrees = 0, thin = false, exit = 'massflow', model = 'sst' } = {}) {
  const motion = rotationAbout([1, 2, 3], [0, 0, 0], (degrees * Math.PI) / 180);
  const [turned, back] = [motion, inverse(motion)].map((each) => (vector) => [...turn(each, vector)]);
  const solve = await shapedBox(directory, {
    cells: [9, 5, thin ? 1 : 3],
    size: [3, 1, 1],
    sides: 'iowfss',
    jitter: thin ? 0 : 0.1,
    bend: turned,
  });
  const slab = (name, from, to) =>
    writePrism(
      join(directory, name),
      ...[from, to].map((x) =>
        [
          [-1, -1],
          [2, -1],
          [2, 2],
          [-1, 2],
        ].map(([y, z]) => turned([x, y, z])),
      ),
    );
  const field = writePoints(
    join(directory, 'ground.vtp'),
    [
      [0.4, 0, 0],
      [2.9, 0, 0],
    ].map(turned),
    {
      Roughness: [0.002, 0.02],
      Temperature: [290, 320],
      Height: [0.25, 0.45],
    },
  );
  const abl = { 'roughness length': 0.01, 'friction velocity': 5, up: turned([0, 1, 0]) };
  const parameters = (marching, more) =>
    duct({
      mach: 0.15,
      direction: turned([1, 0, 0]),
      equations: 'rans',
      scheme: { limiter: 'none', turbulence: { model, 'rotation correction': 'rc' } },
      stream: { viscosity: 1e-3, profile: { abl } },
      material: { gravity: turned([0, -500, 0]) },
      inlet: {
        'mass flow rate': 50,
        'total temperature ratio': (...point) => 1 + 0.02 * back(point)[1],
        vector: turned([1, 0.1, thin ? 0 : 0.2]),
      },
      outlet: exit === 'massflow' ? { 'mass flow rate': 45 } : { 'static pressure ratio': 1 },
      exit: exit === 'massflow' ? {} : { kind: exit, 'reference radius': 0.3 },
      BC_3: { zone: ['ymin'], type: 'wall', V: turned([5, 0, 0]), roughness: { field }, temperature: { field } },
      FZ_1: { type: 'porous', def: slab('porous.vtp', 1 / 3, 1), alpha: 1e-4, c2: 1 },
      FZ_2: {
        type: 'rotating',
        def: slab('frame.vtp', 2 / 3, 2),
        omega: 3,
        axis: turned([0, 0, 1]),
        origin: turned([1, -1, 0]),
      },
      FZ_3: { type: 'canopy', field, func: (cells) => cells.map(([, , , distance]) => [1 + distance]) },
      'time marching': marching,
      ...more,
    });
  return async ({ marching = steady(20, { cfl: 1 }), more, ...options } = {}) => {
    const result = await solve(parameters(marching, more), options);
    const numbers = result.cells.flatMap(({ density, pressure, velocity }) => [
      density,
      pressure / air.pressure,
      ...back(velocity).map((part) => part / soundSpeed),
    ]);
    return { ...result, numbers, gapTo: (other) => largest(numbers.map((value, k) => value - other.numbers[k])) };
  };
}
