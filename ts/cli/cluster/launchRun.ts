/** A run whose ranks `run_zcfd` starts through MPI. */
import { appendFileSync, existsSync } from 'node:fs';
import { findControlFile } from '../../config/sources/controlFile.js';
import { findMeshFile } from '../../formats/meshPath.js';
import { caseFiles } from '../../output/caseFiles.js';
import { markFailed } from '../../output/status.js';
import { addonPath } from '../../parallel/mpiAddon.js';
import { type OverrideOptions, type RunOptions, settleOptions } from '../../run/options.js';
import { findPairs } from '../../run/pairs.js';
import { SystemError } from '../../support/errors.js';
import { exitStatus } from '../command.js';
import { overhear } from '../screens.js';
import { signalBehind, statusAfter, stopSignals } from '../signals.js';
import { slurmAllocation } from './job.js';
import { launchJob } from './launcher.js';

/** Whether Slurm should start the ranks. On one node, a copy that was not built for MPI does without. */
export function needsSlurm(ranks: number): boolean {
  const allocation = slurmAllocation();
  return allocation !== undefined && ranks > 1 && (allocation.nodes > 1 || existsSync(addonPath));
}

/** Says so, if ranks are about to run in this process that the user may expect elsewhere. */
export function noteLocalRanks(ranks: number, perNode?: number): void {
  if (slurmAllocation() && ranks > 1)
    console.log("This copy has not been built for MPI ('zcfd_build mpi'), so its ranks are threads of one process");
  if (perNode !== undefined && perNode < ranks)
    console.log(`--tpn: without --mpi or Slurm, all ${ranks} ranks run on this machine`);
}

/** Gives the exit status. What can be refused without starting a job is. */
export async function launchRun(
  options: (RunOptions | OverrideOptions) & { ranks: number },
  perNode?: number,
): Promise<number> {
  const launch = settleOptions(options, options.ranks);
  const { directory, ranks } = launch;
  // The job itself shows what an override file prints.
  const onPrint = (): void => undefined;
  overhear(onPrint);
  const { pairs } = await findPairs(options, { ...launch, onPrint });
  const cases = pairs.map(({ mesh, parameters, name }) => {
    findMeshFile(mesh, directory);
    const { stem } = findControlFile(parameters as string, directory);
    return caseFiles(directory, name ?? stem, ranks);
  });
  const began = Date.now();
  const timed = options.maxTime === undefined ? [] : ['--max-time', options.maxTime.toFixed(3)];
  const status = await launchJob({ ranks, perNode, args: [...process.argv.slice(2), ...timed] });

  const ownStatuses = [...Object.values(exitStatus), ...stopSignals.map(statusAfter)];
  const cutOff = cases.filter(({ status: path }) => markFailed(path, began));
  if (cutOff.length === 0 && ownStatuses.includes(status)) return status;
  const signal = signalBehind(status);
  const cause = signal ? `a process was killed by ${signal}` : `its launcher ended with status ${status}`;
  const advice = signal === 'SIGKILL' ? ' A node may have run out of memory.' : '';
  const message = `the MPI job broke off: ${cause}.${advice} Any checkpoint is kept, and --resume goes on from it.`;
  for (const { log } of cutOff) appendFileSync(log, `Error: ${message}\n`);
  throw new SystemError(message);
}
