/** What an edit of the control file may change in a run that is under way. */
import { isDeepStrictEqual } from 'node:util';
import type { Case } from './case.js';
import { isDictionary } from './data.js';
import { fold } from './spelling.js';

export const liveKeys =
  "'cycles', 'total time', the CFL numbers and ramp, 'convergence', 'multigrid cycles' and the frequencies of reports and outputs";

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
  const { volume, surface, interpolate, checkpoint } = edited.output;
  const settings = {
    ...running,
    marching,
    report: { ...running.report, frequency: edited.report.frequency },
    output: { ...running.output, volume, surface, interpolate, checkpoint },
  };
  // JSON leaves out what is undefined.
  const same = (a: Case, b: Case): boolean =>
    isDeepStrictEqual(JSON.parse(JSON.stringify(a)), JSON.parse(JSON.stringify(b)));
  return { settings, changed: !same(settings, running), incomplete: !same(settings, edited) };
}

const livePath =
  /^time marching > (cycles|cfl(?! viscous).*|multipolycfl|convergence|multigrid cycles|unsteady > total time)$|^(report|write output) > frequency$|^write output > (start output real time cycle|(output real time cycle|unsteady restart file output) frequency)$/;

/** The dictionary that a run follows after such an edit, and the other keys that the edit changed. */
export function mergeEdit(
  running: unknown,
  edited: unknown,
  path: readonly string[] = [],
): { merged: unknown; waiting: string[] } {
  const where = path.join(' > ');
  if (livePath.test(path.map(fold).join(' > ')) || isDeepStrictEqual(running, edited))
    return { merged: edited, waiting: [] };
  const [was, is] = [running ?? {}, edited ?? {}];
  if (!isDictionary(was) || !isDictionary(is)) return { merged: running, waiting: [where] };
  const keys = [...new Set([...Object.keys(was), ...Object.keys(is)])];
  const parts = keys.map((key) => mergeEdit(was[key], is[key], [...path, key]));
  const entries = keys.map((key, k) => [key, parts[k].merged]).filter(([, value]) => value !== undefined);
  return {
    merged: entries.length > 0 ? Object.fromEntries(entries) : running,
    waiting: parts.flatMap(({ waiting }) => waiting),
  };
}
