/** Writes a row of the report at the first cycle, at each multiple of the frequency, and at the last of a dual time step or the run. */
import type { CaseFiles } from './caseFiles.js';
import type { ReportRow } from './logLines.js';
import type { Moment, Observer, Scene } from './observer.js';
import type { Column, ColumnGroup } from './reportColumns.js';
import { ReportFile } from './reportFile.js';

export type RowListener = (row: ReportRow) => void;

export class Reporter implements Observer {
  readonly stage = 'reporting';
  readonly columns: readonly Column[];
  readonly #scene: Scene;
  readonly #files: CaseFiles;
  readonly #groups: readonly ColumnGroup[];
  readonly #onRow: RowListener;
  #file?: ReportFile;
  #began = 0;
  #latest?: { readonly cycle: number; readonly values: readonly number[] };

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
    this.#file = new ReportFile(this.#files, names, this.#scene.continues?.cycle);
    this.#began = performance.now();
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
    const { cycle, realTimeStep, last } = moment;
    if (!this.isDue(cycle) && !last && !moment.endsInner) return;
    const values = this.valuesAt(cycle);
    if (!this.#file) return;
    this.#file.append(realTimeStep, cycle, values);
    this.#onRow({ moment, values, seconds: (performance.now() - this.#began) / 1000 });
    if (last) this.#file.close();
  }
}
