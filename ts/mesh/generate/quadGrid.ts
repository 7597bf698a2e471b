/** The elements of structured 2D blocks. */
import { type Boundary, type ElementList, elementsOfSize } from '../elementMesh.js';

/** So many cells each way, with the number of the node at each corner. */
export interface Block {
  readonly columns: number;
  readonly rows: number;
  readonly node: (column: number, row: number) => number;
}

export function quadrilaterals(...blocks: readonly Block[]): ElementList {
  const nodes = new Int32Array(4 * blocks.reduce((sum, { columns, rows }) => sum + columns * rows, 0));
  let at = 0;
  for (const { columns, rows, node } of blocks) {
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        nodes[at++] = node(column, row);
        nodes[at++] = node(column + 1, row);
        nodes[at++] = node(column + 1, row + 1);
        nodes[at++] = node(column, row + 1);
      }
    }
  }
  return elementsOfSize(4, nodes);
}

/** A run of so many edges, and the number of each node along it. */
export type Line = readonly [edges: number, node: (step: number) => number];

export function boundaryAlong(name: string, zone: number, code: number, ...lines: readonly Line[]): Boundary {
  const nodes = lines.flatMap(([edges, node]) => Array.from({ length: 2 * edges }, (_, end) => node((end + 1) >> 1)));
  return { name, zone, code, faces: elementsOfSize(2, Int32Array.from(nodes)) };
}
