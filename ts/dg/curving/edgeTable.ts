/** Numbers the edges between nodes, in flat arrays. */
import type { FaceTopology } from '../../mesh/faceMesh.js';
import { GrowingArray } from '../../support/growingArray.js';
import { sortByKey } from '../../support/sorting.js';

export class EdgeTable {
  /** Each edge runs from its lower node to its higher. */
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly count: number;
  readonly #firstFrom: Int32Array;

  /** The pairs may come either way round, and more than once. */
  constructor(nodeCount: number, ones: Int32Array, others: Int32Array) {
    const { order, starts } = sortByKey(
      ones.map((one, pair) => Math.min(one, others[pair])),
      nodeCount,
    );
    const [from, to] = [new GrowingArray(Int32Array), new GrowingArray(Int32Array)];
    const lastJoined = new Int32Array(nodeCount).fill(-1);
    this.#firstFrom = new Int32Array(nodeCount + 1);
    for (let low = 0; low < nodeCount; low++) {
      for (let at = starts[low]; at < starts[low + 1]; at++) {
        const high = Math.max(ones[order[at]], others[order[at]]);
        if (lastJoined[high] === low) continue;
        lastJoined[high] = low;
        from.push(low);
        to.push(high);
      }
      this.#firstFrom[low + 1] = to.length;
    }
    [this.from, this.to, this.count] = [from.finish(), to.finish(), to.length];
  }

  /** -1 if the nodes are not joined. */
  find(one: number, other: number): number {
    const low = Math.min(one, other);
    const high = Math.max(one, other);
    for (let edge = this.#firstFrom[low]; edge < this.#firstFrom[low + 1]; edge++) {
      if (this.to[edge] === high) return edge;
    }
    return -1;
  }

  ofFace(mesh: FaceTopology, face: number): number[] {
    const nodes = nodesOfFace(mesh, face);
    return nodes.map((node, k) => this.find(node, nodes[(k + 1) % nodes.length]));
  }
}

export function nodesOfFace({ faceStart, faceNodes }: FaceTopology, face: number): number[] {
  const nodes: number[] = [];
  for (let at = faceStart[face]; at < faceStart[face + 1]; at++) nodes.push(faceNodes[at]);
  return nodes;
}

export function listEdges({ nodes, faceCount, faceStart, faceNodes }: FaceTopology): EdgeTable {
  const following = new Int32Array(faceNodes.length);
  following.set(faceNodes.subarray(1));
  for (let face = 0; face < faceCount; face++) following[faceStart[face + 1] - 1] = faceNodes[faceStart[face]];
  return new EdgeTable(nodes.length / 3, faceNodes, following);
}
