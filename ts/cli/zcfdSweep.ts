/** `zcfd_sweep`: solves a case at each of many values of one `--define`. */
import { constants } from 'node:os';
import { findSwept } from '../config/sweptValues.js';
import { hasOverride } from '../run/options.js';
import { Sweep, type SweepResult } from '../run/sweep/sweep.js';
import { InputError } from '../support/errors.js';
import { keepLast, overrideOption } from './caseOptions.js';
import { startedProcesses, stopSignals } from './cluster/job.js';
import { awaitsPreLaunch, followParent, runAfterPreLaunch } from './cluster/preLaunch.js';
import { exitStatus, runCommand } from './command.js';
import { readOptions, sharedOptions } from './runFlags.js';
import { chooseScreen } from './screens.js';
import { textTable } from './textTable.js';

const define = {
  ...sharedOptions.define,
  describe: 'name=start:stop:step or name=a,b,c for the values to solve at; name=value for one that stays fixed',
} as const;

followParent();
await runCommand('zcfd_sweep', async (parser) => {
  const flags = await parser
    .usage('$0 -p <mesh> -c <case> --define <name>=<values>\n\nSolve a case at many values, and write one table.')
    .options({ ...sharedOptions, define, override: { ...overrideOption, hidden: true } })
    .middleware(keepLast('define'), true)
    .example('$0 -p naca0012 -c wing --define alpha=-2:12:2', 'Eight incidences, in wing_sweep.csv')
    .parse();
  const options = readOptions(flags, true);
  if (hasOverride(options)) {
    const remedy = "Call 'run_zcfd -f' with --define for each value, each in a folder of its own.";
    throw new InputError({ where: '-f', message: 'a sweep cannot take an override file', remedy });
  }
  const swept = findSwept(flags.define);
  if ((startedProcesses() ?? 1) > 1) {
    const remedy =
      "Start it once, with -n for ranks on this machine. For MPI, call 'run_zcfd --define' for each value.";
    throw new InputError({ message: 'a sweep cannot run as an MPI job', remedy });
  }
  if (awaitsPreLaunch()) return runAfterPreLaunch();

  const stop = new AbortController();
  const screen = { ...chooseScreen(false), complain: (message: string) => console.error(`Error: ${message}`) };
  const sweep = new Sweep({ ...options, signal: stop.signal }, swept, screen);
  for (const signal of stopSignals) process.on(signal, () => stop.abort(signal));
  const result = await sweep.run();
  screen.say(summarise(swept.variable, result));
  if (!result.interrupted || !stop.signal.aborted) return statusOf(result);
  // A control file that is still running must not keep the process alive.
  setTimeout(() => process.exit(), 600).unref();
  return 128 + constants.signals[stop.signal.reason as NodeJS.Signals];
});

function summarise(variable: string, { points, tablePath, pagePath, interrupted }: SweepResult): string[] {
  const rows = points.map(({ label, entry }) => [label, entry?.state ?? 'pending', Number(entry?.row?.Cycle) || '']);
  return [
    ...(tablePath
      ? ['', textTable([variable, 'state', 'cycles'], rows), `Polar: ${pagePath}`, `Table: ${tablePath}`]
      : []),
    ...(interrupted ? ['The sweep was stopped. The same command goes on from here'] : []),
  ];
}

function statusOf({ points }: SweepResult): number {
  const states = points.map(({ entry }) => entry?.state);
  if (states.includes('failed')) return exitStatus.failed;
  return states.includes('diverged') ? exitStatus.diverged : exitStatus.finished;
}
