import type { Communicator, Message } from './communicator.js';

export type Traffic = Record<'messages' | 'bytes' | 'waits' | 'seconds', number>;

/** Counts what a rank sends, and how long it waits. */
export class Meter implements Communicator {
  readonly rank: number;
  readonly size: number;
  readonly #inner: Communicator;
  #traffic = { messages: 0, bytes: 0, waits: 0, seconds: 0 };

  constructor(inner: Communicator) {
    this.rank = inner.rank;
    this.size = inner.size;
    this.#inner = inner;
  }

  post(sends: readonly Message[], receives: readonly Message[]): void {
    this.#traffic.messages += sends.length;
    for (const { data } of sends) this.#traffic.bytes += data.byteLength;
    this.#inner.post(sends, receives);
  }

  finish(): void {
    const began = performance.now();
    this.#inner.finish();
    this.#traffic.waits++;
    this.#traffic.seconds += (performance.now() - began) / 1000;
  }

  /** The counts since the last call. */
  read(): Traffic {
    const traffic = this.#traffic;
    this.#traffic = { messages: 0, bytes: 0, waits: 0, seconds: 0 };
    return traffic;
  }
}
