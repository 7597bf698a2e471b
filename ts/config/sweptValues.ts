/** The `--define` of a sweep that has many values: ranges such as `-2:12:2`, and single values, parted by commas. */
import { InputError } from '../support/errors.js';
import { parseValue, splitDefinition } from './definitions.js';
import { toNumber } from './data.js';
import { listed, quoted } from './spelling.js';

export interface Swept {
  readonly variable: string;
  readonly values: readonly unknown[];
}

const mostValues = 10_000;
const example = 'Write --define alpha=-2:12:2 for start:stop:step, or --define alpha=0,4,6.';
/** A comma inside brackets or quotes is part of a value. */
const item = /(?:"(?:\\.|[^"\\])*"|\[(?:[^[\]]|\[[^[\]]*\])*\]|[^,])+/g;

export function findSwept(given: readonly string[] = []): Swept {
  const texts = new Map(given.map(splitDefinition));
  const swept = [...texts].filter(([, text]) => text.match(item)?.[0] !== text || isRange(text));
  if (swept.length !== 1) {
    const names = swept.map(([name]) => quoted(name));
    throw new InputError(
      swept.length === 0
        ? { where: '--define', message: 'no range or list of values is given', remedy: example }
        : {
            where: '--define',
            message: `${listed(names, 'and')} each have a range or list, but a sweep varies one`,
            remedy: 'Run a sweep for each value of the others, each with its own --name.',
          },
    );
  }
  const [[variable, text]] = swept;
  const refuse = (message: string): never => {
    throw new InputError({ where: `--define ${variable}`, message, remedy: example });
  };
  return { variable, values: expandList(text, refuse) };
}

export function expandList(text: string, refuse: (message: string) => never): unknown[] {
  const items = (text.match(item) ?? ['']).map((each) => each.trim());
  if (items.includes('')) refuse(`'${text}' has an empty value`);
  return items.flatMap((each) => (isRange(each) ? expand(each, refuse) : [parseValue(each)]));
}

function isRange(text: string): boolean {
  return /^[-+.\d][^:]*:/.test(text) && typeof toNumber(text.split(':')[0]) === 'number';
}

function expand(range: string, refuse: (message: string) => never): number[] {
  const numbers = range.split(':').map(toNumber);
  if (numbers.length !== 3 || !numbers.every(Number.isFinite))
    refuse(`'${range}' is not three numbers, start:stop:step`);
  const [start, stop, step] = numbers as number[];
  const steps = Math.floor((stop - start) / step + 1e-9);
  if (step === 0 || steps < 0) refuse(`steps of ${step} do not lead from ${start} to ${stop}`);
  if (steps >= mostValues) refuse(`'${range}' has more than ${mostValues} values`);
  // Round-off would otherwise show in the names of files.
  const places = 13 - Math.ceil(Math.log10(Math.max(Math.abs(start), Math.abs(stop), Math.abs(step))));
  const tidy = (value: number): number => Number(value.toFixed(Math.min(Math.max(places, 0), 100))) + 0;
  return Array.from({ length: steps + 1 }, (_, k) => tidy(start + k * step));
}
