/** `run_zcfd`: solves a case. */
import { setTimeout as sleep } from 'node:timers/promises';
import { hasOverride, type OverrideOptions, type RunOptions } from '../run/options.js';
import { type Job, supervise } from '../run/supervisor.js';
import { InputError } from '../support/errors.js';
import { launchedVariable, seemsFirst, slurmAllocation, startedProcesses } from './cluster/job.js';
import { canLaunch, hearLauncher } from './cluster/launcher.js';
import { launchRun, needsSlurm, noteLocalRanks } from './cluster/launchRun.js';
import { awaitsPreLaunch, followParent, runAfterPreLaunch } from './cluster/preLaunch.js';
import { exitStatus, runCommand } from './command.js';
import { type Flags, parseFlags, readOptions } from './runFlags.js';
import { chooseScreen } from './screens.js';
import { leaveStopped, stopOnSignals } from './signals.js';

const launched = launchedVariable in process.env;
const started = startedProcesses();
/** A job of one process, such as a shell under srun, is no reason for MPI. */
const job: Job | undefined = started !== undefined && (started > 1 || launched) ? { size: started } : undefined;

followParent();
await runCommand('run_zcfd', async (parser) => {
  try {
    const flags = await parseFlags(parser);
    if (flags.listDevices || flags.selfTest) return await inspectDevices(flags);
    const options = readOptions(flags, !launched && seemsFirst());
    const { mpi, tpn: perNode } = flags;
    const ranks = options.ranks ?? slurmAllocation()?.tasks ?? 1;
    const launches = started === undefined && (mpi || needsSlurm(ranks));
    // Launched ranks source the script for themselves, and their launcher needs it only to find MPI or run an override file.
    if (awaitsPreLaunch() && !(launches && canLaunch() && !hasOverride(options))) return await runAfterPreLaunch();
    if (launches) return await launchRun({ ...options, ranks }, perNode);
    if (started !== undefined) return await solve(options);
    noteLocalRanks(ranks, perNode);
    return await solve({ ...options, ranks });
  } catch (error) {
    // Before MPI has started, every process finds the same fault. The first one's exit ends the others.
    if (job && job.rank === undefined && !seemsFirst()) await sleep(5000);
    throw error;
  }
});
// A launcher that sees a failure kills the ranks that are still leaving, and would report that instead.
if (job && process.exitCode) await sleep(500);

/** It is loaded only here, since it brings the mesh generator with it. */
async function inspectDevices({ selfTest, device, ntask: ranks, threads, mpi, tpn }: Flags): Promise<number | void> {
  if (mpi || tpn !== undefined || (job && selfTest)) {
    throw new InputError({
      where: selfTest ? '--self-test' : '--list-devices',
      message: `it works on one machine, and not ${job ? 'in an MPI job' : 'with --mpi or --tpn'}`,
      remedy: "Run it as one process on each kind of node, with 'srun -n 1' if need be.",
    });
  }
  if (awaitsPreLaunch()) return runAfterPreLaunch();
  const devices = await import('./devices.js');
  return selfTest
    ? devices.selfTest({ device, ranks, threads, signal: stopOnSignals().signal })
    : devices.listDevices(device);
}

async function solve(options: RunOptions | OverrideOptions): Promise<number> {
  const stop = stopOnSignals();
  const stopHearing = launched ? hearLauncher((signal) => stop.abort(signal)) : undefined;
  const { state, divergence, outOfTime } = await supervise(
    { ...options, signal: stop.signal },
    chooseScreen(job !== undefined),
    job,
  ).finally(stopHearing);
  if (job?.rank) return exitStatus.finished;
  if (divergence) console.error(`Error: ${divergence}`);
  if (state === 'stopped' && !outOfTime) return leaveStopped(stop);
  return state === 'diverged' ? exitStatus.diverged : exitStatus.finished;
}
