// Timing whole processes, and turning repeated timings into one figure.
import { spawn } from 'node:child_process';

/**
 * @typedef {object} Timing
 * @property {number} seconds From launch to exit.
 * @property {string} output Both streams.
 * @property {number} secondsToMark From launch until the output first matched `mark`; NaN if it never did.
 */

/**
 * Runs a program, with OpenMP held to one thread, and rejects if it fails.
 * @param {string} program
 * @param {string[]} args
 * @param {{ cwd: string, env?: Record<string, string>, mark?: RegExp }} options
 * @returns {Promise<Timing>}
 */
export function timeProcess(program, args, { cwd, env, mark }) {
  return new Promise((resolve, reject) => {
    const began = performance.now();
    const elapsed = () => (performance.now() - began) / 1000;
    const child = spawn(program, args, {
      cwd,
      env: { ...process.env, OMP_NUM_THREADS: '1', PWD: cwd, ...env },
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    let output = '';
    let secondsToMark = NaN;
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding('utf8').on('data', (text) => {
        output += text;
        if (Number.isNaN(secondsToMark) && mark?.test(output)) secondsToMark = elapsed();
      });
    }
    child.on('error', reject).on('close', (status, signal) => {
      if (status === 0) resolve({ seconds: elapsed(), output, secondsToMark });
      else reject(new Error(`${program} ended with ${signal ?? `status ${status}`}:\n${output.slice(-2000)}`));
    });
  });
}

/**
 * Seconds for one step: a short run is subtracted from a longer one, so that start-up and final output drop out.
 * @type {(runSteps: (steps: number) => Promise<Timing>, furtherSteps: number) => Promise<number>}
 */
export async function secondsPerStep(runSteps, furtherSteps) {
  const short = await runSteps(2);
  const long = await runSteps(2 + furtherSteps);
  return (long.seconds - short.seconds) / furtherSteps;
}

/** @type {(values: number[]) => number} */
export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/**
 * Takes each measurement in turn, `repeats` times over, so that a slow spell of the machine falls on all alike.
 * @type {(measurements: Record<string, () => Promise<number>>, repeats: number) => Promise<Record<string, number[]>>}
 */
export async function interleaved(measurements, repeats) {
  /** @type {Record<string, number[]>} */
  const samples = {};
  for (let repeat = 0; repeat < repeats; repeat++) {
    for (const [name, measure] of Object.entries(measurements)) (samples[name] ??= []).push(await measure());
  }
  return samples;
}
