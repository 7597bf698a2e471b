/** `run_zcfd`: solves a case. */
import { constants } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import type { RunOptions } from '../run/options.js';
import { type Job, supervise } from '../run/supervisor.js';
import { launchedVariable, seemsFirst, slurmAllocation, startedProcesses } from './cluster/job.js';
import { hearLauncher, stopSignals } from './cluster/launcher.js';
import { launchRun, needsSlurm } from './cluster/launchRun.js';
import { adoptPreLaunch } from './cluster/preLaunch.js';
import { exitStatus, runCommand } from './command.js';
import { type Flags, parseFlags, readOptions } from './runFlags.js';
import { chooseScreen } from './screens.js';

const launched = launchedVariable in process.env;
const started = startedProcesses();
/** A job of one process, such as a shell under srun, is no reason for MPI. */
const job: Job | undefined = started !== undefined && (started > 1 || launched) ? { size: started } : undefined;

await runCommand('run_zcfd', async (parser) => {
  try {
    const flags = await parseFlags(parser);
    if (flags.listDevices || flags.selfTest) return await inspectDevices(flags);
    const options = readOptions(flags, !launched && seemsFirst());
    const { mpi, tpn: perNode } = flags;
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

/** It is loaded only here, since it brings the mesh generator with it. */
async function inspectDevices({ selfTest, device, ntask: ranks, threads }: Flags): Promise<number | void> {
  adoptPreLaunch();
  const devices = await import('./devices.js');
  return selfTest
    ? devices.selfTest({ device, ranks, threads, signal: stopOnSignals().signal })
    : devices.listDevices(device);
}

function stopOnSignals(): AbortController {
  const stop = new AbortController();
  for (const signal of stopSignals) process.on(signal, () => stop.abort(signal));
  return stop;
}

async function solve(options: RunOptions): Promise<number> {
  if (!launched) adoptPreLaunch();
  const stop = stopOnSignals();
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
