// Runs our own commands, each as a process of its own, as the peers are.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ownCommand } from '../../scripts/setup/programs.js';
import { timeProcess } from '../timing.js';

/** @typedef {import('../timing.js').Timing} Timing */

/** @type {(directory: string, args: string[]) => Promise<Timing>} */
export const makeMesh = (directory, args) => timeProcess(ownCommand('make_mesh'), args, { cwd: directory });

/** @type {(directory: string, from: string, to: string) => Promise<Timing>} */
export const convertMesh = (directory, from, to) =>
  timeProcess(ownCommand('su2convert'), [from, to], { cwd: directory });

/**
 * `secondsToMark` is the time to the first cycle's report.
 * @type {(directory: string, mesh: string, parameters: object, threads: number) => Promise<Timing & { peakBytes: number }>}
 */
export async function runZcfd(directory, mesh, parameters, threads) {
  writeFileSync(join(directory, 'case.json'), JSON.stringify(parameters));
  const node = ['--import', new URL('peakMemory.js', import.meta.url).href];
  const args = [ownCommand('run_zcfd'), '-d', 'cpu', '-o', String(threads), '-p', mesh, '-c', 'case.json'];
  const timing = await timeProcess(process.execPath, [...node, ...args], { cwd: directory, mark: /^Cycle 1 /m });
  return { ...timing, peakBytes: Number(/^Peak resident bytes: (\d+)$/m.exec(timing.output)?.[1]) };
}
