/** Boxes along the axes, and the least one that holds some points. */
import { byAxis, type Vector, vectorAt } from './vector.js';

/** Its lowest corner and its highest. */
export type Box = readonly [Vector, Vector];

/** Of a flat array's points, or of those whose numbers are `chosen`. */
export function boundsOf(points: Float64Array, chosen?: ArrayLike<number>): Box {
  const [low, high] = [new Float64Array(3).fill(Infinity), new Float64Array(3).fill(-Infinity)];
  const count = chosen?.length ?? points.length / 3;
  for (let k = 0; k < count; k++) {
    const first = 3 * (chosen ? chosen[k] : k);
    for (let axis = 0; axis < 3; axis++) {
      const coordinate = points[first + axis];
      if (coordinate < low[axis]) low[axis] = coordinate;
      if (coordinate > high[axis]) high[axis] = coordinate;
    }
  }
  return [vectorAt(low, 0), vectorAt(high, 0)];
}

export function boxRound(points: readonly Vector[], margin = 0): Box {
  return [
    byAxis((axis) => points.reduce((least, point) => Math.min(least, point[axis]), Infinity) - margin),
    byAxis((axis) => points.reduce((most, point) => Math.max(most, point[axis]), -Infinity) + margin),
  ];
}

export const diagonalOf = ([low, high]: Box): number => Math.hypot(...byAxis((axis) => high[axis] - low[axis]));
