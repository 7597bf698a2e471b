/** The lines of the log that scripts parse, in zCFD's forms. */
import type { ImplicitEffort } from '../marching/integrator.js';
import { brief } from '../support/vector.js';
import type { Moment } from './observer.js';
import type { Column } from './reportColumns.js';
import { scientific } from './reportFile.js';

export interface ReportRow {
  readonly moment: Moment;
  readonly values: readonly number[];
  /** Since marching began. */
  readonly seconds: number;
}

export interface StageTime {
  seconds: number;
  count: number;
}

export function cycleLines({ moment, values, seconds }: ReportRow, columns: readonly Column[]): string[] {
  const { cycle, realTimeStep, time, cfl, effort } = moment;
  return [
    `Cycle ${cycle} (real time cycle: ${realTimeStep} time: ${brief(time)})`,
    ...(cfl
      ? [`CFL ${brief(cfl.flow)} (transport ${brief(cfl.transport)}) - MG ${brief(cfl.coarse)} (coarse mesh: 0)`]
      : []),
    ...(effort ? [effortLine(effort)] : []),
    ...columns.flatMap(({ name, logged }, k) => (logged ? [`Report: ${name} ${scientific(values[k])}`] : [])),
    `Timer: Elapsed seconds: ${seconds.toFixed(3)}`,
  ];
}

function effortLine({ linearIterations, linearReduction, length, shortenedCells, retries }: ImplicitEffort): string {
  return [
    `Linear solve: ${linearIterations} iterations to ${linearReduction.toPrecision(2)}`,
    length < 1 && `update shortened to ${brief(length)}`,
    shortenedCells > 0 && `held back in ${shortenedCells} cells`,
    retries > 0 && `after ${retries} failed ${retries === 1 ? 'attempt' : 'attempts'} at a higher CFL number`,
  ]
    .filter(Boolean)
    .join(', ');
}

export function stageLine(stage: string, { seconds, count }: StageTime): string {
  const whole = (unit: number, modulus: number): number => Math.floor(seconds / unit) % modulus;
  const span = `${whole(86400, Infinity)} days ${whole(3600, 24)} hrs ${whole(60, 60)} mins ${(seconds % 60).toFixed(3)} s`;
  return `${stage}: ${span} (count: ${count} cycles, avg: ${((1000 * seconds) / Math.max(count, 1)).toFixed(3)} ms)`;
}

/** Sums up implicit steps, most of which a sparse report does not show. */
export class EffortTally {
  readonly #counts = { steps: 0, iterations: 0, shortened: 0, retried: 0 };

  add(effort?: ImplicitEffort): void {
    if (!effort) return;
    this.#counts.steps++;
    this.#counts.iterations += effort.linearIterations;
    this.#counts.shortened += Number(effort.length < 1 || effort.shortenedCells > 0);
    this.#counts.retried += Number(effort.retries > 0);
  }

  describe(): string {
    const { steps, iterations, shortened, retried } = this.#counts;
    return `Implicit steps: ${steps}, with ${iterations} linear iterations; ${shortened} shortened in some cells or all, ${retried} retried at a lower CFL number`;
  }
}
