/** What the commands that solve one run after another have in common. */
import { hasOverride, type RunOptions } from '../run/options.js';
import type { SweepScreen } from '../run/sweep/sweep.js';
import { InputError } from '../support/errors.js';
import { startedProcesses } from './cluster/job.js';
import { exitStatus } from './command.js';
import { type Flags, readOptions } from './runFlags.js';
import { chooseScreen } from './screens.js';
import { leaveStopped, stopOnSignals } from './signals.js';

export function readSweepOptions(flags: Partial<Flags>): RunOptions {
  const options = readOptions(flags, true);
  if (!hasOverride(options)) return options;
  const remedy = "Call 'run_zcfd -f' with --define for each value, each in a folder of its own.";
  throw new InputError({ where: '-f', message: 'a sweep cannot take an override file', remedy });
}

/** `what` cannot run as one, and `instead` says what can. */
export function refuseJob(what: string, instead: string): void {
  if ((startedProcesses() ?? 1) <= 1) return;
  const remedy = `Start it once, with -n for ranks on this machine. For MPI, ${instead}.`;
  throw new InputError({ message: `${what} cannot run as an MPI job`, remedy });
}

/** Gives the exit status. `solve` says how each run ended, and whether the series was cut short. */
export async function runSeries(
  solve: (screen: SweepScreen, signal: AbortSignal) => Promise<{ states: readonly unknown[]; interrupted: boolean }>,
): Promise<number> {
  const stop = stopOnSignals();
  const screen = { ...chooseScreen(false), complain: (message: string) => console.error(`Error: ${message}`) };
  const { states, interrupted } = await solve(screen, stop.signal);
  if (interrupted && stop.signal.aborted) return leaveStopped(stop);
  if (states.includes('failed')) return exitStatus.failed;
  return states.includes('diverged') ? exitStatus.diverged : exitStatus.finished;
}
