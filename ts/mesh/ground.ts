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

  // It is asked for every cell, so nothing here allocates.
  let [x, y, z, least] = [0, 0, 0, 0];
  /** Twice the area that the point makes with an edge, positive on the triangle's side. */
  const beside = (from: number, to: number, px = x, py = y): number =>
    (px - triangles[from]) * (triangles[to + 1] - triangles[from + 1]) -
    (py - triangles[from + 1]) * (triangles[to] - triangles[from]);
  const above = (a: number, area: number): number =>
    z -
    triangles[a + 2] -
    (beside(a + 6, a) * (triangles[a + 5] - triangles[a + 2]) +
      beside(a, a + 3) * (triangles[a + 8] - triangles[a + 2])) /
      area;
  const areaOf = (a: number): number => beside(a, a + 3, triangles[a + 6], triangles[a + 7]);
  const isUnder = (triangle: number): boolean => {
    const a = 9 * triangle;
    const area = areaOf(a);
    if (Math.min(beside(a, a + 3), beside(a + 3, a + 6), beside(a + 6, a)) < -slack * area) return false;
    const height = above(a, area);
    if (height < -slack * Math.sqrt(area)) return false;
    least = Math.min(least, height);
    return true;
  };
  return (position) => {
    x = dot(position, east);
    y = dot(position, north);
    z = dot(position, up);
    least = Infinity;
    if (shadows.count(x, y, isUnder) > 0) return least;
    plan.distanceTo(x, y, 0);
    return above(9 * plan.nearest, areaOf(9 * plan.nearest));
  };
}
