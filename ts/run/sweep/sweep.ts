/** Solves one case at many values of a definition, each from the flow of the nearest that has been solved. */
import { once } from 'node:events';
import { existsSync, rmSync } from 'node:fs';
import type { Swept } from '../../config/sweptValues.js';
import { type CaseFiles, caseFiles } from '../../output/caseFiles.js';
import { readReportEnds, type Row } from '../../output/reportFile.js';
import { InputError, messageOf } from '../../support/errors.js';
import type { Screen } from '../journal.js';
import { type Launch, type RunOptions, settleOptions } from '../options.js';
import { singlePair } from '../pairs.js';
import { type RunResult, supervise } from '../supervisor.js';
import { type Entry, Ledger, succeeded } from './ledger.js';
import { type Point, SweepInputs } from './points.js';
import { type SweepState, writeSweepPage } from './sweepPage.js';

export interface SweepScreen extends Screen {
  /** For why a point failed. */
  complain(message: string): void;
}

export interface SweepResult {
  readonly points: readonly { readonly label: string; readonly entry?: Entry }[];
  /** Absent if nothing was written. */
  readonly tablePath?: string;
  readonly pagePath?: string;
  /** Whether a signal or the time limit ended it early. */
  readonly interrupted: boolean;
}

/** A warm start that converges with less of a fall than this has hardly left its neighbour's flow. */
const leastFall = 10;

export class Sweep {
  readonly #options: RunOptions;
  readonly #launch: Launch;
  readonly #variable: string;
  readonly #screen: SweepScreen;
  readonly #inputs: SweepInputs;
  readonly #ledger: Ledger;
  #points: readonly Point[] = [];
  /** Until some point has begun, the input may be bad for all, and then no file may change. */
  #hasResults = false;
  readonly #faults: unknown[] = [];

  /** `options.parameters` names a control file. */
  constructor(options: RunOptions, swept: Swept, screen: SweepScreen) {
    this.#options = options;
    this.#launch = settleOptions(options);
    this.#variable = swept.variable;
    this.#screen = screen;
    this.#inputs = new SweepInputs({ ...this.#launch, ...singlePair(options, this.#launch.directory) }, swept);
    this.#ledger = new Ledger(this.#launch.directory, this.#inputs.stem, swept.variable);
  }

  async run(): Promise<SweepResult> {
    let interrupted = !(await this.#plan());
    for (let place = 0; place < this.#points.length && !interrupted; place++) {
      const point = this.#points[place];
      if (this.#isFinished(point)) continue;
      interrupted = this.#mustStop() || !(await this.#solve(point));
      if (!this.#inputs.touched) continue;
      // The run may have taken up an edit, so it is of neither the old case nor the new.
      const entry = this.#ledger.entryOf(point);
      this.#ledger.forget(point);
      this.#save();
      if (!(await this.#plan())) interrupted = true;
      else if (entry && this.#points[place].fingerprint === point.fingerprint) this.#ledger.record(point, entry);
      else place = -1;
    }
    if (!this.#hasResults && !interrupted && this.#faults.every((fault) => fault instanceof InputError))
      throw new InputError({
        message: 'no point could begin, and no file was changed',
        remedy: 'Mend the faults above.',
      });
    const points = this.#standings();
    const pagePath = this.#save(
      interrupted ? 'stopped' : points.every(({ entry }) => succeeded(entry)) ? 'completed' : 'failed',
    );
    return {
      points,
      pagePath,
      tablePath: this.#hasResults ? this.#ledger.tablePath : undefined,
      interrupted,
    };
  }

  /** Says whether the sweep should go on. */
  async #plan(): Promise<boolean> {
    this.#screen.overhear(() => undefined);
    const points = await unlessAborted(this.#inputs.readPoints(this.#options.signal), this.#options.signal);
    if (!points) return false;
    this.#points = points;
    const finished = points.filter((point) => this.#isFinished(point)).length;
    const stale = points.filter((point) => this.#ledger.isStale(point)).length;
    this.#hasResults ||= finished > 0;
    this.#say(`Sweep of ${this.#variable}: ${points.length} points${finished ? `, ${finished} already finished` : ''}`);
    if (stale > 0)
      this.#say(`Warning: the mesh, control file or flags have changed, so ${stale} finished points are run again.`);
    if (points.some(({ timeAccurate }) => timeAccurate))
      this.#say('A time-accurate run depends on its start, so each point starts as the control file says');
    return true;
  }

  #isFinished(point: Point): boolean {
    return succeeded(this.#ledger.entryOf(point)) && existsSync(this.#filesOf(point).report);
  }

  #mustStop(): boolean {
    return Boolean(this.#options.signal?.aborted) || Date.now() >= (this.#launch.deadline ?? Infinity);
  }

  /** Says whether the sweep should go on. */
  async #solve(point: Point): Promise<boolean> {
    const title = `${this.#variable} = ${point.label}`;
    const files = this.#filesOf(point);
    const earlier = this.#ledger.entryOf(point);
    let resumable = earlier?.resumable;
    const resume = resumable && existsSync(files.checkpoint);
    const neighbour = resume || point.timeAccurate ? undefined : this.#neighbourOf(point);
    const source = resume ? ', from its checkpoint' : neighbour ? `, from ${this.#variable} = ${neighbour.label}` : '';
    this.#say('', `Point ${this.#points.indexOf(point) + 1} of ${this.#points.length}: ${title}${source}`);

    const begin = (): void => {
      // Or a run that was killed before its first checkpoint would resume from one of other inputs.
      if (!resume) rmSync(files.checkpoint, { force: true });
      this.#hasResults = resumable = true;
      this.#record(point, { state: 'running', resumable });
    };
    let result: RunResult;
    try {
      result = await this.#runPoint(point, { resume, startFrom: neighbour?.name ?? null }, begin);
    } catch (error) {
      this.#faults.push(error);
      const repeats = this.#faults.length > 1 && messageOf(this.#faults.at(-2)) === messageOf(error);
      this.#screen.complain(`${title}: ${repeats ? 'the same fault as before' : messageOf(error)}`);
      this.#record(point, { state: 'failed', resumable });
      return true;
    }

    const { state, divergence } = result;
    if (state === 'stopped' && !resumable) return false;
    this.#hasResults = true;
    if (divergence) this.#screen.complain(`${title}: ${divergence}`);
    const rows = divergence ? undefined : readReportEnds(files.report);
    this.#record(point, { state, resumable: state === 'stopped', row: rows?.last });
    if (neighbour && rows && state === 'converged') this.#warnIfUnmoved(title, rows);
    return state !== 'stopped';
  }

  #runPoint(point: Point, start: Pick<RunOptions, 'resume' | 'startFrom'>, onBegin: () => void): Promise<RunResult> {
    if (point.fault) throw point.fault;
    const { deadline } = this.#launch;
    const options = {
      ...this.#options,
      ...start,
      name: point.name,
      define: { ...this.#options.define, [this.#variable]: point.value },
      maxTime: deadline && Math.max((deadline - Date.now()) / 1000, 1e-3),
    };
    const begin: Screen['begin'] = (firstCycle, lastCycle) => {
      onBegin();
      this.#screen.begin(firstCycle, lastCycle);
    };
    return supervise(options, { ...this.#screen, begin });
  }

  /** The nearest in value, or else in the list. */
  #neighbourOf(point: Point): Point | undefined {
    const points = this.#points;
    const numeric = points.every(({ value }) => typeof value === 'number');
    const position = (each: Point): number => (numeric ? (each.value as number) : points.indexOf(each));
    const distance = (each: Point): number => Math.abs(position(each) - position(point));
    return points
      .filter((each) => this.#isFinished(each) && existsSync(this.#filesOf(each).checkpoint))
      .sort((a, b) => distance(a) - distance(b))[0];
  }

  #warnIfUnmoved(title: string, { first, last }: Record<'first' | 'last', Row>): void {
    if (Number(first.rho) >= leastFall * Number(last.rho)) return;
    this.#say(
      `Warning: ${title} met its target with its density residual less than one order below where it began, so it may ` +
        "still have its neighbour's flow. If the flow should differ, tighten 'convergence'.",
    );
  }

  #record(point: Point, entry: Entry): void {
    this.#ledger.record(point, entry);
    this.#save();
  }

  /** Gives the path of the page. */
  #save(state = 'running'): string | undefined {
    if (!this.#hasResults) return undefined;
    this.#ledger.save(this.#points);
    const { directory } = this.#launch;
    return writeSweepPage({
      directory,
      stem: this.#inputs.stem,
      variable: this.#variable,
      state,
      points: this.#standings(),
    });
  }

  #standings(): SweepState['points'] {
    return this.#points.map((point) => ({ name: point.name, label: point.label, entry: this.#ledger.entryOf(point) }));
  }

  #filesOf({ name }: Point): CaseFiles {
    return caseFiles(this.#launch.directory, name, this.#launch.ranks);
  }

  #say(...lines: string[]): void {
    this.#screen.say(lines);
  }
}

/** A stop does not wait for a control file, which might never end. */
export function unlessAborted<Result>(work: Promise<Result>, signal?: AbortSignal): Promise<Result | undefined> {
  if (!signal) return work;
  const aborted = signal.aborted ? Promise.resolve() : once(signal, 'abort');
  return Promise.race([aborted.then(() => undefined), work]);
}
