/** The polygons that VTK's two-dimensional cells stand for. */
import { ElementCollector } from '../../mesh/elementMesh.js';
import type { TypedCells } from '../../mesh/surface.js';
import { GrowingArray } from '../../support/growingArray.js';
import type { Refusal } from '../xmlElements.js';

export const cellType = { vertices: 2, lines: 4, triangle: 5, strip: 6, polygon: 7, quadrilateral: 9, polyhedron: 42 };

/** For each type of a fixed size: how many points it has, and those on its rim in turn. */
const rims = new Map<number, { size: number; rim: readonly number[] }>([
  [5, { size: 3, rim: [0, 1, 2] }], // triangle
  [8, { size: 4, rim: [0, 1, 3, 2] }], // pixel
  [9, { size: 4, rim: [0, 1, 2, 3] }], // quadrilateral
  [22, { size: 6, rim: [0, 3, 1, 4, 2, 5] }], // quadratic triangle
  [23, { size: 8, rim: [0, 4, 1, 5, 2, 6, 3, 7] }], // quadratic quadrilateral
  [28, { size: 9, rim: [0, 4, 1, 5, 2, 6, 3, 7] }], // biquadratic quadrilateral
  [30, { size: 6, rim: [0, 4, 1, 2, 5, 3] }], // quadratic-linear quadrilateral
  [34, { size: 7, rim: [0, 3, 1, 4, 2, 5] }], // biquadratic triangle
]);

const curvedTypes = new Map([
  [36, 'quadratic polygon'],
  [69, 'Lagrange triangle'],
  [70, 'Lagrange quadrilateral'],
  [76, 'Bezier triangle'],
  [77, 'Bezier quadrilateral'],
]);

/** Vertices, lines and solids, of every order. */
const facelessTypes = new Set([
  0, 1, 2, 3, 4, 10, 11, 12, 13, 14, 15, 16, 21, 24, 25, 26, 27, 29, 31, 32, 33, 35, 37, 41, 42, 68, 71, 72, 73, 74, 75,
  78, 79, 80, 81,
]);

export class CellFaces {
  readonly start = new GrowingArray<Uint32Array>(Uint32Array);
  readonly nodes = new GrowingArray<Int32Array>(Int32Array);
  /** The cell that each face is, or is a part of. */
  readonly cells = new GrowingArray<Int32Array>(Int32Array);
  /** Added to the points of the cells that follow. */
  firstPoint = 0;
  readonly #otherTypes = new GrowingArray<Int32Array>(Int32Array);
  readonly #others = new ElementCollector();

  constructor() {
    this.start.push(0);
  }

  otherCells(): TypedCells | undefined {
    return this.#otherTypes.length > 0 ? { types: this.#otherTypes.finish(), ...this.#others.finish() } : undefined;
  }

  add(cell: number, type: number, points: Float64Array, refuse: Refusal): void {
    if (facelessTypes.has(type)) return this.#addOther(type, points);
    if (type === cellType.strip) return this.#addStrip(cell, points);
    if (type === cellType.polygon) return this.#addFace(cell, points);
    const shape = rims.get(type);
    if (!shape) {
      const message = `cells of type ${type} (${curvedTypes.get(type) ?? 'unknown'}) are not supported`;
      throw refuse(message, 'Apply Extract Surface in ParaView, and save the result as .vtp.');
    }
    if (points.length !== shape.size) {
      throw refuse(`a cell of type ${type} has ${points.length} points, and not ${shape.size}`);
    }
    const corners = shape.rim.map((k) => points[k]);
    this.#addFace(cell, corners);
  }

  #addOther(type: number, points: Float64Array): void {
    if (type === cellType.polyhedron || points.length === 0) return;
    for (const point of points) this.#others.nodes.push(this.firstPoint + point);
    this.#others.close();
    this.#otherTypes.push(type);
  }

  /** Every other triangle is turned over, so that all face one way. A strip repeats a point to turn a corner. */
  #addStrip(cell: number, points: Float64Array): void {
    for (let k = 0; k + 2 < points.length; k++) {
      const [a, b, c] = [points[k + (k % 2)], points[k + 1 - (k % 2)], points[k + 2]];
      if (a !== b && b !== c && c !== a) this.#addFace(cell, [a, b, c]);
    }
  }

  #addFace(cell: number, corners: Float64Array | number[]): void {
    if (corners.length < 3) return;
    for (const corner of corners) this.nodes.push(this.firstPoint + corner);
    this.start.push(this.nodes.length);
    this.cells.push(cell);
  }
}
