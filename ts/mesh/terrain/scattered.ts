/**
 * Heights among scattered points, linear on their Delaunay triangles. Few of those are ever needed, so each is found
 * when asked for, by the simplex method: a triangle over the place takes in a point from inside its circumcircle, and
 * drops the corner that leaves it over the place, until its circle is empty.
 */
import { type Vector, vectorAt } from '../../support/vector.js';
import { PointTree } from '../pointTree.js';
import type { HeightAt } from './heightField.js';
import { convexHull, cornerWeights, eastwards, heightOn, leastWeight } from './plan.js';

/** Taking the neighbours in first keeps circles small, and so the searches short. */
const neighbourCount = 12;
/** Of a radius: a point that is no deeper inside a circle is on it. */
const circleSlack = 1e-7;
/** Round-off might let equally good triangles take turns for ever. */
const mostExchanges = 200;

/** Of points at one place, the highest counts. Undefined if they all lie on a line. */
export function scatteredHeights(world: Float64Array): HeightAt | undefined {
  const origin = [world[0], world[1], 0];
  const points = world.map((value, k) => value - origin[k % 3]);
  const order = withoutRepeats(points);
  const hull = convexHull(points, order);
  if (hull.length < 3) return undefined;
  const fan = hull.slice(2).map((corner, k) => [hull[0], hull[k + 1], corner]);
  const plan = new Float64Array(points.length).fill(NaN);
  for (const point of order) plan.set([points[3 * point], points[3 * point + 1], 0], 3 * point);
  const tree = new PointTree(plan);

  function intruderOf(corners: readonly number[], neighbours: readonly number[]): number {
    const { centre, radius } = circumcircle(plan, corners);
    const best = { point: -1, distance: radius * (1 - circleSlack) };
    for (const point of neighbours) {
      const distance = Math.hypot(plan[3 * point] - centre[0], plan[3 * point + 1] - centre[1]);
      if (distance < best.distance) Object.assign(best, { point, distance });
    }
    if (best.point < 0) tree.nearest(centre, best);
    return best.point;
  }

  return (easting, northing) => {
    const [x, y] = [easting - origin[0], northing - origin[1]];
    const corners = fan.find((each) => heightOn(points, each, x, y) !== undefined)?.slice();
    if (!corners) return undefined;
    const neighbours = tree.nearestSeveral([x, y, 0], neighbourCount).map(({ point }) => point);
    for (let left = mostExchanges; left > 0; left--) {
      const intruder = intruderOf(corners, neighbours);
      if (intruder < 0) break;
      const shares = cornerWeights(points, corners, points[3 * intruder], points[3 * intruder + 1]);
      const ratios = cornerWeights(points, corners, x, y).map((weight, k) =>
        shares[k] > leastWeight ? Math.max(weight, 0) / shares[k] : Infinity,
      );
      corners[ratios.indexOf(Math.min(...ratios))] = intruder;
    }
    const height = cornerWeights(points, corners, x, y).reduce(
      (sum, weight, k) => (Math.abs(weight) > leastWeight ? sum + weight * points[3 * corners[k] + 2] : sum),
      0,
    );
    return Number.isNaN(height) ? undefined : height;
  };
}

/** In the order `eastwards`. The point that stays takes the greatest height of its place. */
function withoutRepeats(points: Float64Array): Int32Array {
  let kept = -1;
  return eastwards(points).filter((point) => {
    const isNew = points[3 * point] !== points[3 * kept] || points[3 * point + 1] !== points[3 * kept + 1];
    if (isNew) kept = point;
    else if (points[3 * point + 2] > points[3 * kept + 2] || Number.isNaN(points[3 * kept + 2]))
      points[3 * kept + 2] = points[3 * point + 2];
    return isNew;
  });
}

function circumcircle(plan: Float64Array, corners: readonly number[]): { centre: Vector; radius: number } {
  const [a, b, c] = corners.map((corner) => vectorAt(plan, corner));
  const [bx, by, cx, cy] = [b[0] - a[0], b[1] - a[1], c[0] - a[0], c[1] - a[1]];
  const [toB, toC, twice] = [bx * bx + by * by, cx * cx + cy * cy, 2 * (bx * cy - by * cx)];
  const [x, y] = [(cy * toB - by * toC) / twice, (bx * toC - cx * toB) / twice];
  return { centre: [a[0] + x, a[1] + y, 0], radius: Math.hypot(x, y) };
}
