/** The area vectors of an element at its nodes and face points, such that a uniform stream has no divergence. */
import { type Dense, denseOf, product, solve, transposed } from '../support/dense.js';
import { placeWidth } from './mapping.js';
import type { Element } from './reference/element.js';
import { type SparseRows, sparseOf } from './sparse.js';

/** For each point of `places`: the area vector across each of the three axes, and then the Jacobian. */
export const crossingWidth = 10;

export function crossingsAt(places: Float64Array): Float64Array {
  const crossings = new Float64Array((crossingWidth * places.length) / placeWidth);
  for (let from = 3, to = 0; to < crossings.length; from += placeWidth, to += crossingWidth) {
    for (let axis = 0; axis < 3; axis++) {
      const a = from + 3 * ((axis + 1) % 3);
      const b = from + 3 * ((axis + 2) % 3);
      crossings[to + 3 * axis] = places[a + 1] * places[b + 2] - places[a + 2] * places[b + 1];
      crossings[to + 3 * axis + 1] = places[a + 2] * places[b] - places[a] * places[b + 2];
      crossings[to + 3 * axis + 2] = places[a] * places[b + 1] - places[a + 1] * places[b];
    }
    crossings[to + 9] =
      places[from] * crossings[to] + places[from + 1] * crossings[to + 1] + places[from + 2] * crossings[to + 2];
  }
  return crossings;
}

/** Adds to a vector `weight` times what an area vector of the reference cell becomes at one of some crossings. */
export function addArea(
  sum: Float64Array,
  item: number,
  area: ArrayLike<number>,
  crossings: Float64Array,
  point: number,
  weight = 1,
): void {
  for (let k = 0, at = crossingWidth * point; k < 3; k++, at++)
    sum[3 * item + k] += weight * (area[0] * crossings[at] + area[1] * crossings[at + 3] + area[2] * crossings[at + 6]);
}

/** Of the largest term in a divergence. */
const roundOff = 3e-14;

export class Divergence {
  readonly #element: Element;
  readonly #interior: readonly SparseRows[];
  readonly #lift: SparseRows;
  #squares?: readonly Dense[];

  constructor(element: Element) {
    this.#element = element;
    this.#interior = element.interior.map(sparseOf);
    this.#lift = sparseOf(element.lift);
  }

  /** At each node, from `inside(node, axis)` and from what leaves through each face point. */
  of(inside: (node: number, axis: number) => number, leaving: (point: number) => number): Float64Array {
    const sums = new Float64Array(this.#element.nodeCount);
    const addRows = ({ first, columns, weights }: SparseRows, value: (column: number) => number): void => {
      for (let node = 0; node < sums.length; node++)
        for (let at = first[node]; at < first[node + 1]; at++) sums[node] += weights[at] * value(columns[at]);
    };
    this.#interior.forEach((rows, axis) => addRows(rows, (node) => inside(node, axis)));
    addRows(this.#lift, leaving);
    return sums;
  }

  /**
   * Changes the nodes' `crossings` as little as will close the element against its face points' outward `areas` (Crean et
   * al., 2018). Each axis changes in proportion to its own size, which spares the small areas of a thin cell.
   */
  close(crossings: Float64Array, areas: Float64Array): void {
    const { interior, nodeCount, basis } = this.#element;
    const sizes = interior.map((_, axis) => Math.hypot(...crossings.subarray(3 * axis, 3 * axis + 3)));
    const largest = Math.max(...sizes);
    const reach = this.#lift.weights.reduce((most, weight) => Math.max(most, Math.abs(weight)), 0) / nodeCount;
    let matrix: Dense | undefined;
    for (let round = 0; round < 3; round++) {
      const defects = [0, 1, 2].map((k) =>
        this.of(
          (node, axis) => crossings[crossingWidth * node + 3 * axis + k],
          (point) => areas[3 * point + k],
        ),
      );
      if (defects.every((part) => part.every((defect) => Math.abs(defect) < roundOff * reach * largest))) return;
      const squares = (this.#squares ??= interior.map((part) => product(part, transposed(part))));
      const shares = sizes.map((size) => Math.max((size / largest) ** 2, 1e-12));
      // No change at the nodes alters the element's total, and the first term stands in for that missing rank.
      const { integrals } = basis;
      matrix ??= denseOf(nodeCount, nodeCount, (a, b) =>
        squares.reduce(
          (sum, square, axis) => sum + shares[axis] * square[a][b],
          integrals[a] * integrals[b] * nodeCount ** 2,
        ),
      );
      const multipliers = solve(matrix, transposed(defects));
      this.#interior.forEach(({ first, columns, weights }, axis) => {
        for (let node = 0; node < nodeCount; node++)
          for (let at = first[node]; at < first[node + 1]; at++)
            for (let k = 0; k < 3; k++)
              crossings[crossingWidth * columns[at] + 3 * axis + k] -=
                shares[axis] * weights[at] * multipliers[node][k];
      });
    }
  }
}
