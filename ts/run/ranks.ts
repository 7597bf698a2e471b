/** Starts the threads of this process's ranks, answers their questions, and ends them all when one fails. */
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { setTimeout } from 'node:timers/promises';
import { MessageChannel, type Worker } from 'node:worker_threads';
import { abortNetwork, createLocalNetwork, type LocalNetwork } from '../parallel/localRanks.js';
import { loadMpi } from '../parallel/mpiAddon.js';
import { SystemError } from '../support/errors.js';
import { keepModulesCompiled } from '../support/wasmModules.js';
import { startWorker } from '../support/workers.js';
import type { Launch } from './options.js';
import type { Addressed, Answer, Outcome, Question, RankData, RankMessage } from './protocol.js';
import { packFailure, unpackFailure } from './protocol.js';

export interface Listener {
  answer(question: Question, member: number): Promise<unknown>;
  hear(notices: readonly Addressed[]): void;
  /** This process has that rank in its MPI job. */
  join(rank: number): void;
}

const sharedCounts = (length = 1): Int32Array => new Int32Array(new SharedArrayBuffer(4 * length));

/** How long a process that has failed waits for the rest of its job to leave MPI. */
const partingMilliseconds = 3000;

export class Ranks {
  /** The first rank's, once every rank has finished; it rejects with the first failure. */
  readonly outcome: Promise<Outcome | undefined>;
  readonly #workers: { readonly worker: Worker; readonly exited: Promise<unknown> }[] = [];
  readonly #channels: MessageChannel[] = [];
  readonly #network?: LocalNetwork;
  readonly #stop = sharedCounts();
  readonly #edits: Int32Array;

  /** `count` is how many local ranks to start. Without it, the one thread joins an MPI job. */
  constructor(launch: Launch, meshes: readonly string[], listener: Listener, count?: number) {
    const { directory, ranks, resume, deadline, rankBytes, profile, extraction, isRehearsal, device } = launch;
    const orders = { meshes, directory, ranks, resume, deadline, rankBytes, profile, extraction, isRehearsal };
    this.#edits = sharedCounts(meshes.length);
    // Ranks that were not asked for share the threads that were.
    const threads = launch.threads && Math.max(1, Math.floor((launch.threads * ranks) / (count ?? ranks)));
    const network =
      count === undefined ? undefined : createLocalNetwork(count, count * (threads ?? 1) <= availableParallelism());
    this.#network = network;
    const outcomes = Array.from({ length: count ?? 1 }, (_, rank) =>
      this.#start({ orders, device, threads, local: network && { rank, network } }, listener),
    );
    this.outcome = Promise.all(outcomes).then(([first]) => first);
    keepModulesCompiled();
  }

  /** Asks the ranks to end after the present step. */
  stop(): void {
    Atomics.store(this.#stop, 0, 1);
  }

  announceEdit(member: number): void {
    Atomics.add(this.#edits, member, 1);
  }

  async close(): Promise<void> {
    if (this.#network) {
      abortNetwork(this.#network);
      await Promise.all(this.#workers.map(({ worker }) => worker.terminate()));
    } else await this.#leaveJob();
    for (const { port1 } of this.#channels) port1.close();
  }

  /** A thread inside MPI cannot be ended. The launcher ends the others once this process has gone. */
  async #leaveJob(): Promise<void> {
    const [{ worker, exited }] = this.#workers;
    const failed = await this.outcome.then(
      () => false,
      () => true,
    );
    const late = failed ? [setTimeout(partingMilliseconds, 'late', { ref: false })] : [];
    if ((await Promise.race([exited, ...late])) !== 'late') return;
    worker.unref();
    process.once('exit', (status) => loadMpi().quit(status));
  }

  #start(
    given: Pick<RankData, 'orders' | 'device' | 'threads' | 'local'>,
    listener: Listener,
  ): Promise<Outcome | undefined> {
    const channel = new MessageChannel();
    const answered = sharedCounts();
    const data: RankData = { ...given, stop: this.#stop, edits: this.#edits, answers: channel.port2, answered };
    const worker = startWorker('rankThread', data, [channel.port2]);
    this.#workers.push({ worker, exited: once(worker, 'exit').catch(() => undefined) });
    this.#channels.push(channel);

    const reply = (answer: Answer): void => {
      channel.port1.postMessage(answer);
      Atomics.store(answered, 0, 1);
      Atomics.notify(answered, 0);
    };
    return new Promise((resolve, reject) => {
      const receive = async (message: RankMessage): Promise<void> => {
        if (message.kind === 'finished') resolve(message.outcome);
        else if (message.kind === 'failed') reject(unpackFailure(message.failure));
        else if (message.kind === 'notices') listener.hear(message.notices);
        else if (message.kind === 'joined') listener.join(message.rank);
        else {
          const answer = listener.answer(message, message.member).then((value) => ({ value }));
          reply(await answer.catch((error: unknown) => ({ failure: packFailure(error) })));
        }
      };
      worker.on('message', (message: RankMessage) => void receive(message).catch(reject));
      worker.on('error', reject);
      worker.on('exit', () => reject(new SystemError('a rank ended before its work was done')));
    });
  }
}
