/** How ranks talk. Every call blocks, and every rank makes the collective ones in the same order. */
import { type Operation, operations } from '../device/device.js';
import { type Problem, problemsOf, throwIfAny } from '../support/errors.js';

export interface Transfer {
  readonly rank: number;
  readonly data: Float64Array;
}

export interface Communicator {
  readonly rank: number;
  readonly size: number;
  /** Sends and receives at once, at most one of each for a partner. Both ends know each length. */
  exchange(sends: readonly Transfer[], receives: readonly Transfer[]): void;
}

export const singleRank: Communicator = { rank: 0, size: 1, exchange: () => undefined };

function others({ rank, size }: Communicator): number[] {
  return Array.from({ length: size }, (_, other) => other).filter((other) => other !== rank);
}

/** Each rank's values, in rank order. `lengths` may be left out when they are all the same. */
function share(communicator: Communicator, values: Float64Array, lengths?: readonly number[]): Float64Array[] {
  const parts = Array.from({ length: communicator.size }, (_, rank) =>
    rank === communicator.rank ? values : new Float64Array(lengths?.[rank] ?? values.length),
  );
  const partners = others(communicator);
  communicator.exchange(
    partners.map((rank) => ({ rank, data: values })),
    partners.map((rank) => ({ rank, data: parts[rank] })),
  );
  return parts;
}

function shareLengths(communicator: Communicator, values: Float64Array): number[] {
  return share(communicator, Float64Array.of(values.length)).map(([length]) => length);
}

/** Joins in rank order, so that every rank gets the same bits. */
export function allReduce(communicator: Communicator, operation: Operation, values: ArrayLike<number>): Float64Array {
  const own = Float64Array.from(values);
  if (communicator.size === 1) return own;
  const { join } = operations[operation];
  return share(communicator, own).reduce((total, part) => total.map((value, k) => join(value, part[k])));
}

/** Gives every rank the values of all, which may differ in length. */
export function allGather(communicator: Communicator, values: Float64Array): Float64Array[] {
  return share(communicator, values, shareLengths(communicator, values));
}

/** Gives rank 0 the values of all, and the others nothing. */
export function gather(communicator: Communicator, values: Float64Array): Float64Array[] {
  const lengths = shareLengths(communicator, values);
  if (communicator.rank > 0) {
    communicator.exchange([{ rank: 0, data: values }], []);
    return [];
  }
  const receives = others(communicator).map((rank) => ({ rank, data: new Float64Array(lengths[rank]) }));
  communicator.exchange([], receives);
  return [values, ...receives.map(({ data }) => data)];
}

/** Gives every rank the JSON data of all, in rank order. */
export function allGatherData<Data>(communicator: Communicator, data: Data): Data[] {
  if (communicator.size === 1) return [data];
  return allGather(communicator, Float64Array.from(Buffer.from(JSON.stringify(data)))).map(
    (bytes) => JSON.parse(Buffer.from(Uint8Array.from(bytes)).toString()) as Data,
  );
}

/** Runs `compute` on rank 0 alone. Every rank gets its result, which must be JSON data, or its `InputError`. */
export function onFirstRank<Result>(communicator: Communicator, compute: () => Result): Result {
  const own: { result?: Result; problems: readonly Problem[] } = { problems: [] };
  if (communicator.rank === 0) own.problems = problemsOf(() => (own.result = compute()));
  const [{ result, problems }] = allGatherData(communicator, own);
  throwIfAny(problems);
  return result as Result;
}

export function barrier(communicator: Communicator): void {
  allReduce(communicator, 'sum', [0]);
}
