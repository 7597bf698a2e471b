/**
 * Nodes for triangles and tetrahedra, by the idea of Shunn and Ham (2012) and of Williams, Shunn and Jameson (2014):
 * a lattice is moved, keeping its symmetry, until it integrates polynomials of as high a degree as it can.
 */
import { denseOf, innerProduct, solveOne, transposed } from '../../support/dense.js';
import { remembered } from '../../support/remembered.js';
import type { Vector } from '../../support/vector.js';
import { Interpolation, modeDegrees, modesOf, type Space, tabulate } from './basis.js';

/** The degree that the nodes of each order integrate exactly. */
export const exactDegrees = { 2: [1, 2, 4, 5, 7], 3: [1, 2, 3, 5, 6] };

const spaceOf = (dimensions: 2 | 3, order: number): Space =>
  dimensions === 2 ? { shape: 'prism', order, flat: true } : { shape: 'tetrahedron', order, flat: false };

/** In the order of the space's modes. A triangle's lie at half height. */
export const cubatureNodes = remembered((dimensions: 2 | 3, order: number): readonly Vector[] => {
  const space = spaceOf(dimensions, order);
  // A node's barycentric coordinates are in proportion to numbers that its whole orbit shares.
  const names: string[] = [];
  const start: number[] = [];
  const orbits = modesOf(space).map(([i, j, k]) => {
    const steps = [i, j, k].slice(0, dimensions).concat(order - i - j - k);
    return steps.map((step) => {
      const name = `${step} of ${String(steps.toSorted())}`;
      if (!names.includes(name)) start[names.push(name) - 1] = Math.log(step + 0.2);
      return names.indexOf(name);
    });
  });
  const place = (numbers: readonly number[]): Vector[] =>
    orbits.map((orbit) => {
      const shares = orbit.map((name) => Math.exp(numbers[name]));
      const total = shares.reduce((a, b) => a + b);
      return [shares[0] / total, shares[1] / total, dimensions === 2 ? 0.5 : shares[2] / total];
    });

  const degree = exactDegrees[dimensions][order];
  const wider = spaceOf(dimensions, degree + 1);
  const degrees = modeDegrees(wider);
  const errors = (nextWeight: number) => (numbers: readonly number[]) => {
    const nodes = place(numbers);
    const { integrals } = new Interpolation(space, nodes);
    return transposed(tabulate(wider, nodes).values).map((mode, k) =>
      degrees[k] <= order ? 0 : (degrees[k] > degree ? nextWeight : 1) * innerProduct(mode, integrals),
    );
  };
  // Any freedom that is left goes to lowering the errors of the next degree.
  return place(leastSquares(errors(0), leastSquares(errors(0.03), start, 1e-4), 1e-15));
});

/** By Levenberg's method, until a step gains less than `tolerance`. */
function leastSquares(errors: (numbers: readonly number[]) => number[], start: number[], tolerance: number): number[] {
  const nudge = 1e-7;
  const size = (values: readonly number[]): number => Math.hypot(...values);
  let [numbers, misses, damping] = [start, errors(start), 1e-2];
  for (let gain = Infinity; gain > tolerance; damping /= 10) {
    const slopes = numbers.map((number, k) =>
      errors(numbers.with(k, number + nudge)).map((miss, row) => (miss - misses[row]) / nudge),
    );
    for (; ; damping *= 10) {
      if (damping > 1e3) return numbers;
      const normal = denseOf(
        numbers.length,
        numbers.length,
        (a, b) => innerProduct(slopes[a], slopes[b]) + (a === b ? damping + 1e-12 : 0),
      );
      const step = solveOne(
        normal,
        slopes.map((slope) => innerProduct(slope, misses)),
      );
      const tried = numbers.map((number, k) => number - step[k]);
      const left = errors(tried);
      gain = size(misses) - size(left);
      if (!(gain > 0)) continue;
      [numbers, misses] = [tried, left];
      break;
    }
  }
  return numbers;
}
