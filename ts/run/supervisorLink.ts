/** A rank's line to the supervising thread. */
import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import type { Note } from '../config/findings.js';
import type { Convention, Conventions, FunctionCaller, FunctionHandle } from '../config/userFunctions.js';
import {
  type Addressed,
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

/** The line as one case of the run uses it. Functions and edits are those of its own control file. */
export interface CaseLink extends FunctionCaller {
  readonly stopRequested: boolean;
  /** How many have been accepted. */
  readonly edits: number;
  tell(notice: Notice): void;
  note(level: Note['level'], text: string): void;
  reached(cycle: number, stages: Outcome['stages']): void;
  /** Blocks. A supervisor that gives up ends this thread, so the wait cannot hang. */
  ask<Name extends keyof Questions>(kind: Name, input: Questions[Name]['input']): Questions[Name]['output'];
}

export class SupervisorLink {
  readonly #port: MessagePort;
  readonly #data: RankData;
  readonly #rank: number;
  readonly #cases: readonly CaseLink[];
  #notices: Addressed[] = [];

  constructor(port: MessagePort, data: RankData, rank: number) {
    this.#port = port;
    this.#rank = rank;
    this.#data = data;
    this.#cases = data.orders.meshes.map((_, member) => this.#linkCase(member));
  }

  forCase(member: number): CaseLink {
    return this.#cases[member];
  }

  /** About the whole run: it is shown once, and goes to every case's log. */
  note(level: Note['level'], text: string): void {
    this.#tell({ note: { level, text } });
  }

  send(message: RankMessage): void {
    this.#flush();
    this.#port.postMessage(message);
  }

  #linkCase(member: number): CaseLink {
    const { stop, edits } = this.#data;
    let lastProgress = 0;
    const link: CaseLink = {
      get stopRequested() {
        return Atomics.load(stop, 0) !== 0;
      },
      get edits() {
        return Atomics.load(edits, member);
      },
      tell: (notice) => this.#tell({ member, notice }),
      note: (level, text) => link.tell({ kind: 'note', note: { level, text } }),
      reached: (cycle, stages) => {
        if (performance.now() - lastProgress < batchMilliseconds) return;
        lastProgress = performance.now();
        link.tell({ kind: 'progress', cycle, stages });
        this.#flush();
      },
      ask: (kind, input) => this.#ask({ kind, input, member } as RankMessage),
      call: <C extends Convention>(handle: FunctionHandle, convention: C, input: Conventions[C]['input']) =>
        link.ask('call', { handle, convention, input }) as Conventions[C]['output'],
    };
    return link;
  }

  /** Every rank finds the same things to say, so only the first is heard. */
  #tell(notice: Addressed): void {
    if (this.#rank === 0) this.#notices.push(notice);
  }

  #ask(question: RankMessage): unknown {
    const { answered, answers } = this.#data;
    Atomics.store(answered, 0, 0);
    this.send(question);
    while (Atomics.load(answered, 0) === 0) Atomics.wait(answered, 0, 0);
    const answer = receiveMessageOnPort(answers)!.message as Answer;
    if ('failure' in answer) throw unpackFailure(answer.failure);
    return answer.value;
  }

  #flush(): void {
    if (this.#notices.length > 0)
      this.#port.postMessage({ kind: 'notices', notices: this.#notices } satisfies RankMessage);
    this.#notices = [];
  }
}
