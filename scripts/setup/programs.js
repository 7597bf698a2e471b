// Finding and running other programs. Like all of the set-up, this must load before any npm package is installed.
import { spawnSync } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { delimiter, join, resolve } from 'node:path';

export const root = resolve(import.meta.dirname, '../..');

/** @type {(path: string) => boolean} */
function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** @type {(program: string) => string | undefined} */
export function which(program) {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return folders.map((folder) => join(folder, program)).find(isExecutable);
}

/** @type {(name: string) => string} */
export const npmProgram = (name) => join(root, 'node_modules/.bin', name);

/** @type {(name: string) => string} */
export const ownCommand = (name) => join(root, 'bin', name);

/** @type {(program: string, args: string[]) => boolean} */
export const succeeds = (program, args) => spawnSync(program, args, { stdio: 'ignore' }).status === 0;

/**
 * Runs a program in full view, and gives its exit status.
 * @type {(program: string, args: string[], cwd?: string) => number}
 */
export function run(program, args, cwd = root) {
  const { status, error } = spawnSync(program, args, { cwd, stdio: 'inherit' });
  if (error) console.error(`${program}: ${error.message}`);
  return status ?? 1;
}

/**
 * Shows a program's output only if it fails.
 * @type {(program: string, args: string[]) => number}
 */
export function runQuietly(program, args) {
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    cwd: root,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  if (status !== 0) console.error(error ? `${program}: ${error.message}` : stdout + stderr);
  return status ?? 1;
}

/** @type {(status: number) => void} */
export function exitOnFailure(status) {
  if (status !== 0) process.exit(status);
}

/**
 * Takes the items in order, one for each core.
 * @type {(items: string[], work: (item: string) => Promise<void>) => Promise<void>}
 */
export async function inParallel(items, work) {
  const queue = [...items];
  await Promise.all(
    Array.from({ length: Math.min(availableParallelism(), 8) }, async () => {
      for (let item = queue.shift(); item; item = queue.shift()) await work(item);
    }),
  );
}
