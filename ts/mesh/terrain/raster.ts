/** Heights at the crossings of lines of easting and northing, bilinear between them. */
import { type HeightField, rangeOf } from './heightField.js';

export interface Raster {
  /** Both rise. */
  readonly eastings: Float64Array;
  readonly northings: Float64Array;
  /** Row by row from the south-west. NaN where there is no data. */
  readonly heights: Float64Array;
}

/** The last of some rising `lines` that is not beyond `value`, or else the first. */
export function lineBefore(lines: Float64Array, value: number): number {
  let [low, high] = [0, lines.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (lines[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The four heights round a place, as their indices and weights. */
export function cornersAround({ eastings, northings }: Raster, x: number, y: number): [number, number][] {
  const [columns, rows] = [eastings, northings].map((lines, axis) => {
    const value = axis === 0 ? x : y;
    const line = Math.min(lineBefore(lines, value), lines.length - 2);
    const share = Math.min(Math.max((value - lines[line]) / (lines[line + 1] - lines[line]), 0), 1);
    return [
      [line, 1 - share],
      [line + 1, share],
    ];
  });
  return rows.flatMap(([row, north]) =>
    columns.map(([column, east]): [number, number] => [column + eastings.length * row, east * north]),
  );
}

/** It reaches beyond its outer lines by `overhang`, in easting and northing. A place has data if its nearest crossing has. */
export function rasterHeights(raster: Raster, overhang: readonly number[] = [0, 0]): HeightField {
  const { eastings, northings, heights } = raster;
  const [lowest, highest] = rangeOf(heights);
  const [west, east] = [eastings[0] - overhang[0], eastings.at(-1)! + overhang[0]];
  const [south, north] = [northings[0] - overhang[1], northings.at(-1)! + overhang[1]];
  return {
    bounds: [
      [west, south, lowest],
      [east, north, highest],
    ],
    heightAt(x, y) {
      if (!(x >= west && x <= east && y >= south && y <= north)) return undefined;
      const corners = cornersAround(raster, x, y);
      const nearest = Math.max(...corners.map(([, weight]) => weight));
      const known = corners.filter(([at]) => !Number.isNaN(heights[at]));
      if (!known.some(([, weight]) => weight === nearest)) return undefined;
      const total = known.reduce((sum, [, weight]) => sum + weight, 0);
      return known.reduce((sum, [at, weight]) => sum + weight * heights[at], 0) / total;
    },
  };
}
