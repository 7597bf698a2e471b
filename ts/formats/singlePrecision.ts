/** What single precision does to map coordinates. */

/** In metres. Coordinates that are rounded to less are as good as exact. */
export const noticedRounding = 0.01;

/** The gap between the numbers that single precision has, at the largest of some coordinates. */
export function roundingStep(coordinates: Float64Array): number {
  const farthest = coordinates.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return 2 ** (Math.floor(Math.log2(farthest)) - 23);
}

export const fitSinglePrecision = (values: Float64Array): boolean =>
  values.every((value) => Math.fround(value) === value);
