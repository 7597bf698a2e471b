/** Writes a row of the report at the first cycle, at each multiple of the frequency, and at the last of a dual time step or the run. */
import type { PartReader, PartWriter, Stateful } from '../discretisation/stateful.js';
import type { CaseFiles } from './caseFiles.js';
import type { ReportRow } from './logLines.js';
import type { Moment, Observer, Scene } from './observer.js';
import type { Column, ColumnGroup } from './reportColumns.js';
import { ReportFile } from './reportFile.js';

export type RowListener = (row: ReportRow) => void;

export class Reporter implements Observer, Stateful {
  readonly partName = 'owed row';
  readonly tiedToProblem = true;
  readonly stage = 'reporting';
  readonly columns: readonly Column[];
  readonly #scene: Scene;
  readonly #files: CaseFiles;
  readonly #groups: readonly ColumnGroup[];
  readonly #onRow: RowListener;
  #file?: ReportFile;
  #began = 0;
  #latest?: { readonly cycle: number; readonly values: readonly number[] };
  #written?: number;
  /** The residuals of a row that a failing function cost. A restart can find all else again, but not a time step's residuals. */
  #owed?: readonly number[];
  #recalled?: Omit<ReportRow, 'seconds'>;

  constructor(scene: Scene, files: CaseFiles, groups: readonly ColumnGroup[], onRow: RowListener) {
    this.columns = groups.flatMap(({ columns }) => columns);
    this.#scene = scene;
    this.#files = files;
    this.#groups = groups;
    this.#onRow = onRow;
  }

  begin(): void {
    if (this.#scene.communicator.rank > 0) return;
    const names = this.columns.map(({ name }) => name);
    const [recalled, lastKept] = [this.#recalled, this.#scene.continues?.cycle];
    this.#file = new ReportFile(this.#files, names, recalled ? recalled.moment.cycle - 1 : lastKept);
    this.#began = performance.now();
    if (recalled) this.#write(recalled);
  }

  isDue(cycle: number): boolean {
    return cycle === 1 || cycle % this.#scene.settings.report.frequency === 0;
  }

  /** Collective, for the cycle just taken. Only rank 0 has them all. */
  valuesAt(cycle: number): readonly number[] {
    if (this.#latest?.cycle !== cycle)
      this.#latest = { cycle, values: this.#groups.flatMap((group) => group.values()) };
    return this.#latest.values;
  }

  /** For when what the columns show has changed within a cycle. */
  forget(): void {
    this.#latest = undefined;
  }

  observe(moment: Moment): void {
    if (!this.#wants(moment)) return;
    this.#write({ moment, values: this.valuesAt(moment.cycle) });
    this.#written = moment.cycle;
  }

  /** Collective. For the checkpoint of a cycle in which a function failed. */
  noteMissed(moment: Moment): void {
    if (this.#wants(moment) && this.#written !== moment.cycle) this.#owed = this.#groups[0].values();
  }

  get owesRow(): boolean {
    return this.#owed !== undefined;
  }

  /** Collective, once the checkpoint's flow has its residual. The row is written as the run begins. */
  recall(moment: Moment): void {
    const values = this.valuesAt(moment.cycle).map((value, k) => this.#owed![k] ?? value);
    this.#latest = { cycle: moment.cycle, values };
    this.#recalled = { moment, values };
    this.#owed = undefined;
  }

  save(part: PartWriter): void {
    if (this.#owed) part.list('residuals', Float64Array.from(this.#owed));
  }

  restore(part: PartReader): void {
    if (this.#scene.continues && part.has('residuals')) this.#owed = [...part.list('residuals')];
  }

  #wants({ cycle, last, endsInner }: Moment): boolean {
    return this.isDue(cycle) || last || endsInner;
  }

  #write({ moment, values }: Omit<ReportRow, 'seconds'>): void {
    if (!this.#file) return;
    this.#file.append(moment.realTimeStep, moment.cycle, values);
    this.#onRow({ moment, values, seconds: (performance.now() - this.#began) / 1000 });
    if (moment.last) this.#file.close();
  }
}
