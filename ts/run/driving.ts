/** Driven conditions during a run: each due row of the report is put to their functions before the next cycle. */
import type { Boundaries } from '../conditions/boundaries.js';
import type { Case } from '../config/case.js';
import { type PartReader, type PartWriter, saveNumbers, type Stateful } from '../discretisation/stateful.js';
import type { Moment, Observer } from '../output/observer.js';
import type { Column, ColumnGroup } from '../output/reportColumns.js';
import { counterColumns } from '../output/reportFile.js';
import type { Reporter } from '../output/reporter.js';
import { onFirstRank } from '../parallel/communicator.js';
import type { RankContext } from './rankContext.js';

const monitoredIn = ({ driven }: Case): Record<string, number> =>
  Object.fromEntries(driven.flatMap(({ monitored }) => Object.entries(monitored)));

/** The checkpoint holds the latest row. A restart puts it to the functions again, and so has their latest answer. */
export class Driving implements ColumnGroup, Observer, Stateful {
  readonly partName = 'driven';
  readonly stage = 'reporting';
  readonly columns: readonly Column[];
  /** Set once it is made, since its columns include these. */
  reporter?: Reporter;
  readonly #context: RankContext;
  readonly #boundaries: Boundaries;
  readonly #active: boolean;
  readonly #unlisted = new Set<string>();
  #monitored: Record<string, number>;
  /** Only the first rank's is whole. */
  #row: Record<string, number> = {};
  #pending = false;

  constructor(context: RankContext, settings: Case, boundaries: Boundaries) {
    this.#context = context;
    this.#boundaries = boundaries;
    this.#active = settings.driven.length > 0;
    this.#monitored = monitoredIn(settings);
    this.columns = Object.keys(this.#monitored).map((name) => ({ name, logged: true }));
  }

  values(): number[] {
    return this.columns.map(({ name }) => this.#monitored[name] ?? NaN);
  }

  begin(): void {
    // The functions were first called as the case was loaded.
  }

  /** A dual time step is solved under one condition throughout. */
  observe({ cycle, realTimeStep, settled, endsInner }: Moment): void {
    const reporter = this.reporter!;
    if (!this.#active || !(endsInner || (settled && reporter.isDue(cycle)))) return;
    const values = [realTimeStep, cycle, ...reporter.valuesAt(cycle)];
    this.#row = Object.fromEntries(this.#names().map((name, k) => [name, values[k]]));
    this.#pending = true;
  }

  /** Collective. Says whether any boundary has changed. */
  update(): boolean {
    if (!this.#pending) return false;
    this.#pending = false;
    const { link, communicator } = this.#context;
    const settings = onFirstRank(communicator, () => link.ask('drive', this.#row));
    if (!settings) return false;
    this.#monitored = monitoredIn(settings);
    for (const name of Object.keys(this.#monitored)) {
      if (this.#unlisted.has(name) || this.columns.some((column) => column.name === name)) continue;
      this.#unlisted.add(name);
      link.note('warning', `'${name}' is not in the report, since the function did not give it for Cycle=0.`);
    }
    return this.#boundaries.revise(settings);
  }

  save(part: PartWriter): void {
    saveNumbers(part, this.#row);
  }

  /** A column that the earlier run lacked is NaN, unless it is a function's own. */
  restore(part: PartReader): void {
    if (!this.#active || !part.has('Cycle')) return;
    this.#row = Object.fromEntries(
      this.#names().map((name) => [name, part.has(name) ? part.number(name) : (this.#monitored[name] ?? NaN)]),
    );
    this.#pending = true;
  }

  #names(): string[] {
    return [...counterColumns, ...this.reporter!.columns.map(({ name }) => name)];
  }
}
