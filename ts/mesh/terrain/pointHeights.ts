/** Heights from points in any order: a raster where they make one, and triangles across what they leave out. */
import { boundsOf } from '../../support/box.js';
import { GrowingArray } from '../../support/growingArray.js';
import { type HeightAt, type HeightField } from './heightField.js';
import { cornersAround, lineBefore, type Raster, rasterHeights } from './raster.js';
import { scatteredHeights } from './scattered.js';

/** Points that fill less than this share of their lines' crossings are scattered. */
const leastFill = 0.25;

export interface PointHeights extends HeightField {
  /** The crossings of the raster that have no point. */
  readonly missing: number;
}

/** A height of NaN marks a place without data. Undefined if the points cover no area. */
export function pointHeights(points: Float64Array): PointHeights | undefined {
  const [count, bounds] = [points.length / 3, boundsOf(points)];
  const [eastings, northings] = [0, 1].map((axis) => distinct(points, axis));
  if (eastings.length < 2 || northings.length < 2) return undefined;
  if (count < leastFill * eastings.length * northings.length) {
    const heightAt = scatteredHeights(points);
    return heightAt && { bounds, heightAt, missing: 0 };
  }

  const heights = new Float64Array(eastings.length * northings.length).fill(NaN);
  const given = new Uint8Array(heights.length);
  let missing = heights.length;
  for (let at = 0; at < points.length; at += 3) {
    const crossing = lineBefore(eastings, points[at]) + eastings.length * lineBefore(northings, points[at + 1]);
    if (!(heights[crossing] > points[at + 2]) && !Number.isNaN(points[at + 2])) heights[crossing] = points[at + 2];
    missing -= 1 - given[crossing];
    given[crossing] = 1;
  }
  const raster = { eastings, northings, heights };
  const onRaster = rasterHeights(raster).heightAt;
  if (missing === 0) return { bounds, heightAt: onRaster, missing };
  const acrossGaps = scatteredHeights(besideGaps(raster, given));
  if (!acrossGaps) return undefined;
  const heightAt: HeightAt = (x, y) =>
    (cornersAround(raster, x, y).every(([at, weight]) => given[at] || weight === 0) ? onRaster : acrossGaps)(x, y);
  return { bounds, heightAt, missing };
}

/** Rising. A raster repeats its few values so often that most are dropped before the sort. */
function distinct(points: Float64Array, axis: number): Float64Array {
  const [values, recent] = [new GrowingArray(Float64Array), new Float64Array(2 ** 16).fill(NaN)];
  for (let at = axis; at < points.length; at += 3) {
    const slot = (points[at] * 61) & (recent.length - 1);
    if (recent[slot] !== points[at]) values.push((recent[slot] = points[at]));
  }
  const sorted = values.finish().sort();
  return sorted.filter((value, k) => value !== sorted[k - 1]);
}

/** The points that a triangle across a gap can have: those on the rim, and those next to a missing one. */
function besideGaps({ eastings, northings, heights }: Raster, given: Uint8Array): Float64Array {
  const [points, width] = [new GrowingArray(Float64Array), eastings.length];
  const hasThree = (at: number): number => given[at - 1] & given[at] & given[at + 1];
  given.forEach((isGiven, at) => {
    const column = at % width;
    const isSurrounded = column > 0 && column < width - 1 && hasThree(at - width) & hasThree(at) & hasThree(at + width);
    if (!isGiven || isSurrounded) return;
    for (const value of [eastings[column], northings[(at - column) / width], heights[at]]) points.push(value);
  });
  return points.finish();
}
