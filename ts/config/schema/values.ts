/** The kinds of value that keys take. */
import * as z from 'zod';
import { decimal, ProgramFunction, showValue, toNumber } from '../data.js';
import { fold, listed } from '../spelling.js';
import { rulesOf, withRules } from './rules.js';

/** Also forgives the round-off of a count that the file worked out, such as 0.3 / 0.1. */
function toWhole(value: unknown): unknown {
  const number = toNumber(value);
  return typeof number === 'number' && Math.abs(number - Math.round(number)) < 1e-9 ? Math.round(number) : number;
}

export function numberWhere(expects: string, holds: (value: number) => boolean): z.ZodType<number, unknown> {
  return withRules(z.preprocess(toNumber, z.number().refine(holds)), { expects });
}

export function wholeFrom(least: number): z.ZodType<number, unknown> {
  return withRules(z.preprocess(toWhole, z.int().min(least)), { expects: `a whole number from ${least}` });
}

export const real = numberWhere('a number', () => true);
export const positive = numberWhere('a positive number', (value) => value > 0);
export const notNegative = numberWhere('a number from 0', (value) => value >= 0);
export const fraction = numberWhere('a number from 0 to 1', (value) => value >= 0 && value <= 1);
export const share = numberWhere('a number above 0, up to 1', (value) => value > 0 && value <= 1);
export const factors = withRules(z.tuple([positive, positive, positive]), { expects: 'three positive numbers' });
export const count = wholeFrom(1);
export const whole = wholeFrom(0);
export const flag = withRules(z.boolean(), { expects: 'True or False' });
export const name = withRules(z.string().trim().min(1), { expects: 'a name' });
export const names = withRules(z.array(name), { expects: 'a list of names' });
export const vector = withRules(z.tuple([real, real, real]), { expects: 'three numbers, [x, y, z]' });
export const table = withRules(z.array(z.tuple([real, real])).min(1), { expects: 'a list of pairs, [[x, y], ...]' });
export const box = withRules(
  z.tuple([vector, vector]).refine(([low, high]) => low.every((part, axis) => part <= high[axis])),
  { expects: 'the lowest corner and then the highest, [[x, y, z], [x, y, z]]' },
);
export const func = withRules(z.instanceof(ProgramFunction), { expects: 'a function' });

const wordedName = name.refine((text) => !decimal.test(text));
export const fileName = withRules(wordedName, { expects: 'the name of a file' });
export const zoneList = withRules(z.array(z.union([z.preprocess(toWhole, z.int()), wordedName])), {
  expects: 'a list of zone ids or names',
});

export function either<A extends z.ZodType, B extends z.ZodType>(first: A, second: B): z.ZodUnion<readonly [A, B]> {
  const { expects, choices } = rulesOf(first);
  return withRules(z.union([first, second]), { expects: `${expects}, or ${rulesOf(second).expects}`, choices });
}

/** How a value is compared with the names of a choice, some of which are numbers. */
export function asChoice(value: unknown): string | undefined {
  return typeof value === 'string' || typeof value === 'number' ? fold(String(toNumber(value))) : undefined;
}

/** One of several names, in any case, each standing for a value. */
export function choice<const Meaning>(meanings: Readonly<Record<string, Meaning>>): z.ZodType<Meaning, unknown> {
  const choices = Object.keys(meanings);
  const find = (value: unknown): string | undefined => choices.find((spelt) => fold(spelt) === asChoice(value));
  const type = z.preprocess(find, z.string()).transform((spelt) => meanings[spelt]);
  const shown = choices.map((spelt) => showValue(toNumber(spelt)));
  return withRules(type, { expects: listed(shown, 'or'), choices });
}
