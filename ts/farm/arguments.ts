/** Checks what a caller gives, with the types of the control dictionary. */
import * as z from 'zod';
import { type Dictionary, isDictionary, showValue } from '../config/data.js';
import type { Note } from '../config/findings.js';
import { rulesOf } from '../config/schema/rules.js';
import { fold } from '../config/spelling.js';
import { InputError } from '../support/errors.js';

export interface Written {
  /** Absolute paths. */
  readonly files: readonly string[];
  readonly notes: readonly Note[];
}

export function checked<Value>(where: string, given: unknown, type: z.ZodType<Value>): Value {
  const parsed = z.safeParse(type, given);
  if (parsed.success) return parsed.data;
  const message = given === undefined ? 'this is required' : `${showValue(given)} will not do`;
  throw new InputError({ where, message, remedy: `Give ${rulesOf(type).expects}.` });
}

/** The value at a path of keys, however they are spelt. */
export function valueAt(value: unknown, ...path: string[]): unknown {
  return path.reduce(
    (within, name) => entriesOf(within).find(([key]) => fold(key) === fold(name))?.[1] ?? undefined,
    value,
  );
}

export const entriesOf = (value: unknown): [string, unknown][] => (isDictionary(value) ? Object.entries(value) : []);

export function without(dictionary: unknown, ...names: string[]): Dictionary {
  return Object.fromEntries(entriesOf(dictionary).filter(([key]) => !names.includes(fold(key))));
}
