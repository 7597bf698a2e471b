/** A run whose ranks `run_zcfd` starts through MPI. */
import { appendFileSync, existsSync } from 'node:fs';
import { constants } from 'node:os';
import { findControlFile } from '../../config/sources/controlFile.js';
import { findMeshFile } from '../../formats/meshPath.js';
import { caseFiles } from '../../output/caseFiles.js';
import { markFailed } from '../../output/status.js';
import { addonPath } from '../../parallel/mpiAddon.js';
import { type RunOptions, settleOptions } from '../../run/options.js';
import { SystemError } from '../../support/errors.js';
import { exitStatus } from '../command.js';
import { slurmAllocation, stopSignals } from './job.js';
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
export async function launchRun(options: RunOptions & { ranks: number }, perNode?: number): Promise<number> {
  const { mesh, directory, parameters, name, ranks } = settleOptions(options, options.ranks);
  findMeshFile(mesh, directory);
  const { stem } = findControlFile(parameters as string, directory);
  const files = caseFiles(directory, name ?? stem, ranks);
  const began = Date.now();
  const timed = options.maxTime === undefined ? [] : ['--max-time', options.maxTime.toFixed(3)];
  const status = await launchJob({ ranks, perNode, args: [...process.argv.slice(2), ...timed] });

  const ownStatuses = [...Object.values(exitStatus), ...stopSignals.map((signal) => 128 + constants.signals[signal])];
  const cutOff = markFailed(files.status, began);
  if (!cutOff && ownStatuses.includes(status)) return status;
  const signal = Object.entries(constants.signals).find(([, number]) => number === status - 128)?.[0];
  const cause = signal ? `a process was killed by ${signal}` : `its launcher ended with status ${status}`;
  const advice = signal === 'SIGKILL' ? ' A node may have run out of memory.' : '';
  const message = `the MPI job broke off: ${cause}.${advice} Any checkpoint is kept, and --resume goes on from it.`;
  if (cutOff) appendFileSync(files.log, `Error: ${message}\n`);
  throw new SystemError(message);
}
