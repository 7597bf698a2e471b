/** What an edit of the control file may change in a run that is under way. */
import { isDeepStrictEqual } from 'node:util';
import type { Case } from './case.js';

export const liveKeys =
  "'cycles', 'total time', the CFL numbers and ramp, 'convergence', 'multigrid cycles' and the frequencies";

export interface Revision {
  readonly settings: Case;
  readonly changed: boolean;
  /** Whether the edit also holds changes that must wait for the next run. */
  readonly incomplete: boolean;
}

/** Functions stay those of the program that the run began with. */
export function revise(running: Case, edited: Case): Revision {
  const [was, is] = [running.marching, edited.marching];
  const alike = isDeepStrictEqual({ ...was.stepping, cycles: 0, steps: 0 }, { ...is.stepping, cycles: 0, steps: 0 });
  const { viscousFactor, rampFunction } = was.cfl;
  const marching = {
    ...was,
    ...(alike && { stepping: is.stepping, convergence: is.convergence }),
    ...(alike && Boolean(was.implicit) === Boolean(is.implicit) && { cfl: { ...is.cfl, viscousFactor, rampFunction } }),
    ...(was.multigrid && { multigrid: { ...was.multigrid, lastCycle: is.multigrid?.lastCycle ?? 0 } }),
  };
  const { volume, surface, checkpoint } = edited.output;
  const settings = {
    ...running,
    marching,
    report: { ...running.report, frequency: edited.report.frequency },
    output: { ...running.output, volume, surface, checkpoint },
  };
  // JSON leaves out what is undefined.
  const same = (a: Case, b: Case): boolean =>
    isDeepStrictEqual(JSON.parse(JSON.stringify(a)), JSON.parse(JSON.stringify(b)));
  return { settings, changed: !same(settings, running), incomplete: !same(settings, edited) };
}
