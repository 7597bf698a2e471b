/** Solves a wind farm in each wind of a rose, one after another, and keeps its tables up to date. */
import { existsSync } from 'node:fs';
import { join, relative, resolve } from 'node:path';
import { positive } from '../../config/schema/values.js';
import { writeCsv } from '../../formats/csv.js';
import { readWindRose, type RoseSector, roundingShare } from '../../formats/turbines/windRose.js';
import { noteLine } from '../../run/journal.js';
import { type RunOptions, settleOptions } from '../../run/options.js';
import { type SweepScreen, unlessAborted } from '../../run/sweep/sweep.js';
import { InputError, messageOf } from '../../support/errors.js';
import { brief } from '../../support/vector.js';
import { checked } from '../arguments.js';
import { hasNumbers, SectorRun, type SectorState } from './sectorRun.js';
import { type Site, type SiteOptions, surveySite } from './site.js';
import { type FarmTables, type Sector, tabulate, type Trial } from './tables.js';

export interface FarmOptions extends SiteOptions {
  /** As for `run`, but `parameters` must name a control file, and `maxTime` is for the whole rose. */
  readonly run: RunOptions;
  /** The file of the wind rose. */
  readonly rose: string;
  /** In m/s: where each direction of a Weibull rose is solved. */
  readonly speeds?: readonly number[];
}

export interface FarmResult {
  /** Absent if it was stopped before any run began. */
  readonly tables?: FarmTables;
  readonly files: readonly string[];
  /** Of every run. */
  readonly states: readonly SectorState[];
  /** Whether a signal or the time limit ended it early. */
  readonly interrupted: boolean;
}

/** They span the speeds at which wakes cost power. */
export const usualSpeeds = [5, 8, 11, 14];

const nothing = (): void => undefined;
const silent: SweepScreen = {
  say: nothing,
  report: nothing,
  begin: nothing,
  replan: nothing,
  reach: nothing,
  end: nothing,
  overhear: nothing,
  complain: nothing,
};

export async function runFarm(options: FarmOptions, screen = silent): Promise<FarmResult> {
  const say = (...lines: string[]): void => screen.say(lines);
  const launch = settleOptions(options.run);
  const { directory, deadline } = launch;
  const { signal } = options.run;
  const rose = readRose(options, directory, say);
  screen.overhear(say);
  const directions = [...new Set(rose.map(({ direction }) => direction))];
  const site = await unlessAborted(surveySite(options, options.run, launch, directions, say), signal);
  if (!site) return { files: [], states: [], interrupted: true };
  say(...new Set(site.notes.map(noteLine)));

  const sectors = planSectors(rose, options.speeds ?? usualSpeeds, site);
  const runs = [...new Set(sectors.flatMap(({ trials }) => trials.flatMap(({ free, run }) => [free.run, run])))];
  const finished = runs.filter(({ state }) => hasNumbers(state)).length;
  const stale = runs.filter(({ isStale }) => isStale).length;
  say(
    `Wind farm of ${site.turbines.length} turbines: ${runs.length} runs${finished ? `, ${finished} already finished` : ''}`,
  );
  if (stale > 0) say(`Warning: the mesh, case, turbines or flags have changed, so ${stale} runs start again.`);

  const files = ['farm', 'farm_sectors'].map((ending) => join(directory, `${site.stem}_${ending}.csv`));
  const save = (): FarmTables => {
    const tables = tabulate(site.turbines, sectors);
    [tables.turbines, tables.sectors].forEach((rows, k) =>
      writeCsv(files[k], [Object.keys(rows[0]), ...rows.map((row) => Object.values(row))]),
    );
    return tables;
  };
  let [hasResults, interrupted] = [finished > 0, false];
  const onBegin = (): void => void (hasResults = true);
  for (const [k, run] of runs.entries()) {
    if (hasNumbers(run.state)) continue;
    interrupted = Boolean(signal?.aborted) || Date.now() >= (deadline ?? Infinity);
    if (interrupted) break;
    // Tables of other inputs must not outlast the start of a run that may be killed.
    if (hasResults || existsSync(files[0])) save();
    say('', `Run ${k + 1} of ${runs.length}: ${run.title}, in ${relative(directory, run.plan.folder)}`);
    const maxTime = deadline && Math.max((deadline - Date.now()) / 1000, 1e-3);
    try {
      const divergence = await run.solve({ ...options.run, maxTime }, screen, onBegin);
      if (divergence) screen.complain(`${run.title}: ${divergence}`);
    } catch (error) {
      if (!hasResults && error instanceof InputError) throw error;
      screen.complain(`${run.title}: ${messageOf(error)}`);
    }
    interrupted = run.state === 'stopped';
    if (interrupted) break;
  }
  const states = runs.map(({ state }) => state);
  return hasResults || !interrupted
    ? { tables: save(), files, states, interrupted }
    : { files: [], states, interrupted };
}

/** Without its calms, and the winds that never blow. */
function readRose({ rose: file, speeds }: FarmOptions, directory: string, say: (line: string) => void): RoseSector[] {
  const rose = readWindRose(existsSync(file) ? file : resolve(directory, file));
  const covered = rose.reduce((sum, { frequency }) => sum + frequency, 0);
  if (covered < 1 - roundingShare)
    say(`Warning: ${file} covers ${brief(100 * covered)} % of the year, and the rest counts as calm.`);
  if (speeds && typeof rose[0].speed === 'number')
    throw new InputError({
      where: '--speeds',
      message: `${file} has its own speeds`,
      remedy: 'Leave it out: it is for a rose of Weibull A and k.',
    });
  const windy = rose.filter(({ frequency, speed }) => frequency > 0 && speed !== 0);
  if (windy.length === 0) throw new InputError({ file, message: 'it has no wind', remedy: 'Give a speed above 0.' });
  return windy;
}

function planSectors(rose: readonly RoseSector[], speeds: readonly number[], site: Site): Sector[] {
  const spread = [...new Set(speeds.map((speed) => checked('--speeds', speed, positive)))].sort((a, b) => a - b);
  const speedsOf = ({ speed }: RoseSector): number[] => (typeof speed === 'number' ? [speed] : spread);
  const frees = new Map<number, Trial['free']>();
  const freeRun = (direction: number, speed: number): Trial['free'] => {
    const title = `${direction}° with the turbines off`;
    return { speed, run: new SectorRun(title, site.plan({ direction, speed }, true), site) };
  };
  return rose.map((sector) => {
    const { direction } = sector;
    const free = frees.get(direction) ?? freeRun(direction, speedsOf(sector)[0]);
    frees.set(direction, free);
    const trials = speedsOf(sector).map((speed) => {
      const run = new SectorRun(`${direction}° at ${brief(speed)} m/s`, site.plan({ direction, speed }, false), site);
      return { direction, speed, free, run };
    });
    return { ...sector, trials };
  });
}
