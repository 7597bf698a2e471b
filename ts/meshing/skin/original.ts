/** A skin as it was before editing, for new vertices to lie on. */
import { TriangleTree } from '../../mesh/triangleTree.js';
import { add, cross, dot, norm, scale, subtract, unit, type Vector, vectorAt } from '../../support/vector.js';
import { type Skin } from './skin.js';

export class Original {
  readonly #triangles: Float64Array;
  readonly #tree: TriangleTree;

  constructor(skin: Skin) {
    this.#triangles = skin.triangles();
    this.#tree = new TriangleTree(this.#triangles);
  }

  distanceTo(point: Vector): number {
    return this.#tree.distanceTo(...point);
  }

  /** The nearest place that faces as `normal` does. A thin body's other side may be nearer, until one steps off by `lift`. */
  project(point: Vector, normal: Vector, lift: number): { point: Vector; normal: Vector } | undefined {
    for (const from of [point, add(point, scale(normal, lift))]) {
      this.distanceTo(from);
      const corners = [0, 1, 2].map((k) => vectorAt(this.#triangles, 3 * this.#tree.nearest + k));
      const own = unit(cross(subtract(corners[1], corners[0]), subtract(corners[2], corners[0])));
      if (dot(own, normal) > 0.2) return { point: nearestIn(corners, own, from), normal: own };
    }
    return undefined;
  }
}

function nearestIn(corners: readonly Vector[], normal: Vector, point: Vector): Vector {
  const onEdges = corners.flatMap((from, k) => {
    const [along, offset] = [subtract(corners[(k + 1) % 3], from), subtract(point, from)];
    if (dot(cross(along, offset), normal) > 0) return [];
    return [add(from, scale(along, Math.min(Math.max(dot(along, offset) / dot(along, along), 0), 1)))];
  });
  if (onEdges.length === 0) return subtract(point, scale(normal, dot(subtract(point, corners[0]), normal)));
  return onEdges.reduce((a, b) => (norm(subtract(b, point)) < norm(subtract(a, point)) ? b : a));
}
