/** Ranks that are threads of one process. Each ordered pair has a ring of bytes in one shared buffer. */
import { bytesIn } from '../support/arrays.js';
import { SystemError } from '../support/errors.js';
import type { Communicator, Message } from './communicator.js';

/** Counters stand a cache line apart. */
const counterStride = 16;
const spinsBeforeSleep = 20000;
const sleepMilliseconds = 100;

export interface LocalNetwork {
  readonly size: number;
  /** Whether every rank has a core of its own, and so may spin while it waits. */
  readonly spins: boolean;
  readonly counters: Int32Array;
  readonly rings: Uint8Array;
}

// The counters are the abort flag, a doorbell for each rank, then the bytes written to and read from each ring.
const abortFlag = 0;

export function createLocalNetwork(size: number, spins: boolean): LocalNetwork {
  // A ring that holds a whole halo lets its sender go on working.
  const ringBytes = 2 ** Math.max(13, 23 - 2 * Math.ceil(Math.log2(size)));
  return {
    size,
    spins,
    counters: new Int32Array(new SharedArrayBuffer(4 * counterStride * (1 + size + 2 * size * size))),
    rings: new Uint8Array(new SharedArrayBuffer(size === 1 ? 0 : ringBytes * size * size)),
  };
}

/** Makes every wait on this network throw. */
export function abortNetwork({ counters }: LocalNetwork): void {
  Atomics.store(counters, abortFlag, 1);
}

interface Pending {
  readonly sending: boolean;
  readonly partner: number;
  readonly ring: number;
  /** What is yet to move. */
  bytes: Uint8Array;
}

export class LocalRank implements Communicator {
  readonly rank: number;
  readonly size: number;
  readonly #network: LocalNetwork;
  readonly #ringBytes: number;
  #pending: Pending[] = [];

  constructor(network: LocalNetwork, rank: number) {
    this.rank = rank;
    this.size = network.size;
    this.#network = network;
    this.#ringBytes = network.rings.length / network.size ** 2;
  }

  post(sends: readonly Message[], receives: readonly Message[]): void {
    const queue = (sending: boolean, { rank: partner, data }: Message): void => {
      if ('address' in data) throw new TypeError("local ranks cannot read a device's memory");
      const ring = sending ? this.rank * this.size + partner : partner * this.size + this.rank;
      this.#pending.push({ sending, partner, ring, bytes: bytesIn(data) });
    };
    for (const transfer of sends) queue(true, transfer);
    for (const transfer of receives) queue(false, transfer);
    this.#advance();
  }

  finish(): void {
    const { counters, spins } = this.#network;
    const doorbell = this.#doorbell(this.rank);
    while (this.#pending.length > 0) {
      const rung = Atomics.load(counters, doorbell);
      this.#advance();
      if (this.#pending.length === 0) return;
      for (let spin = 0; spins && spin < spinsBeforeSleep && Atomics.load(counters, doorbell) === rung;) spin++;
      Atomics.wait(counters, doorbell, rung, sleepMilliseconds);
      if (Atomics.load(counters, abortFlag)) throw new SystemError('another rank failed');
    }
  }

  /** A transfer waits for those before it on its ring. */
  #advance(): void {
    const blocked = new Set<number>();
    this.#pending = this.#pending.filter((transfer) => {
      if (blocked.has(transfer.ring)) return true;
      while (transfer.bytes.length > 0 && this.#move(transfer));
      if (transfer.bytes.length > 0) blocked.add(transfer.ring);
      return transfer.bytes.length > 0;
    });
  }

  /** Moves what the ring allows without wrapping or waiting, and says whether that was anything. */
  #move(transfer: Pending): boolean {
    const { counters, rings } = this.#network;
    const { sending, partner, ring, bytes } = transfer;
    const capacity = this.#ringBytes;
    const writtenAt = counterStride * (1 + this.size + 2 * ring);
    const readAt = writtenAt + counterStride;
    const written = Atomics.load(counters, writtenAt);
    const read = Atomics.load(counters, readAt);
    const held = (written - read) | 0;
    const position = (sending ? written : read) & (capacity - 1);
    const count = Math.min(bytes.length, sending ? capacity - held : held, capacity - position);
    if (count === 0) return false;

    const start = ring * capacity + position;
    if (sending) rings.set(bytes.subarray(0, count), start);
    else bytes.set(rings.subarray(start, start + count));
    transfer.bytes = bytes.subarray(count);
    Atomics.add(counters, sending ? writtenAt : readAt, count);
    Atomics.add(counters, this.#doorbell(partner), 1);
    Atomics.notify(counters, this.#doorbell(partner));
    return true;
  }

  #doorbell(rank: number): number {
    return counterStride * (1 + rank);
  }
}
