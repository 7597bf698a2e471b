/** Bounds on a control file and its dictionary, far above any real case. python/zcfd/host/packing.py has the same. */
import { Foreign } from '../data.js';

export const mostFileBytes = 32 * 2 ** 20;

export const dictionaryLimits = {
  depth: 32,
  /** In any one dictionary. */
  keys: 10_000,
  /** In all, with a list that is used twice counted twice. */
  values: 2_000_000,
  /** Of a key or a value. */
  characters: 100_000,
} as const;

const { depth, keys, values, characters } = dictionaryLimits;

/** What stands for a value that is beyond them, in the message about its key. */
export const excesses = {
  loop: 'a value nested without end',
  depth: `a value nested more than ${depth} deep`,
  keys: `a dictionary of more than ${keys} keys`,
  values: `a value that holds more than ${values} others`,
  characters: `a text of more than ${characters} characters`,
} as const;

export function isExcess(value: unknown): boolean {
  return value instanceof Foreign && Object.values<string>(excesses).includes(value.description);
}
