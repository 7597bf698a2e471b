/**
 * Any variable at points within known cells, to second order: the cell's value, and a gradient fitted to its neighbours'.
 * Where a line fits badly, as at a shock, the result is held within the range of the cells around.
 */
import { neverNegative, type VariableName } from '../config/variables.js';
import { pickRows } from '../support/arrays.js';
import { addSquare, determinant, solveEach } from '../support/leastSquares.js';
import type { Scene } from './observer.js';
import { CellSample } from './sample.js';
import { Stencil } from './stencil.js';
import { describeValues, evaluate } from './variableValues.js';

/** A cell whose neighbours span space less well than this, such as a tetrahedron in a corner, borrows theirs. */
const leastDeterminant = 0.1;
/** The share of the squared slopes to the neighbours that a line explains in smooth flow, away from extremes. */
const goodFit = 0.9;
/** What each cell sums over its neighbours, after the three right-hand sides. */
const [squares, least, most, sumsWidth] = [3, 4, 5, 6];

export class Interpolator {
  readonly #scene: Scene;
  readonly #stencil: Stencil;
  readonly #moments: Record<'own' | 'pooled', Float64Array>;

  /** Collective, as is all of it. `points` are in the solver's frame, each within its entry of `cells`. */
  constructor(scene: Scene, cells: Int32Array, points: Float64Array) {
    const stencil = new Stencil(scene, cells, points);
    this.#scene = scene;
    this.#stencil = stencil;
    const moments = stencil.thinness.slice();
    stencil.forNeighbours((row, _, offset, weight) => addSquare(moments.subarray(9 * row), offset, weight));
    this.#moments = { own: moments, pooled: this.#pooled(moments, 9, (a, b) => a + b) };
  }

  at(names: readonly VariableName[]): Float64Array[] {
    const sample = new CellSample(this.#scene, this.#stencil.selection);
    return names.map((name) => {
      const { components, type } = describeValues(name);
      const values = new Float64Array(evaluate(name, sample));
      if (type === 'Int32') return pickRows(values, this.#stencil.pointRows);
      const all = this.#stencil.withGhosts(values, components);
      const result = new Float64Array(components * this.#stencil.pointRows.length);
      for (let part = 0; part < components; part++)
        this.#interpolate(
          (row) => all[components * row + part],
          (point, value) => (result[components * point + part] = value),
        );
      return neverNegative.has(name) ? result.map((value) => Math.max(value, 0)) : result;
    });
  }

  #interpolate(valueAt: (row: number) => number, set: (point: number, value: number) => void): void {
    const sums = new Float64Array(sumsWidth * this.#stencil.rowCount).map((_, k) =>
      k % sumsWidth >= least ? valueAt(Math.floor(k / sumsWidth)) : 0,
    );
    this.#stencil.forNeighbours((row, other, offset, weight) => {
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
    this.#stencil.pointRows.forEach((row, point) => {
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
        (sum, slope, axis) => sum + slope * this.#stencil.pointOffsets[3 * point + axis],
        valueAt(row),
      );
      const isSmooth = explained >= goodFit * pooled[at + squares];
      set(point, isSmooth ? value : Math.min(Math.max(value, pooled[at + least]), pooled[at + most]));
    });
  }

  /** Each row joined with those of its neighbours. */
  #pooled(own: Float64Array, width: number, join: (a: number, b: number, column: number) => number): Float64Array {
    const [all, pooled] = [this.#stencil.withGhosts(own, width), own.slice()];
    this.#stencil.forNeighbours((row, other) => {
      for (let k = 0; k < width; k++)
        pooled[width * row + k] = join(pooled[width * row + k], all[width * other + k], k);
    });
    return pooled;
  }
}
