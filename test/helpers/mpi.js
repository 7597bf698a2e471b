// Running the command as an MPI job, and watching its processes.
import { spawn, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { root, skipUnless } from './environment.js';

export const runZcfd = join(root, 'bin/run_zcfd');

export const needsMpi = skipUnless(
  existsSync(join(root, 'build/mpi/zcfd_mpi.node')) && spawnSync('mpirun', ['--version']).status === 0,
  'no MPI',
);

/** Open MPI's own switches for test machines, where the user is often root and the cores are few. */
export const mpiEnv = {
  ...process.env,
  OMPI_ALLOW_RUN_AS_ROOT: '1',
  OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1',
  OMPI_MCA_rmaps_base_oversubscribe: '1',
};

/** Gives the child, with `ended` for its `{ status, stdout, stderr }`, and `shows` to wait for some output. */
export function start(cwd, [program, ...args], env) {
  const child = spawn(program, args.map(String), { cwd, env: { ...mpiEnv, ...env }, timeout: 120_000 });
  const output = { stdout: '', stderr: '' };
  for (const stream of Object.keys(output)) child[stream].on('data', (data) => (output[stream] += data));
  const ended = new Promise((resolve) => child.on('close', (status) => resolve({ ...output, status })));
  const shows = (pattern) =>
    until(
      () => pattern.test(output.stdout),
      () => JSON.stringify(output),
    );
  return Object.assign(child, { ended, shows });
}

export async function until(holds, describe = () => String(holds), seconds = 60) {
  for (const began = Date.now(); !holds(); await sleep(50)) {
    if (Date.now() - began > 1000 * seconds) throw new Error(`waited in vain: ${describe()}`);
  }
}

/** The living processes that work in a test's own folder, with the rank of those that have one. */
export function processesIn(directory) {
  return readdirSync('/proc').flatMap((pid) => {
    try {
      if (!/^\d+$/.test(pid) || readlinkSync(`/proc/${pid}/cwd`) !== directory) return [];
      const rank = /\0OMPI_COMM_WORLD_RANK=(\d+)/.exec(readFileSync(`/proc/${pid}/environ`, 'utf8'))?.[1];
      return {
        pid: Number(pid),
        rank: readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes('run_zcfd') ? Number(rank) : NaN,
      };
    } catch {
      return [];
    }
  });
}
