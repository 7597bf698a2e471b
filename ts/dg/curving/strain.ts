/** Finds the bends of least strain, by conjugate gradients over all ranks. */
import { indicesWhere } from '../../support/arrays.js';
import type { Vector } from '../../support/vector.js';
import { bendWidth } from './bends.js';
import type { SharedEdges } from './sharedEdges.js';
import type { Stacks } from './stacks.js';

/** The sum of the squares of the strains that are yet to be relieved, at which it stops. */
const tolerance = 1e-20;
/** What is left by then is for the check of the cells to judge. */
const mostIterations = 2000;

export interface StrainProblem {
  readonly stacks: Stacks;
  /** The edges whose bends may change, and their lengths. */
  readonly free: Int32Array;
  readonly lengths: Float64Array;
  /** Directions in which they may not. An edge's ends are numbered from twice its own number. */
  readonly bars: { readonly end: number; readonly direction: Vector }[];
  readonly copies: Float64Array;
  readonly shared: SharedEdges;
}

/** Collective. A change of bend counts as a strain over its edge's own length too, so that nothing can drift. */
export function leastStrain({ stacks, free, lengths, bars, copies, shared }: StrainProblem, bends: Float64Array): void {
  const { pairs, opposed, gaps, shares } = stacks;
  const anchors = lengths.map((length, k) => 1 / (length * length * copies[free[k]]));
  const diagonal = new Float64Array(copies.length);
  free.forEach((edge, k) => (diagonal[edge] = anchors[k]));
  const active = indicesWhere(gaps.length, (pair) => diagonal[pairs[2 * pair]] + diagonal[pairs[2 * pair + 1]] > 0);
  const weights = Float64Array.from(active, (pair) => shares[pair] / gaps[pair] ** 2);
  active.forEach((pair, k) => {
    diagonal[pairs[2 * pair]] += weights[k];
    diagonal[pairs[2 * pair + 1]] += weights[k];
  });
  shared.sum(diagonal);

  /** Only the free edges' rows of `forces` mean anything. */
  const findForces = (moves: Float64Array, anchored: number, forces: Float64Array): void => {
    for (let k = 0; k < free.length; k++) {
      for (let at = bendWidth * free[k], end = at + bendWidth; at < end; at++)
        forces[at] = anchored * anchors[k] * moves[at];
    }
    for (let k = 0; k < active.length; k++) {
      const pair = active[k];
      for (let end = 0; end < 2; end++) {
        const one = bendWidth * pairs[2 * pair] + 3 * end;
        const other = bendWidth * pairs[2 * pair + 1] + 3 * (end ^ opposed[pair]);
        for (let axis = 0; axis < 3; axis++) {
          const force = weights[k] * (moves[one + axis] - moves[other + axis]);
          forces[one + axis] += force;
          forces[other + axis] -= force;
        }
      }
    }
    shared.joinEnds(forces);
  };
  const restrain = (rows: Float64Array): void => {
    for (const { end, direction } of bars) {
      const part = rows[3 * end] * direction[0] + rows[3 * end + 1] * direction[1] + rows[3 * end + 2] * direction[2];
      for (let axis = 0; axis < 3; axis++) rows[3 * end + axis] -= part * direction[axis];
    }
  };
  const product = (a: Float64Array, b: Float64Array, divisors?: Float64Array): number => {
    let sum = 0;
    for (let k = 0; k < free.length; k++) {
      const edge = free[k];
      let own = 0;
      for (let at = bendWidth * edge, end = at + bendWidth; at < end; at++) own += a[at] * b[at];
      sum += own / (copies[edge] * (divisors ? divisors[edge] : 1));
    }
    return shared.total(sum);
  };

  const [residual, search, response] = [0, 1, 2].map(() => new Float64Array(bends.length));
  findForces(bends, 0, residual);
  for (let iteration = 0, before = Infinity; iteration < mostIterations; iteration++) {
    restrain(residual);
    const left = product(residual, residual, diagonal);
    if (!(left > tolerance)) return;
    const kept = left / before;
    for (let k = 0; k < free.length; k++) {
      const edge = free[k];
      for (let at = bendWidth * edge, end = at + bendWidth; at < end; at++)
        search[at] = kept * search[at] - residual[at] / diagonal[edge];
    }
    findForces(search, 1, response);
    const step = left / product(search, response);
    for (let k = 0; k < free.length; k++) {
      for (let at = bendWidth * free[k], end = at + bendWidth; at < end; at++) {
        bends[at] += step * search[at];
        residual[at] += step * response[at];
      }
    }
    before = left;
  }
}
