/** How ranks talk. Every rank makes the collective calls in the same order. */
import { deserialize, serialize } from 'node:v8';
import { type DeviceBytes, type Operation, operations } from '../device/device.js';
import { likeArray, type Numbers } from '../support/arrays.js';
import { type Problem, problemsOf, throwIfAny } from '../support/errors.js';

export interface Transfer {
  readonly rank: number;
  readonly data: Numbers;
}

/** Only MPI takes a device's memory. */
export interface Message {
  readonly rank: number;
  readonly data: Numbers | DeviceBytes;
}

export interface Communicator {
  readonly rank: number;
  readonly size: number;
  /** Starts transfers with other ranks. Both ends know each length, and those between two ranks keep their order. */
  post(sends: readonly Message[], receives: readonly Message[]): void;
  /** Waits for all that were posted. Until then their arrays must be left alone. */
  finish(): void;
}

const nothing = (): void => undefined;

export const singleRank: Communicator = { rank: 0, size: 1, post: nothing, finish: nothing };

/** A rank may also send to itself. */
export function exchange(communicator: Communicator, sends: readonly Transfer[], receives: readonly Transfer[]): void {
  const isOwn = ({ rank }: Transfer): boolean => rank === communicator.rank;
  const travels = (transfer: Transfer): boolean => !isOwn(transfer) && transfer.data.length > 0;
  communicator.post(sends.filter(travels), receives.filter(travels));
  const kept = sends.filter(isOwn);
  receives.filter(isOwn).forEach(({ data }, k) => data.set(kept[k].data));
  communicator.finish();
}

/** By recursive doubling. Partners join the same two numbers, so that every rank gets the same bits. */
export function allReduce(communicator: Communicator, operation: Operation, values: ArrayLike<number>): Float64Array {
  const { rank, size } = communicator;
  const total = Float64Array.from(values);
  if (size === 1) return total;
  const { join } = operations[operation];
  const theirs = new Float64Array(total.length);
  const joinFrom = (partner: number, sends: readonly Transfer[]): void => {
    exchange(communicator, sends, [{ rank: partner, data: theirs }]);
    for (let k = 0; k < total.length; k++) total[k] = join(total[k], theirs[k]);
  };

  const paired = 2 ** Math.floor(Math.log2(size));
  if (rank >= paired) {
    exchange(communicator, [{ rank: rank - paired, data: total }], [{ rank: rank - paired, data: theirs }]);
    return theirs;
  }
  if (rank + paired < size) joinFrom(rank + paired, []);
  for (let bit = 1; bit < paired; bit *= 2) joinFrom(rank ^ bit, [{ rank: rank ^ bit, data: total }]);
  if (rank + paired < size) exchange(communicator, [{ rank: rank + paired, data: total }], []);
  return total;
}

export function barrier(communicator: Communicator): void {
  allReduce(communicator, 'sum', [0]);
}

/** One number from each rank. */
export function eachRanks(communicator: Communicator, value: number): Float64Array {
  const values = new Float64Array(communicator.size);
  values[communicator.rank] = value;
  return allReduce(communicator, 'sum', values);
}

/** The sum of `count` over the ranks before this one, and over all. */
export function runningTotal(communicator: Communicator, count: number): { before: number; total: number } {
  const counts = eachRanks(communicator, count);
  const sum = (values: Float64Array): number => values.reduce((a, b) => a + b, 0);
  return { before: sum(counts.subarray(0, communicator.rank)), total: sum(counts) };
}

/** Each rank's stretch of `values`, when those have these lengths. */
export function stretches(values: Numbers, lengths: ArrayLike<number>): Transfer[] {
  let at = 0;
  return Array.from(lengths, (length, rank) => ({ rank, data: values.subarray(at, (at += length)) }));
}

/** Gives rank 0 the values of all, one after another, and the others nothing. */
export function gather<Values extends Numbers>(communicator: Communicator, values: Values): Values {
  if (communicator.size === 1) return values;
  const lengths = eachRanks(communicator, values.length).subarray(0, communicator.rank === 0 ? undefined : 0);
  const all = likeArray(
    values,
    lengths.reduce((a, b) => a + b, 0),
  );
  exchange(communicator, [{ rank: 0, data: values }], stretches(all, lengths));
  return all;
}

/** The reverse: each rank gets the next `length` of rank 0's values. */
export function scatter<Values extends Numbers>(communicator: Communicator, values: Values, length: number): Values {
  const lengths = eachRanks(communicator, length);
  const own = likeArray(values, length);
  exchange(communicator, communicator.rank === 0 ? stretches(values, lengths) : [], [{ rank: 0, data: own }]);
  return own;
}

/** Gives every rank rank 0's values, down a tree. */
export function broadcast<Values extends Numbers>(communicator: Communicator, values: Values): Values {
  const { rank, size } = communicator;
  const [length] = allReduce(communicator, 'sum', [rank === 0 ? values.length : 0]);
  const data = rank === 0 ? values : likeArray(values, length);
  for (let bit = 1; bit < size; bit *= 2) {
    if (rank >= bit && rank < 2 * bit) exchange(communicator, [], [{ rank: rank - bit, data }]);
    else if (rank < bit && rank + bit < size) exchange(communicator, [{ rank: rank + bit, data }], []);
  }
  return data;
}

/** Gives every rank the values of all, one after another. */
export function allGather<Values extends Numbers>(communicator: Communicator, values: Values): Values {
  return broadcast(communicator, gather(communicator, values));
}

const bytesOf = (data: unknown): Uint8Array => new Uint8Array(serialize(data));

/** Gives every rank the plain data of all, in rank order. */
export function allGatherData<Data>(communicator: Communicator, data: Data): Data[] {
  if (communicator.size === 1) return [data];
  const own = bytesOf(data);
  const parts = stretches(allGather(communicator, own), eachRanks(communicator, own.length));
  return parts.map((part) => deserialize(part.data) as Data);
}

/** Runs `action`, which must not be collective, on every rank. They all throw the first one's `InputError`, if any has one. */
export function failTogether(communicator: Communicator, action: () => void): void {
  const own = problemsOf(action);
  if (allReduce(communicator, 'sum', [own.length])[0] > 0)
    throwIfAny(allGatherData(communicator, own).find((problems) => problems.length > 0)!);
}

/** Runs `compute` on rank 0 alone. Every rank gets its result, which must be plain data, or its `InputError`. */
export function onFirstRank<Result>(communicator: Communicator, compute: () => Result): Result {
  if (communicator.size === 1) return compute();
  const own: { result?: Result; problems: readonly Problem[] } = { problems: [] };
  if (communicator.rank === 0) own.problems = problemsOf(() => (own.result = compute()));
  const { result, problems } = deserialize(broadcast(communicator, bytesOf(own))) as typeof own;
  throwIfAny(problems);
  return result as Result;
}
