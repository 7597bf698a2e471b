/** Copies a JavaScript value into the terms of data.ts. */
import { Foreign, isDictionary, type ProgramFunction, showValue } from '../data.js';
import { dictionaryLimits as limits, excesses } from './limits.js';

export type UserFunction = (...values: unknown[]) => unknown;

class TooLarge extends Error {}

/** `keep` gives each function its handle. */
export function toData(whole: unknown, keep: (f: UserFunction) => ProgramFunction): unknown {
  const parents: object[] = [];
  let left: number = limits.values;
  const spend = (count: number): void => {
    if ((left -= count) < 0) throw new TooLarge();
  };

  const convert = (value: unknown): unknown => {
    if (typeof value === 'function') return keep(value as UserFunction);
    if (typeof value === 'bigint') return Number(value);
    if (typeof value === 'string' && value.length > limits.characters) return new Foreign(excesses.characters);
    if (typeof value !== 'object' || value === null) return value;
    if (parents.includes(value)) return new Foreign(excesses.loop);
    if (parents.length >= limits.depth) return new Foreign(excesses.depth);
    parents.push(value);
    const copy = convertParts(value);
    parents.pop();
    return copy;
  };

  const convertParts = (value: object): unknown => {
    if (Array.isArray(value) || ArrayBuffer.isView(value)) {
      const items = value as ArrayLike<unknown>;
      spend(items.length);
      return Array.from(items, convert);
    }
    if (!(value instanceof Map) && !isDictionary(value)) return new Foreign(showValue(value));
    const entries: [unknown, unknown][] = value instanceof Map ? [...value] : Object.entries(value);
    spend(entries.length);
    if (entries.length > limits.keys) return new Foreign(excesses.keys);
    if (entries.some(([key]) => String(key).length > limits.characters)) return new Foreign(excesses.characters);
    return Object.fromEntries(
      entries.flatMap(([key, item]) => (item === undefined ? [] : [[String(key), convert(item)]])),
    );
  };

  try {
    return convert(whole);
  } catch (error) {
    if (error instanceof TooLarge) return new Foreign(excesses.values);
    throw error;
  }
}
