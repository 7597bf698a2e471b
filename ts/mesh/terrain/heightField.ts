/** The height of the ground over a map. */
import type { Box } from '../../support/box.js';
import type { Problem } from '../../support/errors.js';

/** Undefined outside the terrain, and where it has no data. */
export type HeightAt = (easting: number, northing: number) => number | undefined;

export interface HeightField {
  /** The least and the most easting, northing and height. */
  readonly bounds: Box;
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
