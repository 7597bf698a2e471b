/** A heap of vertices by gain. Among equals the latest comes first, so that a search stays where it has begun. */
import { bulk } from '../../support/memory.js';

export class GainQueue {
  length = 0;
  readonly #vertices: Int32Array;
  readonly #keys: Float64Array;
  /** One more than a vertex's place, or 0. */
  readonly #places: Int32Array;
  #clock = 0;

  constructor(vertices: number) {
    this.#vertices = bulk(Int32Array, vertices);
    this.#keys = bulk(Float64Array, vertices);
    this.#places = bulk(Int32Array, vertices);
  }

  /** Adds a vertex, or changes its gain, which is a whole number. */
  set(vertex: number, gain: number): void {
    const place = this.#places[vertex] > 0 ? this.#places[vertex] - 1 : this.length++;
    this.#settle(place, vertex, gain + 1e-9 * ++this.#clock);
  }

  pop(): number {
    const top = this.#vertices[0];
    this.#places[top] = 0;
    if (--this.length > 0) this.#settle(0, this.#vertices[this.length], this.#keys[this.length]);
    return top;
  }

  clear(): void {
    while (this.length > 0) this.#places[this.#vertices[--this.length]] = 0;
    this.#clock = 0;
  }

  #settle(from: number, vertex: number, key: number): void {
    const keys = this.#keys;
    let place = from;
    while (place > 0 && keys[(place - 1) >> 1] < key) place = this.#fill(place, (place - 1) >> 1);
    for (let child = 2 * place + 1; child < this.length; child = 2 * place + 1) {
      if (child + 1 < this.length && keys[child + 1] > keys[child]) child++;
      if (keys[child] <= key) break;
      place = this.#fill(place, child);
    }
    keys[place] = key;
    this.#places[(this.#vertices[place] = vertex)] = place + 1;
  }

  /** Moves an item into a hole, and gives the hole that it leaves. */
  #fill(hole: number, item: number): number {
    this.#keys[hole] = this.#keys[item];
    this.#places[(this.#vertices[hole] = this.#vertices[item])] = hole + 1;
    return item;
  }
}
