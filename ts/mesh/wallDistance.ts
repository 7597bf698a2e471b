/** The exact distance from points to the faces of walls. */
import { TriangleTree } from './triangleTree.js';

export { triangulateFaces } from './triangles.js';

/** Infinity where there are no triangles. Fastest when each point lies near the one before it. */
export function distancesToTriangles(triangles: Float64Array, points: Float64Array): Float64Array {
  const distances = new Float64Array(points.length / 3);
  if (triangles.length === 0) return distances.fill(Infinity);
  const tree = new TriangleTree(triangles);
  for (let point = 0; point < distances.length; point++) {
    distances[point] = tree.distanceTo(points[3 * point], points[3 * point + 1], points[3 * point + 2]);
  }
  return distances;
}
