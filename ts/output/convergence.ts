/** Decides when a steady run or a dual time step has met its `convergence` target, and describes one that has not. */
import type { Convergence } from '../config/case.js';
import type { Note } from '../config/findings.js';
import { signatureOf } from '../config/problemSignature.js';
import type { PartReader, PartWriter, Stateful } from '../discretisation/stateful.js';
import { allReduce } from '../parallel/communicator.js';
import { brief } from '../support/vector.js';
import type { Scene } from './observer.js';
import { forceColumnNames } from './reportColumns.js';
import type { Reporter } from './reporter.js';

/** A residual within this factor of what round-off in the state alone makes can fall no further. */
const roundOffMargin = 4;
/** Round-off is measured again after this many residuals, which keeps its cost near 1 %. */
const evaluationsBetween = 200;

const flowEquations = 5;

export class ConvergenceWatch implements Stateful {
  readonly partName = 'convergence';
  /** Whether the run ends at the latest cycle, or a resumed one ended at its checkpoint, for having met its target. */
  hasConverged = false;
  readonly #scene: Scene;
  readonly #reporter: Reporter;
  readonly #peaks: number[];
  readonly #steps = { count: 0, missed: 0, loose: 0 };
  #residuals: readonly number[] = [];
  #roundOff = { norms: [] as readonly number[], due: 0 };
  /** The latest rows of the report, on rank 0. */
  readonly #rows: (readonly number[])[] = [];

  constructor(scene: Scene, reporter: Reporter) {
    this.#scene = scene;
    this.#reporter = reporter;
    this.#peaks = scene.flow.residualNames.map(() => 0);
  }

  /** Collective, after the first residual of a dual time step, from which its fall counts. */
  beginStep(): void {
    const { flow, settings } = this.#scene;
    this.#peaks.splice(0, Infinity, ...flow.residualNorms(settings.report.scaleResidualsByVolume));
    this.#rows.length = this.#roundOff.due = 0;
    this.#measureRoundOff();
  }

  /** Collective. */
  endStep(met: boolean): void {
    const { flow, settings } = this.#scene;
    const falls = flow
      .residualNorms(settings.report.scaleResidualsByVolume)
      .slice(0, flowEquations)
      .flatMap((residual, k) =>
        residual > roundOffMargin * this.#roundOff.norms[k] ? Math.log10(this.#peaks[k] / residual) : [],
      );
    this.#steps.count++;
    this.#steps.missed += Number(!met);
    this.#steps.loose += Number(Math.min(...falls) < 1);
  }

  /** Of the dual time steps so far. */
  describeSteps(): Note[] {
    const { count, missed, loose } = this.#steps;
    const advice = `Raise 'cycles'${this.#scene.settings.marching.cfl.auto ? '' : " or 'cfl'"}, or shorten 'time step'.`;
    if (this.#scene.settings.marching.convergence)
      return missed > 0
        ? [{ level: 'warning', text: `${missed} of ${count} time steps missed their convergence target. ${advice}` }]
        : [];
    const text = `in ${loose} of ${count} time steps a residual of the flow fell by less than one order, so they may be inaccurate in time. ${advice}`;
    return loose > 0.1 * count ? [{ level: 'warning', text }] : [];
  }

  /** Collective, after each cycle. */
  isMet(cycle: number): boolean {
    const { settings, flow, communicator } = this.#scene;
    const target = settings.marching.convergence;
    const reported = this.#reporter.isDue(cycle);
    // Peaks are kept without a target too, since an edit or a restart may bring one.
    if (!target && !reported) return false;
    this.#residuals = reported
      ? this.#reporter.valuesAt(cycle).slice(0, this.#peaks.length)
      : flow.residualNorms(settings.report.scaleResidualsByVolume);
    this.#residuals.forEach((residual, k) => (this.#peaks[k] = Math.max(this.#peaks[k], residual)));
    if (!target) return false;
    if (reported) this.#rows.push(this.#reporter.valuesAt(cycle));
    this.#rows.splice(0, this.#rows.length - target.window);

    const { order, firstOrderCycles } = settings.equations;
    if (order === 2 && cycle <= firstOrderCycles) return false;
    if (target.residualOrders !== undefined) this.#measureRoundOff();
    if (this.#laggingResiduals(target).length > 0) return false;
    if (target.columns.length === 0) return true;
    return (
      reported &&
      allReduce(communicator, 'maximum', [Number(communicator.rank === 0 && this.#unsettled(target).length === 0)])[0] >
        0
    );
  }

  /** On rank 0, for a run that ends without meeting its target. */
  describeMiss(): string | undefined {
    const { settings, flow } = this.#scene;
    const target = settings.marching.convergence;
    if (!target) return undefined;
    const lagging = this.#laggingResiduals(target).map(
      (k) =>
        `${flow.residualNames[k]} fell ${Math.log10(this.#peaks[k] / this.#residuals[k]).toFixed(1)} of ${target.residualOrders} orders`,
    );
    const unsettled = this.#unsettled(target).map((column) => `${column} has not settled`);
    const forces = settings.report.forces.flatMap((force) => forceColumnNames(force, 'logged'));
    const spreads = [...new Set([...target.columns, ...forces])].map((column) => {
      const { mean, least, most } = this.#spread(column);
      return `\n    ${column}: mean ${mean.toPrecision(6)}, range ${brief(most - least)}`;
    });
    const recent =
      this.#rows.length > 0 && spreads.length > 0 ? ` Over the last ${this.#rows.length} rows:${spreads.join('')}` : '';
    return `the run missed its convergence target: ${[...lagging, ...unsettled].join(', ') || 'the order, the frozen limiter, a disc, a structure or another mesh was yet to settle'}.${recent}`;
  }

  save(part: PartWriter): void {
    this.#peaks.forEach((peak, k) => part.number(this.#peakName(k), peak));
  }

  restore(part: PartReader): void {
    for (let k = 0; k < this.#peaks.length; k++)
      if (part.has(this.#peakName(k))) this.#peaks[k] = part.number(this.#peakName(k));
  }

  /** The verdict and the rows behind it. Only a run that `resumes` is sure to be the same run, and takes them up. */
  windowPart(resumes: boolean): Stateful {
    const { columns } = this.#reporter;
    const signature = (): number => {
      const { marching, report } = this.#scene.settings;
      return signatureOf(JSON.stringify([marching.convergence, report.frequency, columns.map(({ name }) => name)]));
    };
    return {
      partName: 'convergence window',
      tiedToProblem: true,
      save: (part): void => {
        if (this.#scene.settings.marching.stepping.kind !== 'steady') return;
        part.number('signature', signature());
        part.number('converged', Number(this.hasConverged));
        if (this.#rows.length > 0) part.list('rows', Float64Array.from(this.#rows.flat()));
      },
      restore: (part): void => {
        if (!resumes || !part.has('signature') || part.number('signature') !== signature()) return;
        this.hasConverged = part.number('converged') === 1;
        const values = part.has('rows') ? [...part.list('rows')] : [];
        while (values.length > 0) this.#rows.push(values.splice(0, columns.length));
      },
    };
  }

  #peakName(equation: number): string {
    return `${this.#scene.settings.report.scaleResidualsByVolume ? 'peakPerVolume' : 'peak'}${equation}`;
  }

  #measureRoundOff(): void {
    const { flow, settings } = this.#scene;
    if (flow.evaluations < this.#roundOff.due) return;
    this.#roundOff = {
      norms: flow.roundOffNorms(settings.report.scaleResidualsByVolume),
      due: flow.evaluations + evaluationsBetween,
    };
  }

  #laggingResiduals({ residualOrders }: Convergence): number[] {
    if (residualOrders === undefined) return [];
    const goal = (k: number): number =>
      Math.max(this.#peaks[k] * 10 ** -residualOrders, roundOffMargin * (this.#roundOff.norms[k] ?? 0));
    return this.#residuals.flatMap((residual, k) => (residual <= goal(k) ? [] : [k]));
  }

  /** A column whose mean is nearly zero, as the lift of a symmetric case is, counts as having the tolerance for its mean. */
  #unsettled({ columns, tolerance, window }: Convergence): string[] {
    return columns.filter((column) => {
      const { mean, least, most } = this.#spread(column);
      return !(this.#rows.length === window && most - least <= tolerance * Math.max(Math.abs(mean), tolerance));
    });
  }

  #spread(column: string): Record<'mean' | 'least' | 'most', number> {
    const place = this.#reporter.columns.findIndex(({ name }) => name === column);
    const values = this.#rows.map((row) => row[place]);
    const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
    return { mean, least: Math.min(...values), most: Math.max(...values) };
  }
}
