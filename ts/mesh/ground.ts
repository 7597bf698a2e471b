/** Heights above the ground, which is triangles with nine coordinates each, facing out of the fluid. */
import { countingFrom, pickRows } from '../support/arrays.js';
import { cross, dot, norm, scale, subtract, type Vector, vectorAt } from '../support/vector.js';
import { ShadowTree } from './shadowTree.js';
import { TriangleTree } from './triangleTree.js';

/** The cosine of the steepest slope that counts as ground. */
const leastLevelness = 0.1;
/** As a share of a triangle's size: how far outside it, or under it, a point still stands on it. */
const slack = 1e-6;

export type Height = (point: Vector) => number;

const cornersOf = (triangles: Float64Array, k: number): Vector[] =>
  [0, 1, 2].map((corner) => vectorAt(triangles, 3 * k + corner));
const inwardNormal = ([a, b, c]: readonly Vector[]): Vector => cross(subtract(c, a), subtract(b, a));

export function levelTriangles(triangles: Float64Array, up: Vector): Float64Array {
  const level = countingFrom(0, triangles.length / 9).filter((k) => {
    const normal = inwardNormal(cornersOf(triangles, k));
    return dot(normal, up) > leastLevelness * norm(normal);
  });
  return pickRows(triangles, level, 9);
}

/** Above the highest triangle that is under a point, so that a roof is no ground for what it shelters. */
export function heightAbove(level: Float64Array, up: Vector): Height {
  const aside = cross(up, Math.abs(up[0]) < 0.5 ? [1, 0, 0] : [0, 1, 0]);
  const east = scale(aside, 1 / norm(aside));
  const north = cross(up, east);
  const upright = (point: Vector): Vector => [dot(point, east), dot(point, north), dot(point, up)];
  const triangles = new Float64Array(level.length);
  for (let corner = 0; 3 * corner < level.length; corner++) triangles.set(upright(vectorAt(level, corner)), 3 * corner);
  const [shadows, plan] = [
    new ShadowTree(triangles),
    new TriangleTree(triangles.map((part, k) => (k % 3 < 2 ? part : 0))),
  ];

  return (position) => {
    const point = upright(position);
    const above = (corners: readonly Vector[], normal = inwardNormal(corners)): number =>
      dot(subtract(point, corners[0]), normal) / normal[2];
    let least = Infinity;
    const found = shadows.count(point[0], point[1], (triangle) => {
      const corners = cornersOf(triangles, triangle);
      const normal = inwardNormal(corners);
      const covers = corners.every(
        (from, k) => inwardNormal([from, corners[(k + 1) % 3], point])[2] >= -slack * normal[2],
      );
      const height = above(corners, normal);
      if (!covers || height < -slack * Math.sqrt(normal[2])) return false;
      least = Math.min(least, height);
      return true;
    });
    if (found > 0) return least;
    plan.distanceTo(point[0], point[1], 0);
    return above(cornersOf(triangles, plan.nearest));
  };
}
