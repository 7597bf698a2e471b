/** `<case>_report.html` during a run. The supervisor's thread keeps it, so the solver does not wait for it. */
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import type { Note } from '../../config/findings.js';
import type { HeardSpectrum, Named, PageData, Picture } from '../../page/data.js';
import { SystemError } from '../../support/errors.js';
import { version } from '../../support/installation.js';
import type { CaseFiles } from '../caseFiles.js';
import type { ReportRow, StageTime } from '../logLines.js';
import type { Column } from '../reportColumns.js';
import { fieldsOf, readTable } from '../reportFile.js';
import type { RunIdentity, RunState } from '../status.js';
import { ChartRows, mostRows } from './chartRows.js';
import { pack, writePage } from './pageFile.js';
import { spectraOf } from './spectra.js';

const leastSeconds = 2;
/** The page is written seldom enough to take this share of one core. */
const timeShare = 0.02;
/** It is written this often with no news, so that a reader can tell a slow run from a dead one. */
const heartbeatSeconds = 30;
const mostNotes = 200;

export interface Plan {
  readonly columns: readonly Column[];
  readonly firstCycle: number;
  readonly lastCycle: number;
  readonly continues: boolean;
  /** The paths of their files. */
  readonly microphones?: readonly Named<string>[];
}

export class RunPage {
  /** As JSON. */
  settings = '';
  lastCycle: number;
  readonly #files: CaseFiles;
  readonly #identity: RunIdentity;
  readonly #plan: Plan;
  readonly #onFailure: (message: string) => void;
  #rows: ChartRows;
  readonly #notes: Record<Note['level'], string[]> = { info: [], warning: [] };
  #cycle: number;
  #stages: Named<number>[] = [];
  #picture?: Picture;
  #spectra: HeardSpectrum[] = [];
  #spectraDue = 0;
  #awaitsEarlierRows: boolean;
  #hasNews = true;
  #hasFailed = false;
  #written = 0;
  #interval = leastSeconds;
  #timer: NodeJS.Timeout;

  /** A page that cannot be written is no reason to stop a run, and `onFailure` hears of it once. */
  constructor(files: CaseFiles, identity: RunIdentity, plan: Plan, onFailure: (message: string) => void) {
    this.#files = files;
    this.#identity = identity;
    this.#plan = plan;
    this.#onFailure = onFailure;
    this.#rows = new ChartRows(plan.columns, mostRows.running);
    this.#cycle = plan.firstCycle;
    this.lastCycle = plan.lastCycle;
    this.#awaitsEarlierRows = plan.continues;
    this.#timer = setTimeout(() => this.#tick(), 0).unref();
  }

  note({ level, text }: Note): void {
    if (this.#notes[level].length < mostNotes) this.#notes[level].push(text);
    this.#hasNews = true;
  }

  addRow({ moment, values }: ReportRow): void {
    // The rank has moved them to their own file by the time of its first row.
    if (this.#awaitsEarlierRows) this.#addRowsOf(this.#files.earlierReport);
    this.#rows.add(moment.realTimeStep, moment.cycle, values);
  }

  reach(cycle: number, stages: Readonly<Record<string, StageTime>>): void {
    this.#cycle = cycle;
    this.#stages = Object.entries(stages).map(([name, { seconds }]) => ({ name, values: seconds }));
    this.#hasNews = true;
  }

  show({ sizes, corners, fields, wallPlaces, wallFields, ...rest }: Picture<Float64Array>): void {
    const packed = (lists: readonly Named<Float64Array>[]): Picture['fields'] =>
      lists.map(({ name, values }) => ({ name, values: pack(values, values[0]) }));
    const shapes = { sizes: pack(sizes), corners: pack(corners), wallPlaces: pack(wallPlaces, wallPlaces[0]) };
    this.#picture = { ...rest, ...shapes, fields: packed(fields), wallFields: packed(wallFields) };
    this.#hasNews = true;
  }

  close(state: RunState, error?: string): void {
    clearTimeout(this.#timer);
    if (this.#awaitsEarlierRows || this.#rows.isThinned) {
      this.#rows = new ChartRows(this.#plan.columns);
      for (const path of [this.#files.earlierReport, this.#files.report]) this.#addRowsOf(path);
    }
    this.#listen();
    this.#write(state, error);
  }

  #addRowsOf(path: string): void {
    this.#awaitsEarlierRows = false;
    if (!existsSync(path)) return;
    const { header, rows } = readTable(path);
    const places = this.#plan.columns.map(({ name }) => header.indexOf(name));
    for (const row of rows) {
      const fields = fieldsOf(row).map(Number);
      this.#rows.add(
        fields[0],
        fields[1],
        places.map((place) => fields[place] ?? NaN),
      );
    }
  }

  /** Long files are slow to read, so the spectra keep to a share of the time of their own. */
  #listen(): void {
    const began = Date.now();
    this.#spectra = spectraOf(this.#plan.microphones ?? []);
    this.#spectraDue = began + (Date.now() - began) / timeShare;
  }

  #tick(): void {
    // Until a cycle is done, the files may be an earlier run's.
    if (this.#hasNews && this.#cycle > this.#plan.firstCycle && Date.now() >= this.#spectraDue) this.#listen();
    const began = Date.now();
    if (this.#hasNews || began - this.#written > 1000 * heartbeatSeconds) {
      this.#write('running');
      this.#interval = Math.max(leastSeconds, (Date.now() - began) / 1000 / timeShare);
    }
    this.#timer = setTimeout(() => this.#tick(), 1000 * this.#interval).unref();
  }

  #write(state: RunState, error?: string): void {
    const { caseName, meshPath, ranks, started } = this.#identity;
    const [updated, done] = [Date.now(), this.#cycle - this.#plan.firstCycle];
    const marching = this.#stages.reduce((sum, { values }) => sum + values, 0);
    const secondsLeft =
      state === 'running' && done > 0 ? (marching / done) * (this.lastCycle - this.#cycle) : undefined;
    const data: PageData = {
      title: caseName,
      subtitle: [basename(meshPath), ...(ranks > 1 ? [`${ranks} ranks`] : []), `zcfd-ts ${version}`].join(' · '),
      state,
      error,
      updated,
      heartbeat: heartbeatSeconds + this.#interval,
      refreshSeconds: this.#interval,
      progress: { unit: 'Cycle', at: this.#cycle, last: this.lastCycle, secondsLeft },
      seconds: (updated - started.getTime()) / 1000,
      stages: this.#stages,
      notes: this.#notes.info,
      warnings: this.#notes.warning,
      settings: this.settings,
      history: this.#rows.history(),
      picture: this.#picture,
      spectra: this.#spectra,
    };
    [this.#written, this.#hasNews] = [updated, false];
    try {
      writePage(this.#files.page, data);
    } catch (failure) {
      if (!(failure instanceof SystemError)) throw failure;
      if (!this.#hasFailed) this.#onFailure(failure.message);
      this.#hasFailed = true;
    }
  }
}
