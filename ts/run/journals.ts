/** The journals of a run's cases, which share one screen. What concerns them all is shown once, and is in every log. */
import type { Note } from '../config/findings.js';
import { stageLine } from '../output/logLines.js';
import { Journal, noteLine, type Screen } from './journal.js';
import type { Addressed, Outcome } from './protocol.js';

export class Journals {
  #screen?: Screen;
  #cases: readonly Journal[] = [];
  /** An override file runs before the cases are known, and before MPI has said which process speaks. */
  readonly #waiting: { lines: string[]; notes: Note[] } = { lines: [], notes: [] };
  #isOpen = false;

  constructor(screen?: Screen) {
    this.#screen = screen;
  }

  /** Whether any file has changed. */
  get begun(): boolean {
    return this.#cases.some(({ begun }) => begun);
  }

  get rows(): Record<string, number>[][] {
    return this.#cases.map(({ rows }) => rows);
  }

  /** Gives a journal for each case. */
  divide(names: readonly (string | undefined)[]): readonly Journal[] {
    const screen = this.#screen;
    this.#cases = names.map(
      (name, member) => new Journal(screen && names.length > 1 ? labelled(screen, name!, member === 0) : screen),
    );
    if (this.#isOpen) this.#handOver();
    return this.#cases;
  }

  /** The screen shows nothing until it has this first line. */
  open(heading: string): void {
    this.#isOpen = true;
    this.#waiting.lines.unshift(heading);
    this.#screen?.say(this.#waiting.lines);
    this.#handOver();
  }

  /** For a process that is not the first of its MPI job. */
  mute(): void {
    this.#screen = undefined;
    for (const journal of this.#cases) journal.mute();
  }

  /** What JavaScript prints from now on is the whole run's. */
  overhear(): void {
    this.#screen?.overhear((line) => this.say(line));
  }

  say(...lines: string[]): void {
    this.#waiting.lines.push(...lines);
    if (!this.#isOpen) return;
    this.#screen?.say(lines);
    this.#handOver();
  }

  note(note: Note): void {
    this.#waiting.notes.push(note);
    this.say(noteLine(note));
  }

  hear(notices: readonly Addressed[]): void {
    for (const heard of notices) {
      if (heard.member === undefined) this.note(heard.note);
      else this.#cases[heard.member].hear(heard.notice);
    }
    for (const journal of this.#cases) journal.flush();
  }

  finish(outcome: Outcome): void {
    if (!this.begun) return;
    const { stages, cells, residuals } = outcome;
    const nanoseconds = (1e9 * stages.solving.seconds) / (cells * residuals);
    this.#screen?.end();
    this.say(
      ...Object.entries(stages).map(([stage, time]) => stageLine(stage, time)),
      ...(stages.solving.seconds > 0
        ? [`Speed: ${nanoseconds.toFixed(1)} ns per cell per residual (${residuals} residuals of ${cells} cells)`]
        : []),
    );
    for (const journal of this.#cases) journal.finish(outcome);
  }

  fail(error: unknown): void {
    this.#screen?.end();
    for (const journal of this.#cases) journal.fail(error);
  }

  #handOver(): void {
    if (this.#cases.length === 0) return;
    const [lines, notes] = [this.#waiting.lines.splice(0), this.#waiting.notes.splice(0)];
    for (const journal of this.#cases) {
      journal.record(lines);
      for (const note of notes) journal.pin(note);
    }
  }
}

/** One case's share of the screen. The cases march together, so the one that `leads` starts the progress bar for all. */
function labelled(screen: Screen, name: string, leads: boolean): Screen {
  const label = (lines: readonly string[]): string[] =>
    lines.flatMap((text) => text.split('\n')).map((line) => `[${name}] ${line}`);
  return {
    ...screen,
    say: (lines) => screen.say(label(lines)),
    report: (lines, row, columns) => screen.report(label(lines), row, columns, name),
    begin: (firstCycle, lastCycle) => leads && screen.begin(firstCycle, lastCycle),
  };
}
