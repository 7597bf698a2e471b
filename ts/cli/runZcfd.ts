/** `run_zcfd`: solves a case. */
import { constants } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Argv } from 'yargs';
import { parseDefinitions } from '../config/definitions.js';
import type { RunOptions } from '../run/options.js';
import { type Job, supervise } from '../run/supervisor.js';
import { InputError } from '../support/errors.js';
import { caseOptions, keepLast } from './caseOptions.js';
import {
  launchedVariable,
  secondsIn,
  seemsFirst,
  slurmAllocation,
  slurmSecondsLeft,
  startedProcesses,
} from './cluster/job.js';
import { hearLauncher, stopSignals } from './cluster/launcher.js';
import { launchRun, needsSlurm } from './cluster/launchRun.js';
import { adoptPreLaunch } from './cluster/preLaunch.js';
import { exitStatus, runCommand } from './command.js';
import { chooseScreen } from './screens.js';

const launched = launchedVariable in process.env;
const started = startedProcesses();
/** A job of one process, such as a shell under srun, is no reason for MPI. */
const job: Job | undefined = started !== undefined && (started > 1 || launched) ? { size: started } : undefined;

await runCommand('run_zcfd', async (parser) => {
  try {
    const { options, mpi, perNode } = await readFlags(parser);
    if (started === undefined) {
      const ranks = options.ranks ?? slurmAllocation()?.tasks ?? 1;
      if (mpi || needsSlurm(ranks)) return await launchRun({ ...options, ranks }, perNode);
      if (perNode !== undefined && perNode < ranks)
        console.log(`--tpn: without --mpi or Slurm, all ${ranks} ranks run on this machine`);
      return await solve({ ...options, ranks });
    }
    return await solve(options);
  } catch (error) {
    // Before MPI has started, every process finds the same fault. The first one's exit ends the others.
    if (job && job.rank === undefined && !seemsFirst()) await sleep(5000);
    throw error;
  }
});
// A launcher that sees a failure kills the ranks that are still leaving, and would report that instead.
if (job && process.exitCode) await sleep(500);

async function readFlags(parser: Argv): Promise<{ options: RunOptions; mpi?: boolean; perNode?: number }> {
  const text = { type: 'string', requiresArg: true } as const;
  const count = { type: 'number', requiresArg: true } as const;
  const flags = await parser
    .usage('$0 -p <mesh> -c <case>\n\nSolve a case. Results go to the working directory.')
    .option('mesh', { ...text, alias: ['p', 'm'], describe: 'The mesh; .h5 is optional' })
    .option('case', { ...text, alias: 'c', describe: "The control file; by default it has the mesh's name" })
    .option('ntask', { ...count, alias: 'n', describe: 'How many parts the mesh is split into' })
    .option('device', { ...text, alias: 'd', describe: 'Where to run: cpu' })
    .option('threads', {
      ...count,
      alias: 'o',
      describe: 'Threads for each rank; by default OMP_NUM_THREADS or a share of the cores',
    })
    .option('name', { ...text, describe: "The stem of the results' names; by default the control file's" })
    .option('mpi', { type: 'boolean', describe: 'Start the ranks through MPI, as happens anyway inside a Slurm job' })
    .option('tpn', { ...count, describe: 'Ranks on each machine of an MPI job' })
    .option('max-time', {
      ...text,
      describe: "Stop with a checkpoint within this time, such as 600, 90m or 12:00:00; by default Slurm's limit",
    })
    .option('resume', { type: 'boolean', describe: "Go on from the case's checkpoint, if it has one" })
    .option('f', { ...text, hidden: true })
    .options(caseOptions)
    .middleware(keepLast, true)
    .example('$0 -d cpu -p naca0012 -c transonic', 'Solve transonic.py on naca0012.h5')
    .parse();
  const refuse = (where: string | undefined, message: string, remedy: string): never => {
    throw new InputError({ where, message, remedy });
  };
  const {
    case: parameters,
    ntask: ranks,
    threads,
    device,
    name,
    auto,
    resume,
    mpi,
    tpn: perNode,
    maxTime: limit,
  } = flags;
  if (flags.f !== undefined) refuse('-f', 'an overset run is not supported in this release', 'Leave it out.');
  if (perNode !== undefined && !(Number.isInteger(perNode) && perNode > 0))
    refuse('--tpn', `${perNode} is not a usable count`, 'Give a whole number from 1.');
  const mesh =
    flags.mesh ?? refuse(undefined, 'no mesh is named', "Give one with -p. 'run_zcfd --help' lists the options.");
  const given =
    limit === undefined
      ? undefined
      : secondsIn(limit) ||
        refuse('--max-time', `'${limit}' is not a length of time`, 'Write 600, 90m or 12:00:00, say.');
  // One rank that knows the time is enough.
  const left =
    given === undefined ? (!launched && seemsFirst() ? slurmSecondsLeft() : undefined) : given - process.uptime();
  const maxTime = left === undefined ? undefined : Math.max(left, 1e-3);
  const define = parseDefinitions(flags.define);
  return { options: { mesh, parameters, ranks, threads, device, name, auto, resume, maxTime, define }, mpi, perNode };
}

async function solve(options: RunOptions): Promise<number> {
  if (!launched) adoptPreLaunch();
  const stop = new AbortController();
  for (const signal of stopSignals) process.on(signal, () => stop.abort(signal));
  const stopHearing = launched ? hearLauncher((signal) => stop.abort(signal)) : undefined;
  const { state, divergence, outOfTime } = await supervise(
    { ...options, signal: stop.signal },
    chooseScreen(job !== undefined),
    job,
  ).finally(stopHearing);
  if (job?.rank) return exitStatus.finished;
  if (divergence) console.error(`Error: ${divergence}`);
  if (state === 'stopped' && !outOfTime) {
    // Only a control file that was still running can keep the process alive this long.
    setTimeout(() => process.exit(), 600).unref();
    // In an MPI job, the signal may have come to another rank.
    return 128 + constants.signals[(stop.signal.reason ?? 'SIGTERM') as NodeJS.Signals];
  }
  return state === 'diverged' ? exitStatus.diverged : exitStatus.finished;
}
