/** A rank's line to the supervising thread. */
import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import type { Note } from '../config/findings.js';
import type { Convention, Conventions, FunctionCaller, FunctionHandle } from '../config/userFunctions.js';
import {
  type Answer,
  type Notice,
  type Outcome,
  type Questions,
  type RankData,
  type RankMessage,
  unpackFailure,
} from './protocol.js';

/** Notices go in batches, because waking the supervisor takes a core from the solver. */
const batchMilliseconds = 200;

export class SupervisorLink implements FunctionCaller {
  readonly #port: MessagePort;
  readonly #data: RankData;
  readonly #rank: number;
  #notices: Notice[] = [];
  #lastProgress = 0;

  constructor(port: MessagePort, data: RankData, rank: number) {
    this.#port = port;
    this.#rank = rank;
    this.#data = data;
  }

  get stopRequested(): boolean {
    return Atomics.load(this.#data.stop, 0) !== 0;
  }

  get edits(): number {
    return Atomics.load(this.#data.edits, 0);
  }

  /** Every rank finds the same things to say, so only the first is heard. */
  tell(notice: Notice): void {
    if (this.#rank === 0) this.#notices.push(notice);
  }

  note(level: Note['level'], text: string): void {
    this.tell({ kind: 'note', note: { level, text } });
  }

  reached(cycle: number, stages: Outcome['stages']): void {
    if (performance.now() - this.#lastProgress < batchMilliseconds) return;
    this.#lastProgress = performance.now();
    this.tell({ kind: 'progress', cycle, stages });
    this.#flush();
  }

  /** Blocks. A supervisor that gives up ends this thread, so the wait cannot hang. */
  ask<Name extends keyof Questions>(kind: Name, input: Questions[Name]['input']): Questions[Name]['output'] {
    const { answered, answers } = this.#data;
    Atomics.store(answered, 0, 0);
    this.send({ kind, input } as RankMessage);
    while (Atomics.load(answered, 0) === 0) Atomics.wait(answered, 0, 0);
    const answer = receiveMessageOnPort(answers)!.message as Answer;
    if ('failure' in answer) throw unpackFailure(answer.failure);
    return answer.value;
  }

  call<C extends Convention>(
    handle: FunctionHandle,
    convention: C,
    input: Conventions[C]['input'],
  ): Conventions[C]['output'] {
    return this.ask('call', { handle, convention, input }) as Conventions[C]['output'];
  }

  send(message: RankMessage): void {
    this.#flush();
    this.#port.postMessage(message);
  }

  #flush(): void {
    if (this.#notices.length > 0)
      this.#port.postMessage({ kind: 'notices', notices: this.#notices } satisfies RankMessage);
    this.#notices = [];
  }
}
