/** A mesh as most files and generators hold it: cells that list their nodes. Every index counts from 0. */
import { pickLists } from '../support/arrays.js';
import { GrowingArray } from '../support/growingArray.js';
import { IdTable } from '../support/idTable.js';
import { sortByKey } from '../support/sorting.js';
import type { Label, SourceMesh } from './sourceMesh.js';

/** Element e has the nodes from `nodes[start[e]]` up to `nodes[start[e + 1]]`. */
export interface ElementList {
  readonly start: Uint32Array;
  readonly nodes: Int32Array;
}

export interface Boundary extends Label {
  /** Edges in 2D, polygons in 3D, running either way round. */
  readonly faces: ElementList;
  /** It also has the outer faces that have only these nodes, and no other label. */
  readonly nodeSet?: Int32Array;
}

export interface ElementMesh extends SourceMesh {
  /**
   * Polygons in 2D. In 3D, tetrahedra (4 nodes), pyramids (5), prisms (6) and hexahedra (8) in VTK's node order.
   * Each may have either handedness, and may repeat nodes to collapse an edge or a face.
   */
  readonly cells: ElementList;
  readonly boundaries: readonly Boundary[];
}

export function elementCount(list: ElementList): number {
  return list.start.length - 1;
}

export function elementsOfSize(size: number, nodes: Int32Array): ElementList {
  return { start: new Uint32Array(nodes.length / size + 1).map((_, element) => size * element), nodes };
}

/** The mean of an element's nodes, for messages. */
export function elementMiddle(points: Float64Array, list: ElementList, element: number): [number, number, number] {
  const nodes = list.nodes.subarray(list.start[element], list.start[element + 1]);
  const mean = (axis: number): number => nodes.reduce((sum, node) => sum + points[3 * node + axis], 0) / nodes.length;
  return [mean(0), mean(1), mean(2)];
}

/** Push an element's nodes, and then `close` it. */
export class ElementCollector {
  readonly start: GrowingArray<Uint32Array>;
  readonly nodes: GrowingArray<Int32Array>;

  constructor(expectedCount = 16, expectedNodes = 4 * expectedCount) {
    this.start = new GrowingArray<Uint32Array>(Uint32Array, expectedCount + 1);
    this.nodes = new GrowingArray<Int32Array>(Int32Array, expectedNodes);
    this.start.push(0);
  }

  get count(): number {
    return this.start.length - 1;
  }

  close(): void {
    this.start.push(this.nodes.length);
  }

  finish(): ElementList {
    return { start: this.start.finish(), nodes: this.nodes.finish() };
  }
}

export const noElements = new ElementCollector().finish();

export function pickElements({ start, nodes }: ElementList, chosen: Int32Array): ElementList {
  const picked = pickLists(start, nodes, chosen);
  return { start: picked.start, nodes: picked.items };
}

/** The elements that have each of `ids`, by rising id. */
export function groupElements(list: ElementList, ids: Int32Array): { id: number; faces: ElementList }[] {
  const table = new IdTable();
  const places = table.placesOf(ids);
  const { order, starts } = sortByKey(places, table.ids.length);
  return Array.from(table.ids, (id, k) => ({
    id,
    faces: pickElements(list, order.subarray(starts[k], starts[k + 1])),
  })).sort((a, b) => a.id - b.id);
}
