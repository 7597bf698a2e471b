/** The lines of the log that scripts parse, in zCFD's forms. */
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
  const { cycle, realTimeStep, time, cfl } = moment;
  return [
    `Cycle ${cycle} (real time cycle: ${realTimeStep} time: ${brief(time)})`,
    ...(cfl
      ? [`CFL ${brief(cfl.flow)} (transport ${brief(cfl.transport)}) - MG ${brief(cfl.coarse)} (coarse mesh: 0)`]
      : []),
    ...columns.flatMap(({ name, logged }, k) => (logged ? [`Report: ${name} ${scientific(values[k])}`] : [])),
    `Timer: Elapsed seconds: ${seconds.toFixed(3)}`,
  ];
}

export function stageLine(stage: string, { seconds, count }: StageTime): string {
  const whole = (unit: number, modulus: number): number => Math.floor(seconds / unit) % modulus;
  const span = `${whole(86400, Infinity)} days ${whole(3600, 24)} hrs ${whole(60, 60)} mins ${(seconds % 60).toFixed(3)} s`;
  return `${stage}: ${span} (count: ${count} cycles, avg: ${((1000 * seconds) / Math.max(count, 1)).toFixed(3)} ms)`;
}
