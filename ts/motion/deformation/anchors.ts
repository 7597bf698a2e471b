/** The linear part of a thin plate spline is fixed by up to four points: fewer if all lie in a plane or on a line. */
import { add, dot, norm, scale, subtract, type Vector, vectorAt } from '../../support/vector.js';
import { sizeOf } from './points.js';

/** Points that leave a plane by less than this share of their size lie in it. */
const flat = 1e-6;

export interface Anchor {
  readonly point: number;
  /** Of the linear function that is 1 here and 0 at the other anchors: its gradient, and its value at each point. */
  readonly gradient: Vector;
  readonly shares: Float64Array;
}

export function chooseAnchors(points: Float64Array): Anchor[] {
  const count = points.length / 3;
  const offsetOf = (point: number): Vector => subtract(vectorAt(points, point), vectorAt(points, 0));
  const least = flat * sizeOf(points);
  const directions: Vector[] = [];
  let anchors: Anchor[] = [{ point: 0, gradient: [0, 0, 0], shares: new Float64Array(count).fill(1) }];
  while (directions.length < 3) {
    let [point, height]: [number, Vector] = [0, [0, 0, 0]];
    for (let other = 0; other < count; other++) {
      const rest = directions.reduce((left, unit) => subtract(left, scale(unit, dot(left, unit))), offsetOf(other));
      if (norm(rest) > norm(height)) [point, height] = [other, rest];
    }
    if (norm(height) <= least) break;
    directions.push(scale(height, 1 / norm(height)));
    const gradient = scale(height, 1 / dot(height, height));
    const shares = new Float64Array(count).map((_, other) => dot(gradient, offsetOf(other)));
    anchors = anchors.map((old) => ({
      point: old.point,
      gradient: add(old.gradient, scale(gradient, -old.shares[point])),
      shares: old.shares.map((share, other) => share - old.shares[point] * shares[other]),
    }));
    anchors.push({ point, gradient, shares });
  }
  return anchors;
}
