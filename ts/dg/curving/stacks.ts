/** The pairs of opposite edges of quadrilateral faces, which join the edges of a wall's layers into stacks. */
import { GrowingArray } from '../../support/growingArray.js';
import { sortByKey } from '../../support/sorting.js';
import { add, cross, dot, norm, subtract, type Vector, vectorAt } from '../../support/vector.js';
import { nodesOfFace } from './edgeTable.js';
import type { MeshEdges, SharedEdges } from './sharedEdges.js';

export class Stacks {
  /** Two edges for each pair. */
  readonly pairs: Int32Array;
  /** 1 where the two run opposite ways. */
  readonly opposed: Int32Array;
  readonly gaps: Float64Array;
  /** A half where the face has a copy on another rank or across a periodic boundary, and otherwise 1. */
  readonly shares: Float64Array;
  /** The pairs that lie one on each plane of a 2D case. They are in no stack. Each has two edges, and `opposed`. */
  readonly twins: Int32Array;
  readonly #shared: SharedEdges;
  readonly #placesOf: { order: Int32Array; starts: Int32Array };

  constructor({ mesh, edges, shared }: MeshEdges, planeNormal?: Vector) {
    const [pairs, opposed, twins] = [0, 1, 2].map(() => new GrowingArray(Int32Array));
    const [gaps, shares] = [0, 1].map(() => new GrowingArray(Float64Array));
    const copiedEnd = mesh.patches.reduce(
      (end, { joined, begin }) => (joined === 'overset' ? Math.min(end, begin) : end),
      mesh.interiorFaceCount,
    );
    for (let face = 0; face < mesh.faceCount; face++) {
      const nodes = nodesOfFace(mesh, face);
      if (nodes.length !== 4) continue;
      const points = nodes.map((node) => vectorAt(mesh.nodes, node));
      const middles = [0, 1].map((k) =>
        add(subtract(points[k + 1], points[k]), subtract(points[k + 2], points[(k + 3) % 4])),
      );
      const area = norm(cross(middles[0], middles[1]));
      for (let k = 0; k < 2 && area > 0; k++) {
        const [a, b, c, d] = [nodes[k], nodes[k + 1], nodes[k + 2], nodes[(k + 3) % 4]];
        const across = middles[1 - k];
        const areTwins = planeNormal && Math.abs(dot(across, planeNormal)) > norm(across) / 2;
        (areTwins ? twins : pairs).push(edges.find(a, b));
        (areTwins ? twins : pairs).push(edges.find(d, c));
        (areTwins ? twins : opposed).push(Number(a < b !== d < c));
        if (areTwins) continue;
        gaps.push(area / norm(middles[k]) / 2);
        shares.push(face >= mesh.innerFaceCount && face < copiedEnd ? 0.5 : 1);
      }
    }
    [this.pairs, this.opposed, this.twins] = [pairs.finish(), opposed.finish(), twins.finish()];
    [this.gaps, this.shares] = [gaps.finish(), shares.finish()];
    this.#shared = shared;
    this.#placesOf = sortByKey(this.pairs, edges.count);
  }

  /** Collective. Raises each edge's length to the most that is left of any other's after the way from there. */
  spread(lengths: Float64Array): void {
    const { order, starts } = this.#placesOf;
    const shared = this.#shared;
    const passedOn = new Float64Array(lengths.length);
    for (;;) {
      shared.keepLargest(lengths);
      const waiting = new GrowingArray(Int32Array);
      lengths.forEach((length, edge) => length > passedOn[edge] && waiting.push(edge));
      if (shared.total(waiting.length) === 0) return;
      for (let next = 0; next < waiting.length; next++) {
        const edge = waiting.values[next];
        passedOn[edge] = lengths[edge];
        for (let at = starts[edge]; at < starts[edge + 1]; at++) {
          const other = this.pairs[order[at] ^ 1];
          const left = lengths[edge] - this.gaps[order[at] >> 1];
          if (left <= lengths[other]) continue;
          if (lengths[other] === passedOn[other]) waiting.push(other);
          lengths[other] = left;
        }
      }
    }
  }
}
