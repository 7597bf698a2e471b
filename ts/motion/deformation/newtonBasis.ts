/**
 * Cholesky's factor of a kernel's matrix, built one chosen point at a time. Its columns are the Newton basis of Müller
 * and Schaback (2009). A point that the chosen ones already determine is never taken, so a wide radius does no harm.
 */
import { countingFrom } from '../../support/arrays.js';

export interface Kernel {
  readonly diagonal: Float64Array;
  column(point: number): Float64Array;
}

/** The least pivot, as a share of the greatest. Below it, round-off in the sums would near a wall cell's height. */
const leastPivot = 1e-11;

export class NewtonBasis {
  /** The chosen points, and then the rest. The columns' rows are in this order. */
  readonly #order: Int32Array;
  readonly #columns: Float64Array[] = [];
  readonly #pivots: Float64Array;
  readonly #floor: number;

  constructor(private readonly kernel: Kernel) {
    this.#pivots = kernel.diagonal.slice();
    this.#order = countingFrom(0, this.#pivots.length);
    this.#floor = leastPivot * this.#pivots.reduce((a, b) => Math.max(a, b), 0);
  }

  get chosen(): Int32Array {
    return this.#order.subarray(0, this.#columns.length);
  }

  /** Takes the point of greatest merit, by default the one that is least determined. False if none is left. */
  extend(merit = (point: number): number => this.#pivots[point]): boolean {
    const [order, columns, next] = [this.#order, this.#columns, this.#columns.length];
    let [best, most] = [-1, 0];
    for (let row = next; row < order.length; row++) {
      const value = this.#pivots[order[row]] > this.#floor ? merit(order[row]) : 0;
      if (value > most) [best, most] = [row, value];
    }
    if (best < 0) return false;
    for (const rows of [order, ...columns]) [rows[next], rows[best]] = [rows[best], rows[next]];

    const entries = this.kernel.column(order[next]);
    const column = new Float64Array(order.length);
    for (let row = next; row < order.length; row++) column[row] = entries[order[row]];
    eliminate(column, columns, next);
    const root = Math.sqrt(this.#pivots[order[next]]);
    column[next] = root;
    for (let row = next + 1; row < order.length; row++) this.#pivots[order[row]] -= (column[row] /= root) ** 2;
    columns.push(column);
    return true;
  }

  /** One step of forward substitution: the chosen point gets its coefficient, and later ones the error that is left. */
  absorb(step: number, vectors: Float64Array): void {
    const [order, column] = [this.#order, this.#columns[step]];
    for (let axis = 0; axis < 3; axis++) {
      const coefficient = (vectors[3 * order[step] + axis] /= column[step]);
      for (let row = step + 1; row < order.length; row++) vectors[3 * order[row] + axis] -= coefficient * column[row];
    }
  }

  /** The kernel's weight at each chosen point, from vectors that have been through every step. */
  weights(absorbed: Float64Array): Float64Array {
    const count = this.#columns.length;
    const weights = new Float64Array(3 * count);
    for (let step = count - 1; step >= 0; step--) {
      const column = this.#columns[step];
      for (let axis = 0; axis < 3; axis++) {
        let rest = absorbed[3 * this.#order[step] + axis];
        for (let row = step + 1; row < count; row++) rest -= column[row] * weights[3 * row + axis];
        weights[3 * step + axis] = rest / column[step];
      }
    }
    return weights;
  }
}

/** Takes the earlier columns from a new one, four at a time, since this is nearly all the work. */
function eliminate(column: Float64Array, earlier: readonly Float64Array[], pivot: number): void {
  let k = 0;
  for (; k + 4 <= earlier.length; k += 4) {
    const [a, b, c, d] = earlier.slice(k, k + 4);
    const [p, q, r, s] = [a[pivot], b[pivot], c[pivot], d[pivot]];
    for (let row = pivot; row < column.length; row++) column[row] -= p * a[row] + q * b[row] + r * c[row] + s * d[row];
  }
  for (const a of earlier.slice(k)) for (let row = pivot; row < column.length; row++) column[row] -= a[pivot] * a[row];
}
