/** Helpers for flat arrays the size of a mesh. */
import { type ArrayKind, bulk } from './memory.js';

export type Numbers = Float64Array | Float32Array | Int32Array | Uint32Array | Uint8Array;

/** Zeros, of the kind that `model` is. */
export function likeArray<Values extends Numbers>(model: Values, length: number): Values {
  return bulk(model.constructor as ArrayKind<Values>, length);
}

/** The chosen rows of `values`, each `width` long. */
export function pickRows<Values extends Numbers>(values: Values, rows: ArrayLike<number>, width = 1): Values {
  const picked = likeArray(values, rows.length * width);
  const places = rows instanceof Int32Array ? rows : Int32Array.from(rows);
  // A loop that meets more than four kinds of array is several times slower, so indices have their own.
  if (width === 1 && values instanceof Int32Array) {
    for (let row = 0; row < places.length; row++) picked[row] = values[places[row]];
    return picked;
  }
  const [source, target] = [values, picked].map((each) =>
    each instanceof Uint32Array ? new Int32Array(each.buffer, each.byteOffset, each.length) : each,
  );
  for (let row = 0, to = 0; row < places.length; row++) {
    for (let from = places[row] * width, end = from + width; from < end; from++) target[to++] = source[from];
  }
  return picked;
}

/** `first`, `first + 1`, and so on. */
export function countingFrom(first: number, length: number): Int32Array {
  const values = bulk(Int32Array, length);
  for (let k = 0; k < length; k++) values[k] = first + k;
  return values;
}

export function bytesIn({ buffer, byteOffset, byteLength }: Numbers): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** The chosen ones of some lists, where list k has `items` from `start[k]` up to `start[k + 1]`. */
export function pickLists(
  start: Uint32Array,
  items: Int32Array,
  chosen: Int32Array,
): { start: Uint32Array; items: Int32Array } {
  const newStart = bulk(Uint32Array, chosen.length + 1);
  chosen.forEach((old, list) => (newStart[list + 1] = newStart[list] + start[old + 1] - start[old]));
  const picked = bulk(Int32Array, newStart[chosen.length]);
  for (let list = 0, to = 0; list < chosen.length; list++) {
    for (let from = start[chosen[list]]; to < newStart[list + 1];) picked[to++] = items[from++];
  }
  return { start: newStart, items: picked };
}

export function roundUp(count: number, multiple: number): number {
  return Math.ceil(count / multiple) * multiple;
}

/** The first, if it is the only one. */
export function concatenated<Values extends Numbers>(parts: readonly Values[]): Values {
  if (parts.length === 1) return parts[0];
  const whole = likeArray(
    parts[0],
    parts.reduce((length, part) => length + part.length, 0),
  );
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}

/** Those below `count` for which `holds` does. It is several times quicker than a typed array's `filter`. */
export function indicesWhere(count: number, holds: (index: number) => boolean): Int32Array {
  const found = bulk(Int32Array, count);
  let length = 0;
  for (let index = 0; index < count; index++) if (holds(index)) found[length++] = index;
  return found.subarray(0, length);
}
