/** A tree of boxes over cells, which finds the cell that holds a point, or else the nearest, for millions of points. */
import { countingFrom } from '../support/arrays.js';
import { bulk } from '../support/memory.js';
import { type CellSides, faceOf, pointsInward } from './cellSides.js';
import { type FaceTopology, noCell } from './faceMesh.js';
import type { Geometry } from './geometry.js';
import { splitAt } from './medianSplit.js';

const leafSize = 8;
/** The least x, y and z, and then the greatest. */
export const boxLength = 6;

export interface Cells {
  readonly geometry: Pick<Geometry, 'faceArea' | 'faceCentre' | 'cellCentre'>;
  readonly sides: CellSides;
  /** Of two cells that are equally near, the one with the lower id is chosen. */
  readonly ids: Int32Array;
}

export interface Match {
  cell: number;
  /** The square of the distance, roughly; 0 for a point inside. */
  gap: number;
  /** If present, only cells at which it is above zero count. */
  readonly among?: Float64Array;
}

export function squaredDistanceToBox(boxes: Float64Array, box: number, x: number, y: number, z: number): number {
  const at = boxLength * box;
  const dx = Math.max(boxes[at] - x, x - boxes[at + 3], 0);
  const dy = Math.max(boxes[at + 1] - y, y - boxes[at + 4], 0);
  const dz = Math.max(boxes[at + 2] - z, z - boxes[at + 5], 0);
  return dx * dx + dy * dy + dz * dz;
}

/** The square of how far a point lies beyond the plane of a cell's face, and 0 on the cell's own side of it. */
export function squaredExcess(
  { faceArea, faceCentre }: Cells['geometry'],
  side: number,
  x: number,
  y: number,
  z: number,
): number {
  const at = 3 * faceOf(side);
  const ax = faceArea[at];
  const ay = faceArea[at + 1];
  const az = faceArea[at + 2];
  const along = ax * (x - faceCentre[at]) + ay * (y - faceCentre[at + 1]) + az * (z - faceCentre[at + 2]);
  return (pointsInward(side) ? along < 0 : along > 0) ? (along * along) / (ax * ax + ay * ay + az * az) : 0;
}

export class CellTree {
  readonly #cells: Cells;
  readonly #order: Int32Array;
  readonly #cellBoxes: Float64Array;
  /** Node n has the children 2n + 1 and 2n + 2, which take half of its run of `#order` each. */
  readonly #boxes: Float64Array;

  constructor(mesh: FaceTopology, cells: Cells) {
    const { cellCount } = mesh;
    let nodeCount = 1;
    for (let size = cellCount; size > leafSize; size = Math.ceil(size / 2)) nodeCount = 2 * nodeCount + 1;
    this.#cells = cells;
    this.#order = countingFrom(0, cellCount);
    this.#cellBoxes = boundCells(mesh);
    this.#boxes = emptyBoxes(nodeCount);
    const centres = [0, 1, 2].map((axis) => {
      const along = bulk(Float64Array, cellCount);
      for (let cell = 0; cell < cellCount; cell++) along[cell] = cells.geometry.cellCentre[3 * cell + axis];
      return along;
    });
    this.#build(0, 0, cellCount, centres);
  }

  /** The box round all cells. */
  get bounds(): Float64Array {
    return this.#boxes.slice(0, boxLength);
  }

  /** Improves on `best`, whose gap limits the search. The answer does not depend on the shape of the tree. */
  search(x: number, y: number, z: number, best: Match, node = 0, from = 0, to = this.#order.length): void {
    if (to - from <= leafSize) {
      for (let at = from; at < to; at++) this.#try(this.#order[at], x, y, z, best);
      return;
    }
    const middle = (from + to) >>> 1;
    const left = squaredDistanceToBox(this.#boxes, 2 * node + 1, x, y, z);
    const right = squaredDistanceToBox(this.#boxes, 2 * node + 2, x, y, z);
    if (left <= right && left <= best.gap) this.search(x, y, z, best, 2 * node + 1, from, middle);
    if (right <= best.gap) this.search(x, y, z, best, 2 * node + 2, middle, to);
    if (left > right && left <= best.gap) this.search(x, y, z, best, 2 * node + 1, from, middle);
  }

  #try(cell: number, x: number, y: number, z: number, best: Match): void {
    const toBox = squaredDistanceToBox(this.#cellBoxes, cell, x, y, z);
    if (toBox > best.gap || (best.among && best.among[cell] <= 0)) return;
    const { geometry, sides, ids } = this.#cells;
    const { cellCentre } = geometry;
    let toFaces = 0;
    for (let at = sides.start[cell]; at < sides.start[cell + 1] && toFaces <= best.gap; at++)
      toFaces += squaredExcess(geometry, sides.sides[at], x, y, z);
    // The planes of a concave cell cut off some of it, and those of a many-sided one count the distance several times.
    const toCentre =
      (x - cellCentre[3 * cell]) ** 2 + (y - cellCentre[3 * cell + 1]) ** 2 + (z - cellCentre[3 * cell + 2]) ** 2;
    const gap = Math.max(toBox, Math.min(toFaces, toCentre));
    if (gap > best.gap || (gap === best.gap && best.cell !== noCell && ids[best.cell] < ids[cell])) return;
    best.cell = cell;
    best.gap = gap;
  }

  #build(node: number, from: number, to: number, centres: readonly Float64Array[]): void {
    const order = this.#order;
    if (to - from <= leafSize) {
      for (let at = from; at < to; at++) enclose(this.#boxes, node, this.#cellBoxes, order[at]);
      return;
    }
    const spreads = centres.map((along) => {
      let [low, high] = [Infinity, -Infinity];
      for (let at = from; at < to; at++) {
        const value = along[order[at]];
        if (value < low) low = value;
        if (value > high) high = value;
      }
      return high - low;
    });
    const middle = (from + to) >>> 1;
    splitAt(order, centres[spreads.indexOf(Math.max(...spreads))], from, middle, to);
    this.#build(2 * node + 1, from, middle, centres);
    this.#build(2 * node + 2, middle, to, centres);
    enclose(this.#boxes, node, this.#boxes, 2 * node + 1);
    enclose(this.#boxes, node, this.#boxes, 2 * node + 2);
  }
}

function emptyBoxes(count: number): Float64Array {
  const boxes = bulk(Float64Array, boxLength * count);
  for (let k = 0; k < boxes.length; k++) boxes[k] = k % boxLength < 3 ? Infinity : -Infinity;
  return boxes;
}

/** Widens one box to hold another. */
function enclose(boxes: Float64Array, box: number, others: Float64Array, other: number): void {
  for (let axis = 0, to = boxLength * box, from = boxLength * other; axis < 3; axis++, to++, from++) {
    if (others[from] < boxes[to]) boxes[to] = others[from];
    if (others[from + 3] > boxes[to + 3]) boxes[to + 3] = others[from + 3];
  }
}

function boundCells({ cellCount, faceCount, nodes, faceStart, faceNodes, faceCells }: FaceTopology): Float64Array {
  const boxes = emptyBoxes(cellCount);
  const faceBox = new Float64Array(boxLength);
  for (let face = 0; face < faceCount; face++) {
    for (let axis = 0; axis < 3; axis++) {
      let [low, high] = [Infinity, -Infinity];
      for (let k = faceStart[face]; k < faceStart[face + 1]; k++) {
        low = Math.min(low, nodes[3 * faceNodes[k] + axis]);
        high = Math.max(high, nodes[3 * faceNodes[k] + axis]);
      }
      faceBox[axis] = low;
      faceBox[axis + 3] = high;
    }
    for (let side = 2 * face; side < 2 * face + 2; side++)
      if (faceCells[side] !== noCell && faceCells[side] < cellCount) enclose(boxes, faceCells[side], faceBox, 0);
  }
  return boxes;
}
