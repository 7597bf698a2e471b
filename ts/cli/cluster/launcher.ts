/** Starts this command again as an MPI job, and watches over it. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { basename } from 'node:path';
import { directSwitches } from '../../device/dispatcher.js';
import { cardMasks } from '../../device/gpu/addon.js';
import { loadMpi } from '../../parallel/mpiAddon.js';
import { InputError, messageOf, problemsOf } from '../../support/errors.js';
import { findProgram } from '../../support/programs.js';
import { statusAfter, stopSignals } from '../signals.js';
import { ask, inInteractiveStep, launchedVariable, slurmAllocation } from './job.js';
import { afterPreLaunch } from './preLaunch.js';

/** One Ctrl-C may be heard twice within this many milliseconds: from the terminal, and passed on by a parent. */
const echoTime = 200;

export interface Plan {
  readonly ranks: number;
  readonly perNode?: number;
  /** For each `run_zcfd`. */
  readonly args: readonly string[];
}

interface Command {
  readonly args: readonly string[];
  /** The user's own settings win over these. */
  readonly defaults: Readonly<Record<string, string | undefined>>;
}

function launcherWords(): string[] {
  return process.env.ZCFD_LAUNCHER?.match(/\S+/g) ?? [slurmAllocation() ? 'srun' : 'mpirun'];
}

/** Whether the launcher and the MPI library are at hand. */
export function canLaunch(): boolean {
  const [program] = launcherWords();
  return (program.includes('/') || findProgram(program) !== undefined) && problemsOf(loadMpi).length === 0;
}

/**
 * Gives the job's exit status. mpirun answers a signal by killing its ranks, so a stop goes down their standard input
 * instead, whose end also tells them that this process has died.
 */
export async function launchJob(plan: Plan): Promise<number> {
  const library = loadMpi().library().toString();
  const [program, ...given] = launcherWords();
  const { args, defaults } = (basename(program) === 'srun' ? forSrun : forMpirun)(plan, /Open MPI/.test(library));
  const command = afterPreLaunch([process.execPath, process.argv[1], ...plan.args]);
  const child = spawn(program, [...given, '-n', String(plan.ranks), ...args, ...command], {
    env: { ...defaults, ...process.env, [launchedVariable]: String(plan.ranks) },
    stdio: ['pipe', 'inherit', 'inherit'],
    detached: true,
  });
  child.stdin.on('error', () => undefined).write('begin\n');
  let firstAsked: number | undefined;
  for (const signal of stopSignals) {
    process.on(signal, () => {
      firstAsked ??= Date.now();
      if (signal === 'SIGINT' && Date.now() - firstAsked > echoTime) child.kill();
      else child.stdin.write(`${signal}\n`);
    });
  }
  try {
    const [status, signal] = (await once(child, 'exit')) as [number | null, NodeJS.Signals];
    return status ?? statusAfter(signal);
  } catch (error) {
    const remedy = "Load the cluster's MPI, or name its launcher in ZCFD_LAUNCHER.";
    throw new InputError({ message: `${program} cannot be started (${messageOf(error)})`, remedy });
  } finally {
    child.stdin.destroy();
  }
}

/** The other end, in a launched process. */
export function hearLauncher(stop: (signal: NodeJS.Signals) => void): () => void {
  let heard = '';
  process.stdin
    .on('error', () => undefined)
    .on('data', (text) => {
      heard += String(text);
      for (const signal of stopSignals) if (heard.includes(signal)) stop(signal);
    })
    // A rank that the launcher does not feed finds its input empty.
    .on('end', () => heard && stop('SIGTERM'));
  return () => process.stdin.destroy();
}

function forSrun({ perNode }: Plan, isOpenMpi: boolean): Command {
  const hasNoDefault = /^MpiDefault\s*=\s*(none|\(null\))/m.test(ask('scontrol', 'show', 'config'));
  const wanted = isOpenMpi ? 'pmix' : 'pmi2';
  return {
    args: perNode ? [`--ntasks-per-node=${perNode}`] : [],
    defaults: {
      SLURM_MPI_TYPE: hasNoDefault && ask('srun', '--mpi=list').includes(wanted) ? wanted : undefined,
      SLURM_KILL_BAD_EXIT: '1',
      // The shell's own step holds the cores, and a new one would wait for them.
      SLURM_OVERLAP: inInteractiveStep() ? '1' : undefined,
      // Some releases of srun do not inherit it from the batch job.
      SRUN_CPUS_PER_TASK: process.env.SLURM_CPUS_PER_TASK,
    },
  };
}

function forMpirun({ perNode }: Plan, isOpenMpi: boolean): Command {
  if (!isOpenMpi) return { args: perNode ? ['-ppn', String(perNode)] : [], defaults: {} };
  // Open MPI passes on to other machines only the variables that it is told to.
  // Slurm gives each node a mask of its own.
  const forGpus = [...directSwitches, ...(slurmAllocation() ? [] : cardMasks)];
  const passed = Object.keys(process.env).filter(
    (name) => forGpus.includes(name) || /^(ZCFD_.*|OMP_NUM_THREADS|(PYTHON|LD_LIBRARY_)?PATH)$/.test(name),
  );
  return {
    args: [
      ...(perNode ? ['-npernode', String(perNode)] : []),
      ...[launchedVariable, ...passed].flatMap((name) => ['-x', name]),
    ],
    // For releases 4 and 5: ranks may have several threads and may outnumber the cores, and we word our own failures.
    defaults: {
      OMPI_MCA_hwloc_base_binding_policy: 'none',
      OMPI_MCA_rmaps_base_oversubscribe: '1',
      OMPI_MCA_orte_execute_quiet: '1',
      PRTE_MCA_hwloc_default_binding_policy: 'none',
      PRTE_MCA_rmaps_default_mapping_policy: ':oversubscribe',
      PRTE_MCA_prte_execute_quiet: '1',
    },
  };
}
