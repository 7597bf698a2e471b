/** Flat arrays of x, y and z. */
import { lengthAt } from '../../mesh/geometry.js';
import { boundsOf, diagonalOf } from '../../support/box.js';
import type { Vector } from '../../support/vector.js';

export function distanceBetween(points: Float64Array, a: number, b: number): number {
  const x = points[3 * a] - points[3 * b];
  const y = points[3 * a + 1] - points[3 * b + 1];
  const z = points[3 * a + 2] - points[3 * b + 2];
  return Math.sqrt(x * x + y * y + z * z);
}

export function longest(vectors: Float64Array): number {
  let most = 0;
  for (let k = 0; 3 * k < vectors.length; k++) most = Math.max(most, lengthAt(vectors, k));
  return most;
}

export function differences(a: Float64Array, b: Float64Array): Float64Array {
  return a.map((value, k) => value - b[k]);
}

/** The diagonal of the box that holds them. */
export const sizeOf = (points: Float64Array): number => diagonalOf(boundsOf(points));

/** Takes from each vector, in place, its part along a unit normal if there is one. */
export function flatten(vectors: Float64Array, normal?: Vector): Float64Array {
  if (!normal) return vectors;
  for (let at = 0; at < vectors.length; at += 3) {
    const across = vectors[at] * normal[0] + vectors[at + 1] * normal[1] + vectors[at + 2] * normal[2];
    for (let axis = 0; axis < 3; axis++) vectors[at + axis] -= across * normal[axis];
  }
  return vectors;
}

/** Copies into each row of `to` the row of `from` that `sources` names, unless that is negative. */
export function copyRows(to: Float64Array, from: Float64Array, sources: Int32Array): void {
  for (let row = 0; row < sources.length; row++) {
    if (sources[row] < 0) continue;
    for (let axis = 0; axis < 3; axis++) to[3 * row + axis] = from[3 * sources[row] + axis];
  }
}

export function weightedSum(lists: readonly Float64Array[], weights: ArrayLike<number>): Float64Array {
  const sum = new Float64Array(lists[0].length);
  lists.forEach((list, k) => {
    const weight = weights[k];
    for (let at = 0; at < sum.length; at++) sum[at] += weight * list[at];
  });
  return sum;
}
