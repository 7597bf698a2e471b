/** Geometry as seen from above. Points have three coordinates each, of which the third is not used. */
import { countingFrom } from '../../support/arrays.js';

/** Twice the area of the triangle from point a to point b to (x, y), positive if that is anticlockwise. */
function turnTo(points: Float64Array, a: number, b: number, x: number, y: number): number {
  const [fromX, fromY] = [points[3 * a], points[3 * a + 1]];
  return (points[3 * b] - fromX) * (y - fromY) - (points[3 * b + 1] - fromY) * (x - fromX);
}

/** The weights of a triangle's corners at (x, y). They are not finite if it has no area. */
export function cornerWeights(points: Float64Array, corners: readonly number[], x: number, y: number): number[] {
  const [a, b, c] = corners;
  const whole = turnTo(points, a, b, points[3 * c], points[3 * c + 1]);
  return corners.map((_, k) => turnTo(points, corners[(k + 1) % 3], corners[(k + 2) % 3], x, y) / whole);
}

/** A weight this small is round-off. */
export const leastWeight = 1e-9;

/** The height of a triangle over (x, y), if it is there. */
export function heightOn(points: Float64Array, corners: readonly number[], x: number, y: number): number | undefined {
  const weights = cornerWeights(points, corners, x, y);
  if (!weights.every((weight) => Number.isFinite(weight) && weight >= -leastWeight)) return undefined;
  return weights.reduce((sum, weight, k) => sum + weight * points[3 * corners[k] + 2], 0);
}

/** The points from west to east, and then from south to north. */
export function eastwards(points: Float64Array): Int32Array {
  return countingFrom(0, points.length / 3).sort(
    (a, b) => points[3 * a] - points[3 * b] || points[3 * a + 1] - points[3 * b + 1],
  );
}

/** The corners of the convex hull, anticlockwise, by Andrew's monotone chain. A line has two, and one point none. */
export function convexHull(points: Float64Array, order = eastwards(points)): number[] {
  return [order, order.toReversed()].flatMap((sweep) => {
    const chain: number[] = [];
    for (const point of sweep) {
      const [x, y] = [points[3 * point], points[3 * point + 1]];
      while (chain.length > 1 && turnTo(points, chain.at(-2)!, chain.at(-1)!, x, y) <= 0) chain.pop();
      chain.push(point);
    }
    return chain.slice(0, -1);
  });
}
