/** Starts the ranks' threads, answers their questions, and ends them all when one fails. */
import { MessageChannel, type Worker } from 'node:worker_threads';
import { abortNetwork, createLocalNetwork } from '../parallel/localRanks.js';
import { SystemError } from '../support/errors.js';
import { startWorker } from '../support/workers.js';
import type { Launch } from './options.js';
import type { Answer, Notice, Outcome, Question, RankData, RankMessage } from './protocol.js';
import { packFailure, unpackFailure } from './protocol.js';

export interface Listener {
  answer(question: Question): Promise<unknown>;
  hear(notices: readonly Notice[]): void;
}

const sharedFlag = (): Int32Array => new Int32Array(new SharedArrayBuffer(4));

export class Ranks {
  /** Rank 0's, once every rank has finished; it rejects with the first failure. */
  readonly outcome: Promise<Outcome>;
  readonly #workers: Worker[] = [];
  readonly #channels: MessageChannel[] = [];
  readonly #network;
  readonly #stop = sharedFlag();
  readonly #edits = sharedFlag();

  constructor(launch: Launch, meshPath: string, listener: Listener) {
    this.#network = createLocalNetwork(launch.ranks);
    const outcomes = Array.from({ length: launch.ranks }, (_, rank) => this.#start(launch, meshPath, rank, listener));
    this.outcome = Promise.all(outcomes).then(([first]) => first);
  }

  /** Asks the ranks to end after the present step. */
  stop(): void {
    Atomics.store(this.#stop, 0, 1);
  }

  announceEdit(): void {
    Atomics.add(this.#edits, 0, 1);
  }

  async close(): Promise<void> {
    abortNetwork(this.#network);
    await Promise.all(this.#workers.map((worker) => worker.terminate()));
    for (const { port1 } of this.#channels) port1.close();
  }

  #start({ directory, device, threads }: Launch, meshPath: string, rank: number, listener: Listener): Promise<Outcome> {
    const channel = new MessageChannel();
    const answered = sharedFlag();
    const shared = { network: this.#network, stop: this.#stop, edits: this.#edits, answers: channel.port2, answered };
    const data: RankData = { ...shared, rank, meshPath, directory, device, threads };
    const worker = startWorker(new URL('./rankThread.js', import.meta.url), data, [channel.port2]);
    this.#workers.push(worker);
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
        else {
          const answer = listener.answer(message).then((value) => ({ value }));
          reply(await answer.catch((error: unknown) => ({ failure: packFailure(error) })));
        }
      };
      worker.on('message', (message: RankMessage) => void receive(message).catch(reject));
      worker.on('error', reject);
      worker.on('exit', () => reject(new SystemError(`rank ${rank} ended before its work was done`)));
    });
  }
}
