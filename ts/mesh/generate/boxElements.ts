/** Fills the blocks of a box with cells, and lists the faces on its sides. */
import type { ElementList } from '../elementMesh.js';
import { blockCentre, type BlockPattern } from './blockPatterns.js';

export interface BlockLayout {
  /** Blocks along x, y and z. */
  readonly counts: readonly number[];
  /** Which of x, y and z each of a pattern's axes u, v and w is. */
  readonly axes: readonly number[];
  /** All the blocks of a column along w are alike. */
  readonly patternAt: (u: number, v: number) => BlockPattern;
}

export interface BoxElements {
  /** The corners, then the centre of each block that has a node there. */
  readonly nodes: Float64Array;
  readonly cells: ElementList;
  /** The faces at xmin, xmax, ymin, ymax, zmin and zmax. */
  readonly sides: readonly ElementList[];
}

type Elements = BlockPattern['cells'];

/** Takes elements twice: once to count them and, after `allocate`, again to store them. */
class ElementCollector {
  list: ElementList = { start: new Uint32Array(0), nodes: new Int32Array(0) };
  private count = 0;
  private length = 0;

  add(elements: Elements, blockNodes: Int32Array): void {
    const { start, nodes } = this.list;
    for (const corners of elements) {
      if (start.length > 0) {
        for (let k = 0; k < corners.length; k++) nodes[this.length + k] = blockNodes[corners[k]];
        start[this.count + 1] = this.length + corners.length;
      }
      this.count++;
      this.length += corners.length;
    }
  }

  allocate(): void {
    this.list = { start: new Uint32Array(this.count + 1), nodes: new Int32Array(this.length) };
    this.count = this.length = 0;
  }
}

export function fillBlocks(layout: BlockLayout, placeCorners: (nodes: Float64Array) => void): BoxElements {
  const { counts, axes, patternAt } = layout;
  const strides = [1, counts[0] + 1, (counts[0] + 1) * (counts[1] + 1)];
  const cornerCount = strides[2] * (counts[2] + 1);
  const cornerOffsets = Int32Array.from({ length: 8 }, (_, corner) =>
    axes.reduce((offset, axis, bit) => offset + ((corner >> bit) & 1) * strides[axis], 0),
  );
  const cells = new ElementCollector();
  const sides = Array.from({ length: 6 }, () => new ElementCollector());

  /** Returns the number of nodes. */
  const sweep = (placeCentre?: (blockNodes: Int32Array) => void): number => {
    const blockNodes = new Int32Array(9);
    const index = [0, 0, 0];
    let nodeCount = cornerCount;
    for (index[2] = 0; index[2] < counts[2]; index[2]++) {
      for (index[1] = 0; index[1] < counts[1]; index[1]++) {
        for (index[0] = 0; index[0] < counts[0]; index[0]++) {
          const pattern = patternAt(index[axes[0]], index[axes[1]]);
          const first = index[0] + strides[1] * index[1] + strides[2] * index[2];
          for (let corner = 0; corner < 8; corner++) blockNodes[corner] = first + cornerOffsets[corner];
          if (pattern.cells[0].includes(blockCentre)) {
            blockNodes[blockCentre] = nodeCount++;
            placeCentre?.(blockNodes);
          }
          cells.add(pattern.cells, blockNodes);
          for (let own = 0; own < 3; own++) {
            const axis = axes[own];
            if (index[axis] === 0) sides[2 * axis].add(pattern.sides[2 * own], blockNodes);
            if (index[axis] === counts[axis] - 1) sides[2 * axis + 1].add(pattern.sides[2 * own + 1], blockNodes);
          }
        }
      }
    }
    return nodeCount;
  };

  const nodes = new Float64Array(3 * sweep());
  for (const collector of [cells, ...sides]) collector.allocate();
  placeCorners(nodes);
  sweep((blockNodes) => {
    for (let corner = 0; corner < 8; corner++) {
      for (let axis = 0; axis < 3; axis++)
        nodes[3 * blockNodes[blockCentre] + axis] += nodes[3 * blockNodes[corner] + axis] / 8;
    }
  });
  return { nodes, cells: cells.list, sides: sides.map(({ list }) => list) };
}
