/**
 * Spreads point sources over the nodes of their elements, by projection in L2. It keeps their moments up to the order,
 * which are what radiates, however fine or coarse they are beside the elements.
 */
import { tabulate } from '../dg/reference/basis.js';
import { latticeOf } from '../dg/reference/lattice.js';
import type { Subcells } from '../dg/subcells.js';
import { innerProduct } from '../support/dense.js';
import { IdTable } from '../support/idTable.js';
import type { Vector } from '../support/vector.js';
import { waveWidth } from './samples.js';

export interface PointSource {
  /** Its place among the values that are projected. */
  readonly item: number;
  readonly cell: number;
  /** In that element's reference cell. */
  readonly point: Vector;
  readonly volume: number;
}

export class Projection {
  readonly rows: Int32Array;
  readonly #items: Int32Array;
  /** For each source: the place in `rows` of its element's first node, and its share in each. */
  readonly #firsts: Int32Array;
  readonly #shares: Float64Array[];

  /** `volumes` are the subcells'. */
  constructor({ layout }: Subcells, volumes: Float64Array, sources: readonly PointSource[]) {
    const [cells, rows, starts] = [new IdTable(), [] as number[], [] as number[]];
    const atNodes = new Map(
      layout.groups.map(({ element }) => [element, tabulate(element.space, element.basis.nodes).values]),
    );
    this.#items = Int32Array.from(sources, ({ item }) => item);
    this.#firsts = Int32Array.from(sources, ({ cell }) => {
      const [place, first] = [cells.placeOf(cell), layout.firstRow('nodes', cell)];
      if (place < starts.length) return starts[place];
      starts.push(rows.length);
      for (let node = 0; node < layout.groupOf(cell).nodes.rows; node++) rows.push(first + node * layout.tileRows);
      return starts[place];
    });
    this.rows = Int32Array.from(rows);
    // The modes are orthonormal, so the inverse of the mass matrix is a sum of their products.
    this.#shares = sources.map(({ cell, point, volume }, k) => {
      const { element } = layout.groupOf(cell);
      const [[modes], lattice] = [tabulate(element.space, [point]).values, latticeOf(element.space)];
      return Float64Array.from(atNodes.get(element)!, (own, node) => {
        const jacobian = volumes[rows[this.#firsts[k] + node]] / lattice.volumes[node];
        return (volume * innerProduct(own, modes)) / jacobian;
      });
    });
  }

  /** From a vector for each item, to a `Wave` with that as its velocity for each of the `rows`. */
  of(vectors: Float64Array): Float64Array {
    const waves = new Float64Array(waveWidth * this.rows.length);
    this.#shares.forEach((shares, k) => {
      const from = 3 * this.#items[k];
      for (let node = 0, at = waveWidth * this.#firsts[k]; node < shares.length; node++, at += waveWidth)
        for (let axis = 0; axis < 3; axis++) waves[at + axis] += shares[node] * vectors[from + axis];
    });
    return waves;
  }
}
