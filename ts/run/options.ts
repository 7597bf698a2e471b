/** What a run is asked for, by the library or the command, checked and with defaults filled in. */
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { basename, resolve } from 'node:path';
import type { Definitions } from '../config/definitions.js';
import { chooseDevice, type DeviceName } from '../device/dispatcher.js';
import { type Problem, problemsOf, throwIfAny } from '../support/errors.js';

export interface RunOptions {
  /** A zCFD mesh; `.h5` is optional. A relative path is looked for in `directory`, then in the working directory. */
  readonly mesh: string;
  /** The control dictionary, or the path of a control file. By default, the file named as the mesh is. */
  readonly parameters?: string | object;
  /** Where the results go. By default, the working directory. */
  readonly directory?: string;
  /** The stem of the results' names. By default the control file's, or 'case' for a dictionary. */
  readonly name?: string;
  /** How many parts the mesh is split into. By default 1. */
  readonly ranks?: number;
  /** For each rank. By default `OMP_NUM_THREADS`, or else an equal share of the cores. */
  readonly threads?: number;
  readonly device?: string;
  /** Runs a steady case implicitly, with `'cfl': 'auto'` and a convergence stop, whatever its file says. */
  readonly auto?: boolean;
  /** Values that the control file reads with `define`. */
  readonly define?: Definitions;
  /** When it aborts, the run finishes its step, writes a checkpoint and ends in the state 'stopped'. */
  readonly signal?: AbortSignal;
}

export interface Launch {
  readonly mesh: string;
  readonly parameters: string | object;
  readonly directory: string;
  readonly name?: string;
  readonly ranks: number;
  readonly threads: number;
  readonly device: DeviceName;
  readonly auto?: boolean;
  readonly define?: Definitions;
}

const optionNames = [
  'mesh',
  'parameters',
  'directory',
  'name',
  'ranks',
  'threads',
  'device',
  'auto',
  'define',
  'signal',
];
const mostLocalRanks = 256;

export function settleOptions(options: RunOptions): Launch {
  const problems: Problem[] = Object.keys(options)
    .filter((key) => !optionNames.includes(key))
    .map((where) => ({ where, message: 'there is no such option', remedy: `Use ${optionNames.join(', ')}.` }));
  const count = (where: string, given: unknown, most: number): number => {
    const value = Number(given);
    if (Number.isInteger(value) && value >= 1 && value <= most) return value;
    problems.push({
      where,
      message: `${String(given)} is not a usable count`,
      remedy: `Give a whole number from 1 to ${most}.`,
    });
    return 1;
  };

  const ranks = count('ranks (-n)', options.ranks ?? 1, mostLocalRanks);
  // OpenMP allows a list, for nested teams.
  const inherited = process.env.OMP_NUM_THREADS?.split(',')[0].trim() || undefined;
  const threads =
    options.threads === undefined && inherited !== undefined
      ? count('OMP_NUM_THREADS', inherited, 4096)
      : count('threads (-o)', options.threads ?? Math.max(1, Math.floor(availableParallelism() / ranks)), 4096);
  if (typeof options.mesh !== 'string' || options.mesh === '') {
    problems.push({ where: 'mesh', message: 'no mesh is named', remedy: 'Give the path of a .h5 mesh.' });
  }
  if (options.name !== undefined && !/^[^/\\]+$/.test(options.name)) {
    problems.push({
      where: 'name',
      message: `'${options.name}' cannot name files`,
      remedy: 'Give a name with no folder.',
    });
  }
  let device: DeviceName = 'cpu';
  problems.push(...problemsOf(() => (device = chooseDevice(options.device))));
  throwIfAny(problems);

  const directory = resolve(options.directory ?? '.');
  const { parameters = basename(options.mesh).replace(/\.h5$/, '') } = options;
  return {
    mesh: lookFor(options.mesh, ['.h5'], directory),
    parameters:
      typeof parameters === 'string' ? lookFor(parameters, ['.py', '.ts', '.mjs', '.json'], directory) : parameters,
    directory,
    name: options.name,
    ranks,
    threads,
    device,
    auto: options.auto,
    define: options.define,
  };
}

/** Leaves a path as it is, unless only the working directory has it. */
function lookFor(path: string, suffixes: readonly string[], directory: string): string {
  const isIn = (folder: string): boolean =>
    ['', ...suffixes].some((suffix) => existsSync(resolve(folder, path + suffix)));
  return !isIn(directory) && isIn('.') ? resolve(path) : path;
}
