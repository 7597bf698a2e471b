/** Rows that are numbered across all ranks, of which each rank holds one equal run: its slab. */
import { type Numbers, pickRows } from '../support/arrays.js';
import { bulk } from '../support/memory.js';
import type { Communicator } from './communicator.js';
import { Route } from './route.js';

export type Ids = Int32Array | Uint32Array;

export class Slabs {
  readonly begin: number;
  readonly end: number;
  readonly #rowsEach: number;

  constructor(
    readonly communicator: Communicator,
    readonly total: number,
  ) {
    this.#rowsEach = Math.ceil(total / communicator.size);
    this.begin = Math.min(total, communicator.rank * this.#rowsEach);
    this.end = Math.min(total, this.begin + this.#rowsEach);
  }

  get count(): number {
    return this.end - this.begin;
  }

  /** Collective. The way to the ranks that hold `ids`, and the place in this rank's slab of each that arrives. */
  routeTo(ids: Ids): { route: Route; places: Int32Array } {
    const holders = bulk(Int32Array, ids.length);
    const places = bulk(Int32Array, ids.length);
    for (let k = 0; k < ids.length; k++) {
      holders[k] = Math.floor(ids[k] / this.#rowsEach);
      places[k] = ids[k] - holders[k] * this.#rowsEach;
    }
    const route = new Route(this.communicator, holders);
    return { route, places: route.forward(places) };
  }

  /** Collective. Gives a collective function that finds the rows `ids` of an array, from this rank's slab of it. */
  reader(ids: Ids): <Values extends Numbers>(slab: Values, width?: number) => Values {
    const { route, places } = this.routeTo(ids);
    return (slab, width = 1) => route.back(pickRows(slab, places, width), width);
  }
}
