/** What a case says: on the screen, in `<case>.log`, in its status file and on its page. It also keeps the report's rows. */
import { rmSync } from 'node:fs';
import type { Note } from '../config/findings.js';
import type { CaseFiles } from '../output/caseFiles.js';
import { cycleLines, type ReportRow } from '../output/logLines.js';
import { type Plan, RunPage } from '../output/page/runPage.js';
import type { Column } from '../output/reportColumns.js';
import { type RunIdentity, type RunState, writeStatus } from '../output/status.js';
import { messageOf } from '../support/errors.js';
import { GrowingFile, replaceText } from '../support/files.js';
import type { Notice, Outcome } from './protocol.js';

/** Where a person watches a run. The library has none. */
export interface Screen {
  say(lines: readonly string[]): void;
  begin(firstCycle: number, lastCycle: number): void;
  /** A report's lines, which a terminal may condense. `owner` names the case, in a run of several. */
  report(lines: readonly string[], row: ReportRow, columns: readonly Column[], owner?: string): void;
  /** The run is now to end at another cycle. */
  replan(lastCycle: number): void;
  reach(cycle: number): void;
  end(): void;
  /** Takes over what a JavaScript control file prints, so that the log has it too. */
  overhear(onPrint: (line: string) => void): void;
}

export function noteLine({ level, text }: Note): string {
  return level === 'warning' ? `Warning: ${text}` : text;
}

export class Journal {
  /** Kept only when there is no screen: a command's long run would otherwise grow without end. */
  readonly rows: Record<string, number>[] = [];
  #screen?: Screen;
  #columns: readonly Column[] = [];
  #latest?: ReportRow;
  /** Lines wait here until set-up is through, so that bad input leaves the last log as it was. */
  #unwritten: string[] = [];
  #page?: RunPage;
  /** Those made before there is a page. */
  readonly #earlyNotes: Note[] = [];
  #run?: { readonly files: CaseFiles; readonly identity: RunIdentity; readonly log: GrowingFile };

  constructor(screen?: Screen) {
    this.#screen = screen;
  }

  get begun(): boolean {
    return this.#run !== undefined;
  }

  /** For a process that is not the first of its MPI job. */
  mute(): void {
    this.#screen = undefined;
  }

  /** What JavaScript prints from now on is this case's. */
  overhear(): void {
    this.#screen?.overhear((line) => this.say(line));
  }

  say(...lines: string[]): void {
    this.#screen?.say(lines);
    this.record(lines);
  }

  /** For the log alone. */
  record(lines: readonly string[]): void {
    this.#unwritten.push(...lines);
  }

  note(note: Note): void {
    this.say(noteLine(note));
    this.pin(note);
  }

  /** For the page alone. */
  pin(note: Note): void {
    if (this.begun) this.#page?.note(note);
    else this.#earlyNotes.push(note);
  }

  /** The dictionary that the run follows, as JSON. */
  recordSettings(dictionary: string): void {
    replaceText(this.#run!.files.parameters, dictionary);
    if (this.#page) this.#page.settings = dictionary;
  }

  /** A restart adds to the log; a fresh run replaces it. */
  begin(files: CaseFiles, identity: RunIdentity, plan: Plan, hasPage: boolean): void {
    const { columns, firstCycle, lastCycle, continues } = plan;
    this.#columns = columns;
    this.#run = { files, identity, log: new GrowingFile(files.log, continues ? undefined : '') };
    writeStatus(files.status, identity, 'running');
    this.flush();
    // An earlier run's would pass for this one's.
    if (!hasPage) rmSync(files.page, { force: true });
    else this.#page = new RunPage(files, identity, plan, (text) => this.note({ level: 'warning', text }));
    for (const note of this.#earlyNotes) this.#page?.note(note);
    this.#screen?.begin(firstCycle, lastCycle);
  }

  /** The log has it after the next `flush`. */
  hear(notice: Notice): void {
    if (notice.kind === 'note') this.note(notice.note);
    else if (notice.kind === 'row') this.#addRow(notice.row);
    else if (notice.kind === 'picture') this.#page?.show(notice.picture);
    else if (notice.kind === 'progress') {
      this.#screen?.reach(notice.cycle);
      this.#page?.reach(notice.cycle, notice.stages);
    } else {
      this.#screen?.replan(notice.lastCycle);
      if (this.#page) this.#page.lastCycle = notice.lastCycle;
    }
  }

  flush(): void {
    if (!this.#run || this.#unwritten.length === 0) return;
    this.#run.log.append(`${this.#unwritten.splice(0).join('\n')}\n`);
  }

  finish({ state, cycle, divergence, stages }: Outcome): void {
    if (!this.begun) return;
    this.#page?.reach(cycle, stages);
    this.say(
      ...(this.#page ? [`Report page: ${this.#run!.files.page}`] : []),
      `Run ${state} at cycle ${cycle}${state === 'diverged' ? '' : this.#summary()}`,
    );
    if (divergence) this.#unwritten.push(`Error: ${divergence}`);
    this.#close(state, divergence);
  }

  fail(error: unknown): void {
    this.#unwritten.push(`Error: ${messageOf(error)}`);
    try {
      this.#close('failed', messageOf(error));
    } catch {
      // On a full disk this fails as the run did, and the first error is the one to report.
    }
  }

  #addRow(row: ReportRow): void {
    const lines = cycleLines(row, this.#columns);
    this.#latest = row;
    this.#page?.addRow(row);
    this.#unwritten.push(...lines);
    if (this.#screen) return this.#screen.report(lines, row, this.#columns);
    const entry: Record<string, number> = { RealTimeStep: row.moment.realTimeStep, Cycle: row.moment.cycle };
    this.#columns.forEach(({ name }, k) => (entry[name] = row.values[k]));
    this.rows.push(entry);
  }

  #summary(): string {
    return this.#latest ? `, with the density residual at ${this.#latest.values[0].toExponential(2)}` : '';
  }

  #close(state: RunState, error?: string): void {
    if (!this.#run) return;
    const { files, identity, log } = this.#run;
    try {
      this.#page?.close(state, error);
      writeStatus(files.status, identity, state);
      this.flush();
    } finally {
      this.#run = undefined;
      log.close();
    }
  }
}
