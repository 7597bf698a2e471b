/** The height of the ground over a map. */
import type { Problem } from '../../support/errors.js';
import { byAxis, type Vector } from '../../support/vector.js';

/** Undefined outside the terrain, and where it has no data. */
export type HeightAt = (easting: number, northing: number) => number | undefined;

export interface HeightField {
  /** The least and the most easting, northing and height. */
  readonly bounds: readonly [Vector, Vector];
  readonly heightAt: HeightAt;
}

export interface Terrain extends HeightField {
  readonly file: string;
  /** What the user should be told about the file. */
  readonly warnings: readonly Problem[];
}

/** The least and the most of every `stride`th value, of those that are numbers. */
export function rangeOf(values: Float64Array, first = 0, stride = 1): [number, number] {
  let [least, most] = [Infinity, -Infinity];
  for (let at = first; at < values.length; at += stride) {
    if (values[at] < least) least = values[at];
    if (values[at] > most) most = values[at];
  }
  return [least, most];
}

export function boundsOf(points: Float64Array): [Vector, Vector] {
  const ranges = [0, 1, 2].map((axis) => rangeOf(points, axis, 3));
  return [byAxis((axis) => ranges[axis][0]), byAxis((axis) => ranges[axis][1])];
}
