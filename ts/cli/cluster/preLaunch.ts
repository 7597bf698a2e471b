/** `ZCFD_PRE_LAUNCH`: a shell script that is sourced just before the solver starts, to change its environment. */
import { spawn, type StdioOptions } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError, messageOf, SystemError } from '../../support/errors.js';
import { exitStatus } from '../command.js';
import { statusAfter, stopSignals } from '../signals.js';
import { launchedVariable } from './job.js';

const variable = 'ZCFD_PRE_LAUNCH';
/** Set for a process that `runAfterPreLaunch` starts, to the id of its parent. */
const parentVariable = 'ZCFD_PREPARED_BY';

/** The script is sourced in a function, so that it neither sees nor shifts the command. The trap also catches `exit`. */
const shellProgram = `
zcfd_prepare() { source "$0"; }
zcfd_refuse() {
  printf 'Error: %s\\n    %s\\n' "${variable}: $0 ended with status $?, and the solver was not started" \\
    "Mend the script. It must not call 'exit', and its last command must succeed." >&2
  exit ${exitStatus.badInput}
}
zcfd_folder=$PWD
trap zcfd_refuse EXIT
zcfd_prepare
zcfd_status=$?
[ $zcfd_status = 0 ] || exit $zcfd_status
trap - EXIT
cd "$zcfd_folder" && exec "$@"`;

/** `command`, made to run after the script. */
export function afterPreLaunch(command: readonly string[]): readonly string[] {
  const script = process.env[variable];
  if (!script) return command;
  if (!existsSync(script)) {
    throw new InputError({
      where: variable,
      message: `there is no file ${script}`,
      remedy: 'Give the path of a shell script, or unset it.',
    });
  }
  return ['bash', '-c', shellProgram, resolve(script), ...command];
}

/** Whether there is a script that has yet to be sourced for this process. */
export function awaitsPreLaunch(): boolean {
  return Boolean(process.env[variable]) && !(launchedVariable in process.env || parentVariable in process.env);
}

/**
 * Runs this command again after the script, and gives its exit status. Limits and the path of libraries are fixed when
 * a process starts, and Node.js cannot replace its own.
 */
export async function runAfterPreLaunch(): Promise<number> {
  const [program, ...args] = afterPreLaunch([process.execPath, ...process.execArgv, ...process.argv.slice(1)]);
  // MPICH and srun may reach a rank through a descriptor that it inherits.
  const link = Number(process.env.PMI_FD);
  const passed = existsSync(`/dev/fd/${link}`) ? link : 0;
  const stdio: StdioOptions = Array.from({ length: Math.max(3, passed + 1) }, (_, descriptor) =>
    descriptor < 3 || descriptor === passed ? descriptor : 'ignore',
  );
  const child = spawn(program, args, { stdio, env: { ...process.env, [parentVariable]: String(process.pid) } });
  for (const signal of stopSignals) process.on(signal, () => child.kill(signal));
  const [status, signal] = (await once(child, 'exit').catch((error) => {
    throw new SystemError(`${variable}: ${program} cannot be started (${messageOf(error)})`);
  })) as [number | null, NodeJS.Signals];
  if (status === null) console.error(`Error: the solver was ended by ${signal}`);
  return status ?? statusAfter(signal);
}

/** The other end: if the command that the user started is killed, this one stops too. */
export function followParent(): void {
  const parent = process.env[parentVariable];
  if (!parent || launchedVariable in process.env) return;
  const watch = setInterval(() => {
    if (process.ppid === Number(parent)) return;
    clearInterval(watch);
    process.kill(process.pid, 'SIGTERM');
  }, 500).unref();
}
