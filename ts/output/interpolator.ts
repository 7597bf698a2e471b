/**
 * Any variable at points within known cells, to second order: the cell's value, and a gradient fitted to its neighbours'.
 * Where a line fits badly, as at a shock, the result is held within the range of the cells around.
 */
import type { VariableName } from '../config/variables.js';
import type { CellSelection } from '../fv/flowReader.js';
import { type Border, firstPatchFace } from '../mesh/localMesh.js';
import { withGhosts } from '../parallel/hostGhosts.js';
import { pickRows } from '../support/arrays.js';
import { GrowingArray } from '../support/growingArray.js';
import { addSquare, determinant, solveEach } from '../support/leastSquares.js';
import type { Scene } from './observer.js';
import { CellSample } from './sample.js';
import { describeValues, evaluate } from './variableValues.js';

/** A cell whose neighbours span space less well than this, such as a tetrahedron in a corner, borrows theirs. */
const leastDeterminant = 0.1;
/** The share of the squared slopes to the neighbours that a line explains in smooth flow, away from extremes. */
const goodFit = 0.9;
/** What each cell sums over its neighbours, after the three right-hand sides. */
const [squares, least, most, sumsWidth] = [3, 4, 5, 6];

export class Interpolator {
  readonly #scene: Scene;
  /** The owned cells that take part. Rows count them, and then the ghosts. */
  readonly #selection: CellSelection;
  readonly #border: Border;
  /** The two rows of each face that takes part. */
  readonly #pairs: Int32Array;
  readonly #centres: Float64Array;
  readonly #moments: Record<'own' | 'pooled', Float64Array>;
  readonly #rows: Int32Array;
  readonly #points: Float64Array;

  /** Collective, as is all of it. `points` are in the solver's frame, each within its entry of `cells`. */
  constructor(scene: Scene, cells: Int32Array, points: Float64Array) {
    const { mesh, flow } = scene;
    const { cellCount, faceCells, sentCells } = mesh;
    // Periodic neighbours are left out, since a variable may not be the same beyond the boundary.
    const sides = faceCells.subarray(0, 2 * firstPatchFace(mesh));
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
    this.#pairs = chooseNeighbours().map((cell) => (cell < cellCount ? rowOf[cell] : chosen.length + cell - cellCount));

    this.#scene = scene;
    this.#selection = flow.selectCells(chosen.finish());
    this.#border = { ...mesh, sentCells: pickRows(rowOf, sentCells) };
    this.#rows = pickRows(rowOf, cells);
    this.#points = points;
    this.#centres = this.#withGhosts(this.#selection.read('centre'), 3);
    const moments = new Float64Array(9 * chosen.length);
    const normal = flow.planeNormal;
    for (let row = 0; normal && row < chosen.length; row++) addSquare(moments.subarray(9 * row), normal, 1);
    this.#forNeighbours((row, _, offset, weight) => addSquare(moments.subarray(9 * row), offset, weight));
    this.#moments = { own: moments, pooled: this.#pooled(moments, 9, (a, b) => a + b) };
  }

  at(names: readonly VariableName[]): Float64Array[] {
    const sample = new CellSample(this.#scene, this.#selection);
    return names.map((name) => {
      const { components, type } = describeValues(name);
      const values = new Float64Array(evaluate(name, sample));
      if (type === 'Int32') return pickRows(values, this.#rows);
      const all = this.#withGhosts(values, components);
      const result = new Float64Array(components * this.#rows.length);
      for (let part = 0; part < components; part++)
        this.#interpolate(
          (row) => all[components * row + part],
          (point, value) => (result[components * point + part] = value),
        );
      return result;
    });
  }

  #interpolate(valueAt: (row: number) => number, set: (point: number, value: number) => void): void {
    const sums = new Float64Array(sumsWidth * this.#selection.cells.length).map((_, k) =>
      k % sumsWidth >= least ? valueAt(Math.floor(k / sumsWidth)) : 0,
    );
    this.#forNeighbours((row, other, offset, weight) => {
      const [at, value] = [sumsWidth * row, valueAt(other)];
      const change = value - valueAt(row);
      for (let axis = 0; axis < 3; axis++) sums[at + axis] += weight * change * offset[axis];
      sums[at + squares] += weight * change * change;
      sums[at + least] = Math.min(sums[at + least], value);
      sums[at + most] = Math.max(sums[at + most], value);
    });
    const pooled = this.#pooled(sums, sumsWidth, (a, b, k) =>
      k === least ? Math.min(a, b) : k === most ? Math.max(a, b) : a + b,
    );

    const gradient = new Float64Array(3);
    this.#rows.forEach((row, point) => {
      const at = sumsWidth * row;
      const fit = (moments: Float64Array, from: Float64Array): void => {
        for (let axis = 0; axis < 3; axis++) gradient[axis] = from[at + axis];
        solveEach(moments, gradient);
      };
      fit(this.#moments.pooled.subarray(9 * row), pooled);
      const explained = gradient.reduce((sum, slope, axis) => sum + slope * pooled[at + axis], 0);
      const own = this.#moments.own.subarray(9 * row);
      if (determinant(own) > leastDeterminant) fit(own, sums);
      const value = gradient.reduce(
        (sum, slope, axis) => sum + slope * (this.#points[3 * point + axis] - this.#centres[3 * row + axis]),
        valueAt(row),
      );
      const isSmooth = explained >= goodFit * pooled[at + squares];
      set(point, isSmooth ? value : Math.min(Math.max(value, pooled[at + least]), pooled[at + most]));
    });
  }

  #forNeighbours(visit: (row: number, other: number, offset: Float64Array, weight: number) => void): void {
    const [pairs, centres, offset] = [this.#pairs, this.#centres, new Float64Array(3)];
    for (let side = 0; side < pairs.length; side++) {
      const [row, other] = [pairs[side], pairs[side ^ 1]];
      if (row >= this.#selection.cells.length) continue;
      for (let axis = 0; axis < 3; axis++) offset[axis] = centres[3 * other + axis] - centres[3 * row + axis];
      visit(row, other, offset, 1 / (offset[0] ** 2 + offset[1] ** 2 + offset[2] ** 2 || Infinity));
    }
  }

  /** Each row joined with those of its neighbours. */
  #pooled(own: Float64Array, width: number, join: (a: number, b: number, column: number) => number): Float64Array {
    const [all, pooled] = [this.#withGhosts(own, width), own.slice()];
    this.#forNeighbours((row, other) => {
      for (let k = 0; k < width; k++)
        pooled[width * row + k] = join(pooled[width * row + k], all[width * other + k], k);
    });
    return pooled;
  }

  #withGhosts(values: Float64Array, width: number): Float64Array {
    return withGhosts(this.#scene.communicator, this.#border, values, width);
  }
}
