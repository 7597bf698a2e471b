/** What a run says: on the screen, in `<case>.log` and in its status file. It also keeps the report's rows. */
import type { Note } from '../config/findings.js';
import type { CaseFiles } from '../output/caseFiles.js';
import { cycleLines, type ReportRow, stageLine } from '../output/logLines.js';
import type { Column } from '../output/reportColumns.js';
import { type RunIdentity, type RunState, writeStatus } from '../output/status.js';
import { messageOf } from '../support/errors.js';
import { GrowingFile } from '../support/files.js';
import type { Notice, Outcome, Questions } from './protocol.js';

/** Where a person watches a run. The library has none. */
export interface Screen {
  say(lines: readonly string[]): void;
  begin(firstCycle: number, lastCycle: number): void;
  /** A report's lines, which a terminal may condense. */
  report(lines: readonly string[], row: ReportRow, columns: readonly Column[]): void;
  /** The run is now to end at another cycle. */
  replan(lastCycle: number): void;
  reach(cycle: number): void;
  end(): void;
  /** Takes over what a JavaScript control file prints, so that the log has it too. */
  overhear(onPrint: (line: string) => void): void;
}

export class Journal {
  /** Kept only when there is no screen: a command's long run would otherwise grow without end. */
  readonly rows: Record<string, number>[] = [];
  #screen?: Screen;
  #columns: readonly Column[] = [];
  #latest?: ReportRow;
  /** Lines wait here until set-up is through, so that bad input leaves the last log as it was. */
  #unwritten: string[] = [];
  #run?: { readonly files: CaseFiles; readonly identity: RunIdentity; readonly log: GrowingFile };

  constructor(screen?: Screen) {
    this.#screen = screen;
    screen?.overhear((line) => this.say(line));
  }

  get begun(): boolean {
    return this.#run !== undefined;
  }

  /** For a process that is not the first of its MPI job. */
  mute(): void {
    this.#screen = undefined;
  }

  say(...lines: string[]): void {
    this.#screen?.say(lines);
    this.#unwritten.push(...lines);
  }

  note({ level, text }: Note): void {
    this.say(level === 'warning' ? `Warning: ${text}` : text);
  }

  /** A restart adds to the log; a fresh run replaces it. */
  begin(
    files: CaseFiles,
    identity: RunIdentity,
    { columns, firstCycle, lastCycle, continues }: Questions['start']['input'],
  ): void {
    this.#columns = columns;
    this.#run = { files, identity, log: new GrowingFile(files.log, continues ? undefined : '') };
    writeStatus(files.status, identity, 'running');
    this.#flush();
    this.#screen?.begin(firstCycle, lastCycle);
  }

  hear(notices: readonly Notice[]): void {
    for (const notice of notices) {
      if (notice.kind === 'note') this.note(notice.note);
      else if (notice.kind === 'progress') this.#screen?.reach(notice.cycle);
      else if (notice.kind === 'plan') this.#screen?.replan(notice.lastCycle);
      else this.#addRow(notice.row);
    }
    this.#flush();
  }

  finish({ state, cycle, divergence, stages, cells, residuals }: Outcome): void {
    if (!this.begun) return;
    this.#screen?.end();
    const nanoseconds = (1e9 * stages.solving.seconds) / (cells * residuals);
    this.say(
      ...Object.entries(stages).map(([stage, time]) => stageLine(stage, time)),
      `Speed: ${nanoseconds.toFixed(1)} ns per cell per residual (${residuals} residuals of ${cells} cells)`,
      `Run ${state} at cycle ${cycle}${state === 'diverged' ? '' : this.#summary()}`,
    );
    if (divergence) this.#unwritten.push(`Error: ${divergence}`);
    this.#close(state);
  }

  fail(error: unknown): void {
    this.#screen?.end();
    this.#unwritten.push(`Error: ${messageOf(error)}`);
    try {
      this.#close('failed');
    } catch {
      // On a full disk this fails as the run did, and the first error is the one to report.
    }
  }

  #addRow(row: ReportRow): void {
    const lines = cycleLines(row, this.#columns);
    this.#latest = row;
    this.#unwritten.push(...lines);
    if (this.#screen) return this.#screen.report(lines, row, this.#columns);
    const entry: Record<string, number> = { RealTimeStep: row.moment.realTimeStep, Cycle: row.moment.cycle };
    this.#columns.forEach(({ name }, k) => (entry[name] = row.values[k]));
    this.rows.push(entry);
  }

  #summary(): string {
    return this.#latest ? `, with the density residual at ${this.#latest.values[0].toExponential(2)}` : '';
  }

  #flush(): void {
    if (!this.#run || this.#unwritten.length === 0) return;
    this.#run.log.append(`${this.#unwritten.splice(0).join('\n')}\n`);
  }

  #close(state: RunState): void {
    if (!this.#run) return;
    const { files, identity, log } = this.#run;
    try {
      writeStatus(files.status, identity, state);
      this.#flush();
    } finally {
      this.#run = undefined;
      log.close();
    }
  }
}
