/** The cells round some points, and the offsets between their centres to which a gradient is fitted. All of it is collective. */
import { isViscous } from '../config/schema/context.js';
import type { CellSelection } from '../fv/flowReader.js';
import { copyNodes } from '../mesh/arrangePart.js';
import { computeGeometry } from '../mesh/geometry.js';
import { type Border, firstPatchFace } from '../mesh/localMesh.js';
import { withGhosts } from '../parallel/hostGhosts.js';
import { countingFrom, pickRows } from '../support/arrays.js';
import { GrowingArray } from '../support/growingArray.js';
import { addSquare } from '../support/leastSquares.js';
import { role } from '../support/roles.js';
import { dot, norm, scale, subtract, type Vector, vectorAt } from '../support/vector.js';
import type { Scene } from './observer.js';

/** A cell of a wall's thin layers is this many times as long as it is far from the wall. */
const leastStretch = 3;
/** The most that height and position can disagree, over a length, for the facets of one wall. */
const mostSlope = 0.3;
/** Of the normals of two boundary faces that leave no room for a neighbour between them. */
const opposedCosine = -0.5;

export class Stencil {
  /** The owned cells that take part. Rows count them, and then the ghosts. */
  readonly selection: CellSelection;
  /** The row of each point, and its offset from that row's centre. */
  readonly pointRows: Int32Array;
  readonly pointOffsets: Float64Array;
  /** For each row, the sum of the squares of the directions in which its cell is the mesh's whole thickness. */
  readonly thinness: Float64Array;
  readonly #scene: Scene;
  readonly #border: Border;
  /** For each cell, or -1. */
  readonly #rowOf: Int32Array;
  /** The two rows of each face that takes part, and the offset from each to the other. */
  readonly #pairs: Int32Array;
  readonly #offsets: Float64Array;

  /** `points` are in the solver's frame, each within its entry of `cells`. */
  constructor(scene: Scene, cells: Int32Array, points: Float64Array) {
    const { mesh, flow } = scene;
    const { cellCount, faceCells, sentCells } = mesh;
    // Periodic neighbours are left out, since a variable may not be the same beyond the boundary.
    const sides = faceCells.subarray(0, 2 * firstPatchFace(mesh));
    const roles = scene.roles && withGhosts(scene.communicator, mesh, scene.roles, 1);
    const rowOf = new Int32Array(cellCount).fill(-1);
    const chosen = new GrowingArray<Int32Array>(Int32Array);
    const choose = (cell: number): void => {
      if (cell >= cellCount || rowOf[cell] >= 0) return;
      rowOf[cell] = chosen.length;
      chosen.push(cell);
    };
    const chooseNeighbours = (): Int32Array => {
      const [known, touching] = [chosen.length, new GrowingArray<Int32Array>(Int32Array)];
      const isKnown = (cell: number): boolean => cell < cellCount && rowOf[cell] >= 0 && rowOf[cell] < known;
      for (let side = 0; side < sides.length; side += 2) {
        if (!isKnown(sides[side]) && !isKnown(sides[side + 1])) continue;
        if (roles?.[sides[side]] === role.hole || roles?.[sides[side + 1]] === role.hole) continue;
        for (const cell of [sides[side], sides[side + 1]]) {
          choose(cell);
          touching.push(cell);
        }
      }
      return touching.finish();
    };
    cells.forEach(choose);
    chooseNeighbours();
    sentCells.forEach(choose);
    const pairs = chooseNeighbours().map((cell) => (cell < cellCount ? rowOf[cell] : chosen.length + cell - cellCount));

    this.#scene = scene;
    this.#rowOf = rowOf;
    this.#pairs = pairs;
    this.#border = { ...mesh, sentCells: pickRows(rowOf, sentCells) };
    this.selection = flow.selectCells(chosen.finish());
    this.pointRows = pickRows(rowOf, cells);
    const centres = this.withGhosts(this.selection.read('centre'), 3);
    const along = (rows: Int32Array, k: number, shift = 0): number =>
      centres[3 * rows[Math.floor(k / 3) ^ shift] + (k % 3)];
    this.#offsets = new Float64Array(3 * pairs.length).map((_, k) => along(pairs, k, 1) - along(pairs, k));
    this.pointOffsets = points.map((place, k) => place - along(this.pointRows, k));
    if (isViscous(scene.settings)) this.#followWalls(centres.subarray(0, 3 * this.rowCount), points);
    this.thinness = new Float64Array(9 * this.rowCount);
    this.#flatten();
  }

  get rowCount(): number {
    return this.selection.cells.length;
  }

  /** `offset` is a view, and `weight` makes it a unit vector's worth. */
  forNeighbours(visit: (row: number, other: number, offset: Float64Array, weight: number) => void): void {
    const [pairs, rowCount] = [this.#pairs, this.rowCount];
    for (let side = 0; side < pairs.length; side++) {
      if (pairs[side] >= rowCount) continue;
      const offset = this.#offsets.subarray(3 * side, 3 * side + 3);
      visit(pairs[side], pairs[side ^ 1], offset, 1 / (offset[0] ** 2 + offset[1] ** 2 + offset[2] ** 2 || Infinity));
    }
  }

  withGhosts(values: Float64Array, width: number): Float64Array {
    return withGhosts(this.#scene.communicator, this.#border, values, width);
  }

  /** Nothing is known to change across a thickness of one cell, as in a 2D case or a nozzle of one row. */
  #flatten(): void {
    this.#forThinDirections((row, direction) => addSquare(this.thinness.subarray(9 * row), direction, 1));
    const flatten = (row: number, offset: Float64Array): void => {
      const [xx, , , xy, yy, , xz, yz, zz] = this.thinness.subarray(9 * row, 9 * row + 9);
      const whole = vectorAt(offset, 0);
      offset.set(subtract(whole, [dot([xx, xy, xz], whole), dot([xy, yy, yz], whole), dot([xz, yz, zz], whole)]));
    };
    this.forNeighbours((row, _, offset) => flatten(row, offset));
    this.pointRows.forEach((row, point) => flatten(row, this.pointOffsets.subarray(3 * point, 3 * point + 3)));
  }

  #forThinDirections(visit: (row: number, direction: Vector) => void): void {
    const { mesh } = this.#scene;
    const first = firstPatchFace(mesh);
    const rowOfFace = countingFrom(first, mesh.faceCount - first).map(
      (face) => this.#rowOf[Math.min(...mesh.faceCells.subarray(2 * face, 2 * face + 2).filter((cell) => cell >= 0))],
    );
    const rowAt = (face: number): number => rowOfFace[face - first];
    const faces = countingFrom(first, rowOfFace.length)
      .filter((face) => rowAt(face) >= 0)
      .sort((a, b) => rowAt(a) - rowAt(b));
    const { faceArea, faceCentre } = computeGeometry({
      ...copyNodes(mesh, faces),
      cellCount: 0,
      faceCount: faces.length,
      faceCells: new Int32Array(2 * faces.length).fill(-1),
    });
    const rows = faces.map(rowAt);
    const outward = (k: number): Vector => {
      const [area, left] = [vectorAt(faceArea, k), mesh.faceCells[2 * faces[k]]];
      return scale(area, (left < mesh.cellCount ? 1 : -1) / norm(area));
    };
    let found: Vector[] = [];
    rows.forEach((row, a) => {
      if (row !== rows[a - 1]) found = [];
      for (let b = a + 1; rows[b] === row; b++) {
        if (!(dot(outward(a), outward(b)) < opposedCosine)) continue;
        const whole = subtract(vectorAt(faceCentre, a), vectorAt(faceCentre, b));
        const across = found.reduce((rest, known) => subtract(rest, scale(known, dot(rest, known))), whole);
        // A side that is several faces gives its direction more than once.
        if (norm(across) < 0.7 * norm(whole)) continue;
        found.push(scale(across, 1 / norm(across)));
        visit(row, found.at(-1)!);
      }
    });
  }

  /**
   * Centres along a curved wall may leave a cell's plane by many times its thickness. So in the thin layers, the part of
   * an offset along the wall's normal becomes the change of wall distance.
   */
  #followWalls(centres: Float64Array, points: Float64Array): void {
    const { distancesToWalls } = this.#scene;
    const heights = this.withGhosts(distancesToWalls(centres), 1);
    const lengths = new Float64Array(this.rowCount);
    this.forNeighbours((row, _, offset) => (lengths[row] = Math.max(lengths[row], norm(vectorAt(offset, 0)))));
    const layered = countingFrom(0, this.rowCount).filter((row) => lengths[row] > leastStretch * heights[row]);

    // The wall's normal is the gradient of the distance, here from a short step along each axis.
    const stepOf = (row: number): number => 0.1 * heights[row];
    const stepped = new Float64Array(9 * layered.length).map((_, k) => {
      const row = layered[Math.floor(k / 9)];
      return centres[3 * row + (k % 3)] + ((k % 9) % 4 === 0 ? stepOf(row) : 0);
    });
    const [reached, normals] = [distancesToWalls(stepped), new Float64Array(3 * this.rowCount)];
    layered.forEach((row, k) =>
      normals.set(
        vectorAt(reached, k).map((height) => (height - heights[row]) / stepOf(row)),
        3 * row,
      ),
    );

    const excess = (row: number, offset: Float64Array, height: number): number =>
      height - heights[row] - dot(vectorAt(normals, row), vectorAt(offset, 0));
    const isLayered = new Uint8Array(this.rowCount);
    for (const row of layered) isLayered[row] = 1;
    this.forNeighbours((row, other, offset) => {
      if (isLayered[row] && Math.abs(excess(row, offset, heights[other])) > mostSlope * norm(vectorAt(offset, 0)))
        isLayered[row] = 0;
    });
    const raise = (row: number, offset: Float64Array, height: number): void => {
      if (!isLayered[row]) return;
      const lift = excess(row, offset, height);
      for (let axis = 0; axis < 3; axis++) offset[axis] += lift * normals[3 * row + axis];
    };
    this.forNeighbours((row, other, offset) => raise(row, offset, heights[other]));
    distancesToWalls(points).forEach((height, point) =>
      raise(this.pointRows[point], this.pointOffsets.subarray(3 * point, 3 * point + 3), height),
    );
  }
}
