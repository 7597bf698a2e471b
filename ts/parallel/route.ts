/** Sends each of a rank's items to a rank of its choice, and brings answers back. All of it is collective. */
import { likeArray, type Numbers, pickRows } from '../support/arrays.js';
import { sortByKey } from '../support/sorting.js';
import { type Communicator, exchange, stretches } from './communicator.js';

export class Route {
  /** How many items come from each rank. They arrive in the order of the ranks, and then in each rank's own. */
  readonly arrivals: Float64Array;
  readonly #departures: Float64Array;
  readonly #communicator: Communicator;
  readonly #order: Int32Array;

  constructor(communicator: Communicator, destinations: Int32Array) {
    const { order, starts } = sortByKey(destinations, communicator.size);
    const ones = new Uint8Array(communicator.size).fill(1);
    this.#communicator = communicator;
    this.#order = order;
    this.#departures = Float64Array.from(ones, (_, rank) => starts[rank + 1] - starts[rank]);
    this.arrivals = new Float64Array(communicator.size);
    exchange(communicator, stretches(this.#departures, ones), stretches(this.arrivals, ones));
  }

  /** From a row for each item to a row for each arrival. */
  forward<Values extends Numbers>(values: Values, width = 1): Values {
    return this.#carry(pickRows(values, this.#order, width), width, this.#departures, this.arrivals);
  }

  /** From a row for each arrival to a row for each item. */
  back<Values extends Numbers>(answers: Values, width = 1): Values {
    const sorted = this.#carry(answers, width, this.arrivals, this.#departures);
    const values = likeArray(answers, sorted.length);
    const order = this.#order;
    for (let place = 0, from = 0; place < order.length; place++) {
      for (let to = order[place] * width, end = to + width; to < end; to++) values[to] = sorted[from++];
    }
    return values;
  }

  #carry<Values extends Numbers>(values: Values, width: number, leaving: Float64Array, coming: Float64Array): Values {
    if (this.#communicator.size === 1) return values;
    const arrived = likeArray(values, width * coming.reduce((a, b) => a + b));
    const lengths = (counts: Float64Array): Float64Array => counts.map((count) => count * width);
    exchange(this.#communicator, stretches(values, lengths(leaving)), stretches(arrived, lengths(coming)));
    return arrived;
  }
}
