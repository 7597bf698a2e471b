/** `ZCFD_PRE_LAUNCH`: a shell script that is sourced just before the solver starts, to change its environment. */
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError, SystemError } from '../../support/errors.js';

const variable = 'ZCFD_PRE_LAUNCH';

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
  // In a function, so that the script neither sees nor shifts the command.
  return ['bash', '-c', 'zcfd_prepare() { source "$0"; }; zcfd_prepare; exec "$@"', resolve(script), ...command];
}

/** For a process that has already started: it takes over the variables that the script leaves. */
export function adoptPreLaunch(): void {
  if (!process.env[variable]) return;
  const report = "require('fs').writeFileSync(3, JSON.stringify(process.env))";
  const [program, ...args] = afterPreLaunch([process.execPath, '-e', report]);
  const { output, status } = spawnSync(program, args, {
    stdio: ['ignore', 'inherit', 'inherit', 'pipe'],
    encoding: 'utf8',
  });
  if (!output?.[3])
    throw new SystemError(`${variable}: ${process.env[variable]} ended the shell, with status ${status}`);
  for (const name of Object.keys(process.env)) delete process.env[name];
  Object.assign(process.env, JSON.parse(output[3]));
}
