import { bulk } from './memory.js';

/** The indices 0 to keys.length - 1, by rising key and otherwise in order. Keys lie in [0, keyCount). */
export function sortByKey(keys: Int32Array, keyCount: number): { order: Int32Array; starts: Int32Array } {
  const starts = bulk(Int32Array, keyCount + 1);
  for (let index = 0; index < keys.length; index++) starts[keys[index] + 1]++;
  for (let key = 0; key < keyCount; key++) starts[key + 1] += starts[key];
  const order = bulk(Int32Array, keys.length);
  const next = bulk(Int32Array, keyCount);
  next.set(starts.subarray(0, keyCount));
  for (let index = 0; index < keys.length; index++) order[next[keys[index]]++] = index;
  return { order, starts };
}
