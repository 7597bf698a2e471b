import type { Vector } from '../support/vector.js';

/** The plane midway between a 2D mesh's two, in which its cells' centres lie. */
export interface MidPlane {
  readonly normal: Vector;
  readonly offset: number;
}

/** Moves points into it, so that 2D meshes of any depth can see each other. */
export function flatten(points: Float64Array, { normal: [x, y, z], offset }: MidPlane): Float64Array {
  for (let at = 0; at < points.length; at += 3) {
    const height = x * points[at] + y * points[at + 1] + z * points[at + 2] - offset;
    points[at] -= height * x;
    points[at + 1] -= height * y;
    points[at + 2] -= height * z;
  }
  return points;
}
