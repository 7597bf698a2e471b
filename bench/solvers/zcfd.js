// Runs our own commands, each as a process of its own, as the peers are.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ownCommand, root, which } from '../../scripts/setup/programs.js';
import { timeProcess } from '../timing.js';

/** @typedef {import('../timing.js').Timing} Timing */

/** Open MPI's own switches for containers, where benchmarks often run as root. */
const asRoot = { OMPI_ALLOW_RUN_AS_ROOT: '1', OMPI_ALLOW_RUN_AS_ROOT_CONFIRM: '1' };

/** @type {() => boolean} */
export const hasMpi = () => existsSync(join(root, 'build/mpi/zcfd_mpi.node')) && which('mpirun') !== undefined;

/** @type {(directory: string, ranks: number) => string[]} */
export const rankLogs = (directory, ranks) =>
  Array.from({ length: ranks }, (_, rank) =>
    readFileSync(join(directory, `case_P${ranks}_OUTPUT/LOGGING/case.${rank}.log`), 'utf8'),
  );

/** @type {(directory: string, args: string[]) => Promise<Timing>} */
export const makeMesh = (directory, args) => timeProcess(ownCommand('make_mesh'), args, { cwd: directory });

/** @type {(directory: string, from: string, to: string) => Promise<Timing>} */
export const convertMesh = (directory, from, to) =>
  timeProcess(ownCommand('su2convert'), [from, to], { cwd: directory });

/** For `secondsToEach`. */
export const cycleReports = /^Cycle \d+ /gm;

/**
 * `secondsToMark` is the time to the first cycle's report.
 * @type {(directory: string, mesh: string, parameters: object, threads: number, flags?: string[], env?: Record<string, string>) => Promise<Timing & { peakBytes: number }>}
 */
export function runZcfd(directory, mesh, parameters, threads, flags = [], env = {}) {
  writeFileSync(join(directory, 'case.json'), JSON.stringify(parameters));
  const args = ['-d', 'cpu', '-o', String(threads), '-p', mesh, '-c', 'case.json', ...flags];
  return runMeasured('run_zcfd', args, { cwd: directory, env: { ...asRoot, ...env }, mark: /^Cycle 1 /m });
}

/** @type {(name: string, args: string[], options: Parameters<typeof timeProcess>[2]) => Promise<Timing & { peakBytes: number }>} */
export async function runMeasured(name, args, options) {
  const node = ['--import', new URL('peakMemory.js', import.meta.url).href];
  const timing = await timeProcess(process.execPath, [...node, ownCommand(name), ...args], options);
  return { ...timing, peakBytes: Number(/^Peak resident bytes: (\d+)$/m.exec(timing.output)?.[1]) };
}

/**
 * Of one stage, from the summary that closes a log.
 * @type {(log: string, stage: string) => number}
 */
export function secondsIn(log, stage) {
  const [, count, each] = new RegExp(`^${stage}: .*count: (\\d+) cycles, avg: ([\\d.]+) ms`, 'm').exec(log) ?? [];
  return (Number(count) * Number(each)) / 1000;
}
