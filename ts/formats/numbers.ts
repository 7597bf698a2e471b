/** Runs of numbers, for formats that hold the same ones as text or in binary. */
import { bulk } from '../support/memory.js';
import { type BinaryType, bytesOf } from './numberTypes.js';
import { Scanner } from './scanner.js';
import type { Bytes } from './bytes.js';

export interface Numbers {
  readonly scanner: Scanner;
  /** The fewest bytes that each can take. */
  readonly integerBytes: number;
  readonly realBytes: number;
  readonly integer: (what: string) => number;
  /** Always finite. */
  readonly real: (what: string) => number;
}

export interface BinaryForm {
  readonly littleEndian: boolean;
  readonly integer?: BinaryType;
  readonly real?: BinaryType;
}

export function textNumbers(scanner: Scanner, radix = 10): Numbers {
  return {
    scanner,
    integerBytes: 2,
    realBytes: 2,
    integer: (what) => (radix === 10 ? scanner.integer(what) : scanner.count(what, radix)),
    real: (what) => scanner.number(what),
  };
}

/** As Fortran's free format has them: commas may part them, and `3*1.5` is 1.5 three times. */
export function freeFormat(bytes: Bytes): Numbers & { hasMore(): boolean; skipRepeats(): number } {
  const scanner = new Scanner(bytes, { comments: '#!%', blanks: ',', punctuation: '*' });
  let [value, repeats] = [0, 0];
  const next =
    (read: (what: string) => number) =>
    (what: string): number => {
      if (repeats-- > 0) return value;
      value = read(what);
      if (!scanner.takesAtOnce('*')) return value;
      if (!Number.isInteger(value) || value < 1 || value > mostRepeats)
        throw scanner.fault(`a value cannot be repeated ${value} times`);
      repeats = value - 1;
      return (value = read(what));
    };
  const { integer, real } = textNumbers(scanner);
  return {
    ...textNumbers(scanner),
    integer: next(integer),
    real: next(real),
    hasMore: () => repeats > 0 || scanner.hasField(),
    skipRepeats() {
      const skipped = Math.max(repeats, 0);
      repeats = 0;
      return skipped;
    },
  };
}

const mostRepeats = 2 ** 24;

export function binaryNumbers(
  scanner: Scanner,
  { littleEndian, integer = 'int32', real = 'float64' }: BinaryForm,
): Numbers {
  return {
    scanner,
    integerBytes: bytesOf[integer],
    realBytes: bytesOf[real],
    integer: (what) => scanner.binary(integer, littleEndian, what),
    real(what) {
      const value = scanner.binary(real, littleEndian, what);
      if (!Number.isFinite(value)) throw scanner.fault(`${value} stands where ${what} should be`);
      return value;
    },
  };
}

/** `count` points of `dimensions` coordinates each, as three. */
export function readPoints(numbers: Numbers, count: number, dimensions = 3): Float64Array {
  const points = bulk(Float64Array, 3 * numbers.scanner.room(count, dimensions * numbers.realBytes, 'nodes'));
  for (let at = 0; at < points.length; at += 3)
    for (let axis = 0; axis < dimensions; axis++) points[at + axis] = numbers.real('a coordinate');
  return points;
}

/** The place from 0 of one of `count` things that the file numbers from `first`. */
export function placeOf(scanner: Scanner, value: number, first: number, count: number, thing: string): number {
  if (value >= first && value < first + count && Number.isInteger(value)) return value - first;
  throw scanner.fault(`there is no ${thing} ${value}: they run from ${first} to ${first + count - 1}`);
}

/** The highest of some numbers, for when the count of what they name may come later in the file. */
export class HighestNumber {
  value = -1;
  #place = 0;

  constructor(private readonly scanner: Scanner) {}

  note(value: number): number {
    if (value > this.value) [this.value, this.#place] = [value, this.scanner.place];
    return value;
  }

  check(last: number, thing: string): void {
    if (this.value > last)
      throw this.scanner.fault(`there is no ${thing} ${this.value}: the last is ${last}`, undefined, this.#place);
  }
}
