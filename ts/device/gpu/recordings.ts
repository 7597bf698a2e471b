/** Sequences of launches that are recorded once and replayed, with the host's steps between them. */
import type { Session } from './addon.js';

/** A recording's number, or something that the host does. */
type Step = number | (() => void);

/** Uses the session, and words its failures for the user. */
export type SessionCall = <Result>(action: (session: Session) => Result) => Result;

interface Sequence {
  readonly next: Map<unknown, Sequence>;
  runs: number;
  steps?: readonly Step[];
  /** The launches that were recorded, where replays are checked. */
  transcript?: string;
}

const blank = (): Sequence => ({ next: new Map(), runs: 0 });

/** Where replays are checked, one in this many is. It is odd, since many things alternate. */
const checkedEvery = 3;

export class Recordings {
  readonly #call: SessionCall;
  readonly #checks: boolean;
  readonly #byKey = blank();
  #busy = false;
  #steps?: Step[];
  #capturing = false;
  #transcript?: string[];

  /** With `checks`, work is often done again in place of its replay, to show that its key holds all that it should. */
  constructor(call: SessionCall, checks: boolean) {
    this.#call = call;
    this.#checks = checks;
  }

  /** The first run is a plain one, since it may allocate, and many sequences never come again. */
  repeat(key: readonly unknown[], work: () => void): void {
    if (this.#busy) return work();
    const sequence = this.#find(key);
    const run = sequence.runs++;
    this.#busy = true;
    try {
      if (run === 0) work();
      else if (!sequence.steps) this.#record(sequence, work);
      else if (this.#checks && run % checkedEvery === 0) this.#check(sequence, work);
      else for (const step of sequence.steps) this.#take(step);
    } finally {
      this.#busy = false;
      this.#steps = this.#transcript = undefined;
    }
  }

  between(action: () => void): void {
    this.#endCapture();
    const [steps, transcript] = [this.#steps, this.#transcript];
    steps?.push(action);
    transcript?.push('host');
    this.#steps = this.#transcript = undefined;
    action();
    [this.#steps, this.#transcript] = [steps, transcript];
  }

  beforeLaunch(describe: () => string): void {
    this.#transcript?.push(describe());
    if (!this.#steps || this.#capturing) return;
    this.#call((session) => session.beginRecording());
    this.#capturing = true;
  }

  /** Before anything that a replay would leave out. */
  forbid(what: string): void {
    if (this.#steps ?? this.#transcript) throw new Error(`repeated work may not ${what}`);
  }

  #find(key: readonly unknown[]): Sequence {
    return key.reduce<Sequence>(({ next }, part) => {
      if (!next.has(part)) next.set(part, blank());
      return next.get(part)!;
    }, this.#byKey);
  }

  #record(sequence: Sequence, work: () => void): void {
    const steps = (this.#steps = []);
    if (this.#checks) sequence.transcript = this.#transcribe(work);
    else work();
    this.#endCapture();
    sequence.steps = steps;
  }

  #check({ transcript }: Sequence, work: () => void): void {
    if (this.#transcribe(work) !== transcript) throw new Error('repeated work has changed, and its key has not');
  }

  #transcribe(work: () => void): string {
    const lines = (this.#transcript = []);
    work();
    return lines.join('\n');
  }

  /** What was captured has yet to run. */
  #endCapture(): void {
    if (!this.#capturing) return;
    this.#capturing = false;
    const recording = this.#call((session) => session.endRecording());
    this.#steps!.push(recording);
    this.#take(recording);
  }

  #take(step: Step): void {
    if (typeof step === 'number') this.#call((session) => session.replay(step));
    else step();
  }
}
