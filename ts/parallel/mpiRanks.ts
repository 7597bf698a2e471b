/** Ranks that are the processes of an MPI job. */
import { deserialize, serialize } from 'node:v8';
import { bytesIn } from '../support/arrays.js';
import { messageOf, SystemError } from '../support/errors.js';
import type { Communicator, Message } from './communicator.js';
import { loadMpi, type Memory } from './mpiAddon.js';

const listenMilliseconds = 50;
/** How long a failed rank waits for rank 0 to take its failure up. */
const patienceMilliseconds = 15_000;

/** What a wait throws when another rank has failed. */
export class Alarm extends Error {
  constructor(readonly news: unknown) {
    super('another rank failed');
  }
}

export class MpiRank implements Communicator {
  readonly #mpi = loadMpi();
  readonly rank = this.#mpi.start();
  readonly size = this.#mpi.size();
  /** MPI reads and writes these, so they must outlive their transfers. */
  readonly #held: Uint8Array[] = [];

  post(sends: readonly Message[], receives: readonly Message[]): void {
    const hold = ({ data }: Message): Memory =>
      'address' in data ? [data.address, data.byteLength] : [this.#held[this.#held.push(bytesIn(data)) - 1]];
    this.#call(() => {
      for (const transfer of receives) this.#mpi.receive(transfer.rank, ...hold(transfer));
      for (const transfer of sends) this.#mpi.send(transfer.rank, ...hold(transfer));
      this.#mpi.progress(0);
    });
  }

  finish(): void {
    while (this.#call(() => this.#mpi.progress(listenMilliseconds)) === 0) {
      const alarm = this.#mpi.takeAlarm();
      if (alarm) throw new Alarm(deserialize(alarm));
    }
    this.#held.length = 0;
  }

  /**
   * Brings a failure to rank 0, which dismisses the others, so that the job has one message.
   * Says whether this rank is the one to give it.
   */
  spread(news: unknown, heard: boolean): boolean {
    if (this.rank === 0) {
      for (let other = 1; other < this.size; other++) this.#mpi.raiseAlarm(other, serialize(undefined));
      return true;
    }
    if (heard) return false;
    this.#mpi.raiseAlarm(0, serialize(news));
    const sleeper = new Int32Array(new SharedArrayBuffer(4));
    for (
      const began = performance.now();
      performance.now() - began < patienceMilliseconds;
      Atomics.wait(sleeper, 0, 0, 5)
    ) {
      if (this.#mpi.takeAlarm()) return false;
    }
    return true;
  }

  /** Collective. */
  close(): void {
    this.#mpi.end();
  }

  #call<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      throw new SystemError(`MPI failed on rank ${this.rank}: ${messageOf(error)}`);
    }
  }
}
