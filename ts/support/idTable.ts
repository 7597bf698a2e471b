import { GrowingArray } from './growingArray.js';
import { bulk } from './memory.js';

/** Numbers ids from 0 in the order in which they are first met. It is a hash table in flat arrays. */
export class IdTable {
  readonly #ids = new GrowingArray(Int32Array);
  /** One more than an id's place, or 0. */
  #slots: Int32Array = new Int32Array(64);

  get ids(): Int32Array {
    return this.#ids.finish();
  }

  placeOf(id: number): number {
    const slot = this.#slotOf(id);
    if (this.#slots[slot] > 0) return this.#slots[slot] - 1;
    this.#ids.push(id);
    const count = (this.#slots[slot] = this.#ids.length);
    if (2 * count > this.#slots.length) {
      this.#slots = bulk(Int32Array, 4 * this.#slots.length);
      this.ids.forEach((each, place) => (this.#slots[this.#slotOf(each)] = place + 1));
    }
    return count - 1;
  }

  placesOf(ids: Int32Array): Int32Array {
    const places = bulk(Int32Array, ids.length);
    for (let k = 0; k < ids.length; k++) places[k] = this.placeOf(ids[k]);
    return places;
  }

  #slotOf(id: number): number {
    const slots = this.#slots;
    const ids = this.#ids.values;
    // Runs of eight ids stay together, since meshes mostly number neighbours alike.
    let slot = ((Math.imul(id >> 3, 0x9e3779b1) >>> Math.clz32(slots.length - 1)) + (id & 7)) & (slots.length - 1);
    while (slots[slot] > 0 && ids[slots[slot] - 1] !== id) slot = (slot + 1) & (slots.length - 1);
    return slot;
  }
}
