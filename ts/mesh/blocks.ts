/** Structured blocks as elements. Indices count from 0, and i runs fastest. */
import { ElementCollector, type ElementList } from './elementMesh.js';

export const sideNames = ['imin', 'imax', 'jmin', 'jmax', 'kmin', 'kmax'] as const;

/** The corners of a line, a quadrilateral and a hexahedron, as a bit for each axis. */
const cornerBits = [0, 1, 3, 2, 4, 5, 7, 6];

export class Block {
  /** How many nodes it has along i, j and k. One of them is 1 in 2D. */
  readonly sizes: readonly number[];
  readonly dimensions: number;

  constructor(
    sizes: readonly number[],
    readonly firstNode: number,
  ) {
    this.sizes = [...sizes, 1].slice(0, 3);
    this.dimensions = sizes.filter((size) => size > 1).length;
  }

  get nodeCount(): number {
    return this.sizes.reduce((count, size) => count * size);
  }

  holds(indices: readonly number[]): boolean {
    return indices.every((index, axis) => Number.isInteger(index) && index >= 0 && index < this.sizes[axis]);
  }

  nodeAt([i, j, k = 0]: readonly number[]): number {
    return this.firstNode + i + this.sizes[0] * (j + this.sizes[1] * k);
  }

  addCells(cells: ElementCollector): void {
    this.#addElements(
      cells,
      [0, 0, 0],
      this.sizes.map((size) => size - 1),
    );
  }

  /** The faces between two opposite corners. There are none unless those span a part of one index plane. */
  patch(from: readonly number[], to: readonly number[]): ElementList {
    const [low, high] = [Math.min, Math.max].map((pick) =>
      [0, 1, 2].map((axis) => pick(from[axis] ?? 0, to[axis] ?? 0)),
    );
    const faces = new ElementCollector();
    if (low.filter((index, axis) => index < high[axis]).length === this.dimensions - 1)
      this.#addElements(faces, low, high);
    return faces.finish();
  }

  /** In the order of `sideNames`. The planes of a 2D block have no faces. */
  side(side: number): ElementList {
    const [from, to] = [[0, 0, 0], this.sizes.map((size) => size - 1)];
    from[side >> 1] = to[side >> 1] *= side % 2;
    return this.patch(from, to);
  }

  #addElements(into: ElementCollector, low: readonly number[], high: readonly number[]): void {
    const strides = [1, this.sizes[0], this.sizes[0] * this.sizes[1]].filter((_, axis) => low[axis] < high[axis]);
    const offsets = cornerBits
      .slice(0, 2 ** strides.length)
      .map((bits) => strides.reduce((sum, stride, k) => sum + ((bits >> k) & 1) * stride, 0));
    const [endI, endJ, endK] = high.map((index, axis) => Math.max(index, low[axis] + 1));
    for (let k = low[2]; k < endK; k++) {
      for (let j = low[1]; j < endJ; j++) {
        for (let node = this.nodeAt([low[0], j, k]), end = node + endI - low[0]; node < end; node++) {
          for (const offset of offsets) into.nodes.push(node + offset);
          into.close();
        }
      }
    }
  }
}
