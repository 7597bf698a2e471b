/** `run_zcfd`: solves a case. */
import { constants } from 'node:os';
import { parseDefinitions } from '../config/definitions.js';
import { supervise } from '../run/supervisor.js';
import { InputError } from '../support/errors.js';
import { caseOptions, keepLast } from './caseOptions.js';
import { exitStatus, runCommand } from './command.js';
import { chooseScreen } from './screens.js';

await runCommand('run_zcfd', async (parser) => {
  const text = { type: 'string', requiresArg: true } as const;
  const count = { type: 'number', requiresArg: true } as const;
  const options = await parser
    .usage('$0 -p <mesh> -c <case>\n\nSolve a case. Results go to the working directory.')
    .option('mesh', { ...text, alias: ['p', 'm'], describe: 'The mesh; .h5 is optional' })
    .option('case', { ...text, alias: 'c', describe: "The control file; by default it has the mesh's name" })
    .option('ntask', { ...count, alias: 'n', describe: 'How many parts the mesh is split into' })
    .option('device', { ...text, alias: 'd', describe: 'Where to run: cpu' })
    .option('threads', {
      ...count,
      alias: 'o',
      describe: 'Threads for each rank; by default OMP_NUM_THREADS or all cores',
    })
    .option('name', { ...text, describe: "The stem of the results' names; by default the control file's" })
    .option('f', { ...text, hidden: true })
    .option('tpn', { ...count, hidden: true })
    .options(caseOptions)
    .middleware(keepLast, true)
    .example('$0 -d cpu -p naca0012 -c transonic', 'Solve transonic.py on naca0012.h5')
    .parse();
  if (options.f !== undefined || options.tpn !== undefined) {
    throw new InputError({
      where: options.f === undefined ? '--tpn' : '-f',
      message: `${options.f === undefined ? 'running on several machines' : 'an overset run'} is not supported in this release`,
      remedy: 'Leave it out.',
    });
  }
  if (options.mesh === undefined) {
    throw new InputError({
      message: 'no mesh is named',
      remedy: "Give one with -p. 'run_zcfd --help' lists the options.",
    });
  }

  const stop = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => stop.abort(signal));
  const { mesh, case: parameters, ntask: ranks, threads, device, name, auto } = options;
  const { state, divergence } = await supervise(
    {
      mesh,
      parameters,
      ranks,
      threads,
      device,
      name,
      auto,
      define: parseDefinitions(options.define),
      signal: stop.signal,
    },
    chooseScreen(),
  );
  if (divergence) console.error(`Error: ${divergence}`);
  if (state === 'stopped') {
    // Only a control file that was still running can keep the process alive this long.
    setTimeout(() => process.exit(), 500).unref();
    return 128 + constants.signals[stop.signal.reason as NodeJS.Signals];
  }
  return state === 'diverged' ? exitStatus.diverged : exitStatus.finished;
});
