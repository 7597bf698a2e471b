/**
 * An edge's bend is two vectors, a and b, which move the point a share t along it by t (1 - t) ((1 - t) a + t b).
 * Reversing the edge swaps them. An array of bends has a row of six numbers for each edge.
 */
import { type Vector, vectorAt } from '../../support/vector.js';

export type Ends = readonly [Vector, Vector];

export const bendWidth = 6;

export const endsAt = (rows: Float64Array, edge: number): Ends => [
  vectorAt(rows, 2 * edge),
  vectorAt(rows, 2 * edge + 1),
];

export function setEnds(rows: Float64Array, edge: number, ends: readonly Vector[]): void {
  for (let k = 0; k < 3; k++) {
    rows[bendWidth * edge + k] = ends[0][k];
    rows[bendWidth * edge + 3 + k] = ends[1][k];
  }
}

/** A bound on how far any point of the edge moves. */
export function heightOf(bends: Float64Array, edge: number): number {
  const at = bendWidth * edge;
  const first = bends[at] ** 2 + bends[at + 1] ** 2 + bends[at + 2] ** 2;
  const second = bends[at + 3] ** 2 + bends[at + 4] ** 2 + bends[at + 5] ** 2;
  return Math.sqrt(Math.max(first, second)) / 4;
}

/** A bend fades out over at least so many times its height, which costs cells a small part of their thickness. */
const fadeLength = 8;

export const reachOf = (bends: Float64Array, edge: number): number => fadeLength * heightOf(bends, edge);
