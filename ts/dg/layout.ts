/** Where the elements of a rank have their rows, as native/core/dg/operators.hpp describes. */
import type { Range } from '../device/device.js';
import type { Strip } from '../device/generated/kernels.js';
import { indicesWhere } from '../support/arrays.js';
import { bulk } from '../support/memory.js';
import type { Space } from './reference/basis.js';
import { type Element, elementOf } from './reference/element.js';
import { shapes } from './shapes.js';

/** A field has a row for each element, for each of its nodes, or for each point of its sides. */
export type Support = 'elements' | 'nodes' | 'sides';

/** The elements of one shape. Idle ones fill its last tile. */
export interface Group extends Readonly<Record<Support, Strip>> {
  readonly element: Element;
  readonly cells: Int32Array;
  readonly tiles: number;
}

export class Layout {
  readonly groups: readonly Group[];
  readonly rows: Readonly<Record<Support, number>>;
  readonly #byKind: readonly (Group | undefined)[];
  /** Of each cell in its group. */
  readonly #places: Int32Array;

  constructor(
    private readonly kinds: Uint8Array,
    { order, flat }: Omit<Space, 'shape'>,
    readonly tileRows: number,
  ) {
    const used = { elements: 0, nodes: 0, sides: 0 };
    this.#places = bulk(Int32Array, kinds.length);
    this.#byKind = shapes.map((shape, kind) => {
      const cells = indicesWhere(kinds.length, (cell) => kinds[cell] === kind);
      if (cells.length === 0) return undefined;
      cells.forEach((cell, place) => (this.#places[cell] = place));
      const [element, tiles] = [elementOf({ shape, order, flat }), Math.ceil(cells.length / tileRows)];
      const strip = (support: Support, rows: number): Strip => ({
        firstTile: (used[support] += tiles * rows) - tiles * rows,
        rows,
      });
      const [nodes, sides] = [strip('nodes', element.nodeCount), strip('sides', element.facePoints.length)];
      return { element, cells, tiles, elements: strip('elements', 1), nodes, sides };
    });
    this.groups = this.#byKind.filter((group) => group !== undefined);
    this.rows = { elements: used.elements * tileRows, nodes: used.nodes * tileRows, sides: used.sides * tileRows };
  }

  groupOf(cell: number): Group {
    return this.#byKind[this.kinds[cell]]!;
  }

  /** The cell's others follow, each `tileRows` after the last. */
  firstRow(support: Support, cell: number): number {
    const [{ firstTile, rows }, place] = [this.groupOf(cell)[support], this.#places[cell]];
    const lane = place % this.tileRows;
    return firstTile * this.tileRows + (place - lane) * rows + lane;
  }

  /** Those of a strip of the group's. */
  range({ tiles }: Group, { firstTile, rows }: Strip): Range {
    return { begin: firstTile * this.tileRows, end: (firstTile + tiles * rows) * this.tileRows };
  }

  /** Visits each row of nodes that belongs to no cell, with the same node's row in the cell before it. */
  forIdleRows(visit: (row: number, model: number) => void): void {
    for (const { cells, nodes } of this.groups) {
      const first = this.firstRow('nodes', cells.at(-1)!);
      for (let node = 0, model = first; node < nodes.rows; node++, model += this.tileRows)
        for (let row = model + 1; row % this.tileRows !== 0; row++) visit(row, model);
    }
  }
}
