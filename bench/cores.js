// Holding the solvers to some of the machine's cores.
import { execFileSync, spawn } from 'node:child_process';
import { which } from '../scripts/setup/programs.js';

export const canPin = which('taskset') !== undefined;

/** @type {(...list: string[]) => string} */
const affinity = (...list) => execFileSync('taskset', ['-cp', ...list, String(process.pid)], { encoding: 'utf8' });

/** @type {() => number[]} */
const allowedCores = () =>
  (/[\d,-]+$/.exec(affinity().trim())?.[0] ?? '').split(',').flatMap((range) => {
    const [first, last = first] = range.split('-').map(Number);
    return Array.from({ length: last - first + 1 }, (_, k) => first + k);
  });

/**
 * Processes that `action` starts inherit the cores, so Node's compiler and collector get no spare one.
 * Without `taskset` they run where they like.
 * @type {<Result>(count: number, action: () => Promise<Result>) => Promise<Result>}
 */
export async function onCores(count, action) {
  if (!canPin) return action();
  const allowed = allowedCores();
  affinity(allowed.slice(-count).join());
  try {
    return await action();
  } finally {
    affinity(allowed.join());
  }
}

/**
 * Another program keeps one core busy meanwhile.
 * @type {<Result>(action: () => Promise<Result>) => Promise<Result>}
 */
export async function besideRival(action) {
  const rival = spawn(process.execPath, ['--eval', 'for (;;);'], { stdio: 'ignore' });
  try {
    return await action();
  } finally {
    rival.kill();
  }
}
