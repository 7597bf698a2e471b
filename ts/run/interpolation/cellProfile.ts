/**
 * How the flow varies within one donor cell: linearly, by least squares over its neighbours, and within their range.
 *
 * Two meshes cut a curved wall into different facets, whose distance apart can be hundreds of first-cell heights. So in
 * a wall's thin layers, height is the distance from each mesh's own wall, and not the position along the normal.
 */
import { faceOf } from '../../mesh/cellSides.js';
import { squaredExcess } from '../../mesh/cellTree.js';
import { noCell } from '../../mesh/faceMesh.js';
import { lengthAt } from '../../mesh/geometry.js';
import { column, columnsOf } from '../../output/solutionColumns.js';
import { addSquare, solveEach } from '../../support/leastSquares.js';
import type { Donor } from './donor.js';

/** A probe is a position and its distance from the new mesh's walls. */
export const probeWidth = 4;

/** How a probe stands to the cell. `displaced` means that at its true height it may belong to another. */
export const standing = { inside: 0, outside: 1, displaced: 2 } as const;

/** A layer's cell is this many times longer than it is thick. */
const leastStretch = 3;
/** The most that height and position can disagree, over a length, for the facets of one wall. */
const mostSlope = 0.3;

export class CellProfile {
  readonly #donor: Donor;
  readonly #width: number;
  #cell = noCell;
  /** The wall's normal in a layer's cell, and otherwise zero. */
  readonly #normal = new Float64Array(3);
  /** Zero outside the layers. */
  #length = 0;
  #thickness = 0;
  readonly #offset = new Float64Array(3);
  /** The lower triangle of the normal equations. */
  readonly #matrix = new Float64Array(9);
  readonly #gradients: Float64Array;
  readonly #least: Float64Array;
  readonly #most: Float64Array;

  constructor(donor: Donor) {
    this.#donor = donor;
    this.#width = columnsOf(donor.model);
    this.#gradients = new Float64Array(3 * this.#width);
    this.#least = new Float64Array(this.#width);
    this.#most = new Float64Array(this.#width);
  }

  /** Writes the flow at the probe `at` into `result` from `to`, and moves the probe to its height in the donor. */
  sample(cell: number, probes: Float64Array, at: number, result: Float64Array, to: number): number {
    if (cell !== this.#cell) this.#fit(cell);
    this.#setOffset(probes, at);
    let lift = this.#excessHeight(probes[at + 3]);
    if (!(Math.abs(lift) < mostSlope * this.#length)) lift = 0;
    this.#raiseOffset(lift);
    for (let axis = 0; axis < 3; axis++) probes[at + axis] += lift * this.#normal[axis];
    for (let k = 0; k < this.#width; k++)
      result[to + k] = Math.min(Math.max(this.#extrapolate(k), this.#least[k]), this.#most[k]);
    if (Math.abs(lift) > 0.1 * this.#thickness) return standing.displaced;
    return this.#isOutside(probes[at], probes[at + 1], probes[at + 2]) ? standing.outside : standing.inside;
  }

  #isOutside(x: number, y: number, z: number): boolean {
    const { sides, faceCells, geometry } = this.#donor;
    for (let at = sides.start[this.#cell]; at < sides.start[this.#cell + 1]; at++) {
      const side = sides.sides[at];
      if (faceCells[side ^ 1] === noCell && squaredExcess(geometry, side, x, y, z) > 0) return true;
    }
    return false;
  }

  #setOffset(positions: Float64Array, at: number): void {
    for (let axis = 0; axis < 3; axis++)
      this.#offset[axis] = positions[at + axis] - this.#donor.centres[3 * this.#cell + axis];
  }

  /** By how much a wall distance exceeds that which the offset would give. */
  #excessHeight(wallDistance: number): number {
    if (this.#length === 0) return 0;
    return wallDistance - this.#donor.wallDistance![this.#cell] - this.#alongOffset(this.#normal, 0);
  }

  #raiseOffset(lift: number): void {
    for (let axis = 0; axis < 3; axis++) this.#offset[axis] += lift * this.#normal[axis];
  }

  #alongOffset(vectors: Float64Array, at: number): number {
    const offset = this.#offset;
    return vectors[at] * offset[0] + vectors[at + 1] * offset[1] + vectors[at + 2] * offset[2];
  }

  #extrapolate(k: number): number {
    return this.#donor.values[this.#width * this.#cell + k] + this.#alongOffset(this.#gradients, 3 * k);
  }

  #fit(cell: number): void {
    const { sides, faceCells, centres, wallDistance, values, sheets } = this.#donor;
    const [width, offset, matrix, gradients] = [this.#width, this.#offset, this.#matrix, this.#gradients];
    this.#cell = cell;
    if (wallDistance) this.#findLayer(wallDistance);
    matrix.fill(0);
    gradients.fill(0);
    for (let k = 0; k < width; k++) this.#least[k] = this.#most[k] = values[width * cell + k];
    for (const { normal } of sheets) addSquare(matrix, normal, 1);
    for (let at = sides.start[cell]; at < sides.start[cell + 1]; at++) {
      const neighbour = faceCells[sides.sides[at] ^ 1];
      if (neighbour === noCell) continue;
      this.#setOffset(centres, 3 * neighbour);
      if (wallDistance) this.#raiseOffset(this.#excessHeight(wallDistance[neighbour]));
      const weight = 1 / (this.#alongOffset(offset, 0) || Infinity);
      addSquare(matrix, offset, weight);
      for (let k = 0; k < width; k++) {
        const value = values[width * neighbour + k];
        this.#admit(k, value);
        const change = weight * (value - values[width * cell + k]);
        for (let axis = 0; axis < 3; axis++) gradients[3 * k + axis] += change * offset[axis];
      }
    }
    solveEach(matrix, gradients);
    if (wallDistance) this.#admitWalls();
  }

  #admit(k: number, value: number): void {
    if (value < this.#least[k]) this.#least[k] = value;
    if (value > this.#most[k]) this.#most[k] = value;
  }

  /** The velocity goes on changing between the first centre and the wall, beyond the range of any neighbours. */
  #admitWalls(): void {
    const { sides, isWall, geometry } = this.#donor;
    for (let at = sides.start[this.#cell]; at < sides.start[this.#cell + 1]; at++) {
      const face = faceOf(sides.sides[at]);
      if (!isWall[face]) continue;
      this.#setOffset(geometry.faceCentre, 3 * face);
      for (let k = column.momentum; k < column.energy; k++) this.#admit(k, this.#extrapolate(k));
    }
  }

  /** A layer's cell is thin, near a wall, and has neighbours whose wall distances grow across it. */
  #findLayer(wallDistance: Float64Array): void {
    const { sides, faceCells, centres, geometry } = this.#donor;
    const [cell, normal] = [this.#cell, this.#normal];
    let [largest, length] = [0, 0];
    for (let at = sides.start[cell]; at < sides.start[cell + 1]; at++) {
      const [face, neighbour] = [faceOf(sides.sides[at]), faceCells[sides.sides[at] ^ 1]];
      if (neighbour === noCell) continue;
      this.#setOffset(centres, 3 * neighbour);
      length = Math.max(length, lengthAt(this.#offset, 0));
      const area = lengthAt(geometry.faceArea, face);
      if (area <= largest) continue;
      largest = area;
      const across = this.#alongOffset(geometry.faceArea, 3 * face) / area;
      const sense = across * (wallDistance[neighbour] - wallDistance[cell]) < 0 ? -1 : 1;
      for (let axis = 0; axis < 3; axis++) normal[axis] = (sense * geometry.faceArea[3 * face + axis]) / area;
      this.#thickness = Math.abs(across);
    }
    this.#length = length > leastStretch * this.#thickness && length > wallDistance[cell] ? length : 0;
    for (let at = sides.start[cell]; this.#length > 0 && at < sides.start[cell + 1]; at++) {
      const neighbour = faceCells[sides.sides[at] ^ 1];
      if (neighbour === noCell) continue;
      this.#setOffset(centres, 3 * neighbour);
      if (Math.abs(this.#excessHeight(wallDistance[neighbour])) > mostSlope * lengthAt(this.#offset, 0))
        this.#length = 0;
    }
    if (this.#length === 0) normal.fill(0);
  }
}
