/** Ranks that are threads of one process. Each ordered pair has a ring of doubles in one shared buffer. */
import { SystemError } from '../support/errors.js';
import type { Communicator, Transfer } from './communicator.js';

const ringDoubles = 1 << 13;
/** Counters stand a cache line apart. */
const counterStride = 16;
const spinsBeforeSleep = 2000;
const sleepMilliseconds = 100;

export interface LocalNetwork {
  readonly size: number;
  readonly counters: Int32Array;
  readonly rings: Float64Array;
}

// The counters are the abort flag, a doorbell for each rank, then the doubles written to and read from each ring.
const abortFlag = 0;

export function createLocalNetwork(size: number): LocalNetwork {
  return {
    size,
    counters: new Int32Array(new SharedArrayBuffer(4 * counterStride * (1 + size + 2 * size * size))),
    rings: new Float64Array(new SharedArrayBuffer(8 * ringDoubles * size * size)),
  };
}

/** Makes every wait on this network throw. */
export function abortNetwork({ counters }: LocalNetwork): void {
  Atomics.store(counters, abortFlag, 1);
}

export class LocalRank implements Communicator {
  readonly rank: number;
  readonly size: number;
  readonly #counters: Int32Array;
  readonly #rings: Float64Array;

  constructor({ size, counters, rings }: LocalNetwork, rank: number) {
    this.rank = rank;
    this.size = size;
    this.#counters = counters;
    this.#rings = rings;
  }

  exchange(sends: readonly Transfer[], receives: readonly Transfer[]): void {
    const sent = sends.map(() => 0);
    const received = receives.map(() => 0);
    let remaining = [...sends, ...receives].reduce((total, { data }) => total + data.length, 0);
    while (remaining > 0) {
      const rung = Atomics.load(this.#counters, this.#doorbell(this.rank));
      const before = remaining;
      sends.forEach((transfer, k) => {
        const moved = this.#move('send', transfer, sent[k]);
        sent[k] += moved;
        remaining -= moved;
      });
      receives.forEach((transfer, k) => {
        const moved = this.#move('receive', transfer, received[k]);
        received[k] += moved;
        remaining -= moved;
      });
      if (remaining === before) this.#awaitDoorbell(rung);
    }
  }

  /** Moves what the ring allows without wrapping or waiting, and gives the number of doubles. */
  #move(direction: 'send' | 'receive', { rank, data }: Transfer, done: number): number {
    const sending = direction === 'send';
    const ring = sending ? this.rank * this.size + rank : rank * this.size + this.rank;
    const writtenAt = counterStride * (1 + this.size + 2 * ring);
    const readAt = writtenAt + counterStride;
    const written = Atomics.load(this.#counters, writtenAt);
    const read = Atomics.load(this.#counters, readAt);
    const held = (written - read) | 0;
    const position = (sending ? written : read) & (ringDoubles - 1);
    const count = Math.min(data.length - done, sending ? ringDoubles - held : held, ringDoubles - position);
    if (count === 0) return 0;

    const start = ring * ringDoubles + position;
    if (sending) this.#rings.set(data.subarray(done, done + count), start);
    else data.set(this.#rings.subarray(start, start + count), done);
    Atomics.add(this.#counters, sending ? writtenAt : readAt, count);
    Atomics.add(this.#counters, this.#doorbell(rank), 1);
    Atomics.notify(this.#counters, this.#doorbell(rank));
    return count;
  }

  #doorbell(rank: number): number {
    return counterStride * (1 + rank);
  }

  #awaitDoorbell(rung: number): void {
    const doorbell = this.#doorbell(this.rank);
    for (let spin = 0; spin < spinsBeforeSleep; spin++) if (Atomics.load(this.#counters, doorbell) !== rung) return;
    Atomics.wait(this.#counters, doorbell, rung, sleepMilliseconds);
    if (Atomics.load(this.#counters, abortFlag)) throw new SystemError('another rank failed');
  }
}
