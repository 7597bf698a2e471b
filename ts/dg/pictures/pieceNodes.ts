/** Numbers and places the corners of a rank's pieces. Elements share those on their common edges and faces. */
import { GrowingArray } from '../../support/growingArray.js';
import { bulk } from '../../support/memory.js';
import type { Elements } from '../elements.js';
import { placesOn, placeWidth } from '../mapping.js';
import { mostCorners } from '../shapes.js';
import { type Cutting, cutsOf } from './cutting.js';

/** A smaller bend, for the cell's size, is round-off. It would take a node off a plane that it lies in. */
const leastBend = 1e-13;

export class PieceNodes {
  readonly positions = new GrowingArray<Float64Array>(Float64Array);
  /** For each node on one of the mesh's edges: its two ends, and its steps from the first. Others have -1. */
  readonly onEdges = new GrowingArray<Int32Array>(Int32Array);
  readonly #cuts: number;
  /** One more than the number of the node at each of the mesh's nodes, and at each place within its faces. */
  readonly #atCorners: Int32Array;
  readonly #inFaces: Int32Array;
  /** By the pair of ends. */
  readonly #edgeStarts = new Map<number, number>();
  readonly #inEdges = new GrowingArray<Int32Array>(Int32Array);

  constructor(private readonly elements: Elements) {
    const { mesh, layout } = elements;
    const { space } = layout.groups[0].element;
    this.#cuts = cutsOf(space);
    this.#atCorners = bulk(Int32Array, mesh.nodes.length / 3);
    this.#inFaces = bulk(Int32Array, mesh.faceCount * (this.#cuts - 1) ** 2);
  }

  /** The node at each point of an element's cutting. `faces` has the mesh's face on each of its sides. */
  of(cell: number, cutting: Cutting, faces: readonly number[]): number[] {
    const [{ cells, layout }, cuts] = [this.elements, this.#cuts];
    const corners = cells.corners.subarray(mostCorners * cell, mostCorners * (cell + 1));
    const [{ sides }, bends] = [layout.groupOf(cell).element, this.#bendsOf(cell, cutting)];
    return cutting.holders.map((holders, point) => {
      const shares = cutting.shares[point];
      const create = (from = -1, to = -1, steps = -1): number => {
        this.#place(corners, holders, shares, bends?.subarray(3 * point));
        for (const part of [from, to, steps]) this.onEdges.push(part);
        return this.positions.length / 3;
      };
      if (holders.length === 1) {
        const node = corners[holders[0]];
        return (this.#atCorners[node] ||= create(node, node, 0)) - 1;
      }
      if (holders.length === 2) {
        const { nodeIds } = this.elements.mesh;
        const [from, to] = nodeIds[corners[holders[0]]] < nodeIds[corners[holders[1]]] ? holders : holders.toReversed();
        const steps = Math.round(cuts * shares[to]);
        const slot = this.#edgeStart(corners[from], corners[to]) + steps - 1;
        return (this.#inEdges.values[slot] ||= create(corners[from], corners[to], steps)) - 1;
      }
      const side = sides.findIndex((each) => holders.every((corner) => each.corners.includes(corner)));
      return (side < 0 ? create() : (this.#inFaces[this.#faceSlot(faces[side], corners, shares)] ||= create())) - 1;
    });
  }

  #edgeStart(from: number, to: number): number {
    const key = from * this.#atCorners.length + to;
    if (!this.#edgeStarts.has(key)) {
      this.#edgeStarts.set(key, this.#inEdges.length);
      for (let step = 1; step < this.#cuts; step++) this.#inEdges.push(0);
    }
    return this.#edgeStarts.get(key)!;
  }

  /** By the steps along the face's own first and last edges, on which both of its cells agree. */
  #faceSlot(face: number, corners: Int32Array, shares: readonly number[]): number {
    const [{ faceStart, faceNodes }, cuts] = [this.elements.mesh, this.#cuts];
    const [first, end] = [faceStart[face], faceStart[face + 1]];
    const shareAt = (at: number): number => shares[corners.indexOf(faceNodes[at])];
    const opposite = end - first === 4 ? shareAt(first + 2) : 0;
    const steps = (at: number): number => Math.round(cuts * (shareAt(at) + opposite)) - 1;
    return (face * (cuts - 1) + steps(first + 1)) * (cuts - 1) + steps(end - 1);
  }

  /** Counted from a corner that holds it, so that a coordinate that they all have is kept exactly. */
  #place(corners: Int32Array, holders: readonly number[], shares: readonly number[], bend?: Float64Array): void {
    const { nodes } = this.elements.mesh;
    for (let axis = 0; axis < 3; axis++) {
      const origin = nodes[3 * corners[holders[0]] + axis];
      let offset = bend?.[axis] ?? 0;
      for (const corner of holders) offset += shares[corner] * (nodes[3 * corners[corner] + axis] - origin);
      this.positions.push(origin + offset);
    }
  }

  #bendsOf(cell: number, { points }: Cutting): Float64Array | undefined {
    const { mapping } = this.elements;
    const outline = mapping.outline(cell);
    if (!outline.isBent) return undefined;
    const [bent, straight] = [outline, mapping.straightOutline(cell)].map((each) =>
      placesOn({ ...each, origin: [0, 0, 0] }, points),
    );
    const least = leastBend * Math.max(...outline.offsets.map(Math.abs));
    return new Float64Array(3 * points.length).map((_, k) => {
      const at = placeWidth * Math.floor(k / 3) + (k % 3);
      return Math.abs(bent[at] - straight[at]) > least ? bent[at] - straight[at] : 0;
    });
  }
}
