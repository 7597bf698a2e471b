/** What the environment says of the job that this process is in. */
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

const { env } = process;

/** Set for the processes that `run_zcfd` itself launches, to their number. */
export const launchedVariable = 'ZCFD_LAUNCHED';

/** How many processes were started together by Open MPI, by MPICH and its kin, or by srun. Undefined if none were. */
export function startedProcesses(): number | undefined {
  const own = env[launchedVariable] ?? env.OMPI_COMM_WORLD_SIZE ?? env.MV2_COMM_WORLD_SIZE;
  if (own !== undefined) return Number(own);
  // Slurm may give its shell a PMI_SIZE, but only MPICH's mpirun, started from that shell, adds MPI_LOCALNRANKS.
  if (inInteractiveStep() && env.MPI_LOCALNRANKS === undefined) return undefined;
  // The shell that salloc opens is a step, of an id near 2^32, from which srun works as in a batch script.
  const count = env.PMI_SIZE ?? (Number(env.SLURM_STEP_ID) <= 2 ** 31 ? env.SLURM_STEP_NUM_TASKS : undefined);
  return count === undefined ? undefined : Number(count);
}

/**
 * Whether this was started from the shell of `srun --pty bash`. A step that is started from that shell inherits its
 * variables, but not its terminal; and under `srun --pty run_zcfd` the task is this very process.
 */
export function inInteractiveStep(): boolean {
  if (env.SLURM_PTY_PORT === undefined || Number(env.SLURM_PROCID ?? 0) !== 0) return false;
  for (let task = describeProcess(process.pid); task;) {
    const parent = describeProcess(task.parent);
    if (parent?.name === 'slurmstepd') return task.id !== process.pid && task.hasTerminal;
    task = parent;
  }
  return true;
}

function describeProcess(id: number): { id: number; name: string; parent: number; hasTerminal: boolean } | undefined {
  try {
    const [, name, parent, terminal] = /\((.*)\) \S (\d+) \S+ \S+ (\S+)/s.exec(
      readFileSync(`/proc/${id}/stat`, 'utf8'),
    )!;
    return { id, name, parent: Number(parent), hasTerminal: terminal !== '0' };
  } catch {
    return undefined;
  }
}

/** Before MPI has said. */
export function seemsFirst(): boolean {
  return Number(env.OMPI_COMM_WORLD_RANK ?? env.PMIX_RANK ?? env.PMI_RANK ?? env.SLURM_PROCID ?? 0) === 0;
}

export interface Allocation {
  readonly tasks?: number;
  readonly nodes: number;
}

export function slurmAllocation(): Allocation | undefined {
  if (!env.SLURM_JOB_ID) return undefined;
  return {
    tasks: Number(env.SLURM_NTASKS) || undefined,
    nodes: Number(env.SLURM_JOB_NUM_NODES ?? env.SLURM_NNODES ?? 1),
  };
}

/** What a program prints; nothing if it is missing or fails. */
export function ask(program: string, ...args: string[]): string {
  const { status, stdout, stderr } = spawnSync(program, args, { encoding: 'utf8', timeout: 20_000 });
  return status === 0 ? stdout + stderr : '';
}

/** Undefined outside Slurm, and for a job with no limit. */
export function slurmSecondsLeft(): number | undefined {
  if (!env.SLURM_JOB_ID) return undefined;
  if (Number(env.SLURM_JOB_END_TIME) > 0) return Number(env.SLURM_JOB_END_TIME) - Date.now() / 1000;
  return secondsIn(ask('squeue', '--noheader', '--format=%L', `--jobs=${env.SLURM_JOB_ID}`).split('\n')[0]);
}

/** From seconds, a number with s, m, h or d, or Slurm's [days-]hours:minutes:seconds and minutes:seconds. */
export function secondsIn(text: string): number | undefined {
  const [, amount, unit] = /^(\d*\.?\d+)\s*([smhd]?)$/i.exec(text.trim()) ?? [];
  if (amount) return Number(amount) * ({ m: 60, h: 3600, d: 86400 }[unit.toLowerCase()] ?? 1);
  const [, days, clock] = /^(?:(\d+)-)?(\d+(?::\d+){0,2})$/.exec(text.trim()) ?? [];
  if (!clock) return undefined;
  const parts = clock.split(':').map(Number);
  // After days, the first number is hours.
  while (days && parts.length < 3) parts.push(0);
  return Number(days ?? 0) * 86400 + parts.reduce((total, part) => 60 * total + part);
}
