/** `zcfd_sweep`: solves a case at each of many values of one `--define`. */
import { findSwept } from '../config/sweptValues.js';
import { Sweep, type SweepResult } from '../run/sweep/sweep.js';
import { keepLast, overrideOption } from './caseOptions.js';
import { awaitsPreLaunch, followParent, runAfterPreLaunch } from './cluster/preLaunch.js';
import { runCommand } from './command.js';
import { sharedOptions } from './runFlags.js';
import { readSweepOptions, refuseJob, runSeries } from './series.js';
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
  const options = readSweepOptions(flags);
  const swept = findSwept(flags.define);
  refuseJob('a sweep', "call 'run_zcfd --define' for each value");
  if (awaitsPreLaunch()) return runAfterPreLaunch();

  return runSeries(async (screen, signal) => {
    const result = await new Sweep({ ...options, signal }, swept, screen).run();
    screen.say(summarise(swept.variable, result));
    return { ...result, states: result.points.map(({ entry }) => entry?.state) };
  });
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
