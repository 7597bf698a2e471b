// What the tests of moving and overset meshes share.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { dualTime } from '../../validation/problems/unsteadyFlows.js';
import { air, density, largest, soundSpeed, unsteady } from '../helpers/cases.js';
import { inspect, root } from '../helpers/environment.js';
import { rankCount } from '../helpers/solver.js';

const explicitInner = { scheme: { name: 'runge kutta', stage: 5 }, cfl: 1.5, cycles: 6, convergence: undefined };

/** Each gives `time marching` for a step and a number of steps. */
export const timeSchemes = {
  'implicit dual time': (step, steps) => dualTime(step, steps, { cycles: 4 }),
  'first-order dual time': (step, steps) => dualTime(step, steps, { cycles: 4, order: 1 }),
  'explicit dual time, with multigrid': (step, steps) => dualTime(step, steps, { ...explicitInner, multigrid: 2 }),
  'TVD stages': (step, steps) => unsteady(step * steps, steps),
  'five stages': (step, steps) => unsteady(step * steps, steps, 5),
};

export const moving = (marching) => ({ ...marching, 'moving mesh': true });

/** How far any cell is from the stream, relatively. */
export const driftOf = (cells, velocity) =>
  largest(
    cells.flatMap((cell) => [
      cell.density / density - 1,
      cell.pressure / air.pressure - 1,
      ...velocity.map((part, k) => (cell.velocity[k] - part) / soundSpeed),
    ]),
  );

/** The last volume file of a case, read by VTK: each cell's `centre` and arrays. */
export function volumeOf(directory, name, ranks = rankCount) {
  const list = join(directory, `${name}_P${ranks}_OUTPUT/${name}.pvd`);
  const { centres, arrays } = inspect(join(root, 'test/helpers/read_vtk.py'), [list, '--values']);
  const valueAt = ({ values, components: n }, cell) =>
    n === 1 ? values[cell] : values.slice(n * cell, n * (cell + 1));
  return centres.map((centre, cell) => ({
    centre,
    ...Object.fromEntries(Object.entries(arrays).map(([key, array]) => [key, valueAt(array, cell)])),
  }));
}

export const showing = (...variables) => ({
  'write output': { format: 'vtk', 'volume variables': variables, frequency: 1e6 },
});

export const logOf = (directory, name = 'case') => readFileSync(join(directory, `${name}.log`), 'utf8');

export const below = (t, value, most, name) => t.ok(value <= most, `${name}: ${value} against ${most}`);
