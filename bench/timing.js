// Timing whole processes, and turning repeated timings into one figure.
import { spawn } from 'node:child_process';

/**
 * @typedef {object} Timing
 * @property {number} seconds From launch to exit.
 * @property {string} output Both streams.
 * @property {number} secondsToMark From launch until the output first matched `mark`; NaN if it never did.
 * @property {(pattern: RegExp) => number[]} secondsToEach From launch until each match of a global pattern was printed.
 */

/** When each part of a growing text came, in seconds since this was made. */
export class Arrivals {
  #began = performance.now();
  /** @type {{ length: number, seconds: number }[]} */
  #notes = [];

  get elapsed() {
    return (performance.now() - this.#began) / 1000;
  }

  /** @param {number} length Of the text so far. */
  note(length) {
    this.#notes.push({ length, seconds: this.elapsed });
  }

  /** @param {RegExpExecArray | null} [match] Without one, the time is NaN. */
  of(match) {
    return (match && this.#notes.find(({ length }) => length >= match.index + match[0].length)?.seconds) ?? NaN;
  }
}

/**
 * Runs a program, with OpenMP held to one thread, and rejects if it fails. It is ended early once `enough` says so,
 * which is asked twice a second.
 * @param {string} program
 * @param {string[]} args
 * @param {{ cwd: string, env?: Record<string, string>, mark?: RegExp, enough?: (seconds: number) => boolean }} options
 * @returns {Promise<Timing>}
 */
export function timeProcess(program, args, { cwd, env, mark, enough }) {
  return new Promise((resolve, reject) => {
    const arrivals = new Arrivals();
    const child = spawn(program, args, {
      cwd,
      env: { ...process.env, OMP_NUM_THREADS: '1', PWD: cwd, ...env },
      stdio: ['ignore', 'pipe', 'pipe'],
    });
    let output = '';
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding('utf8').on('data', (text) => {
        output += text;
        arrivals.note(output.length);
      });
    }
    /** @type {Timing['secondsToEach']} */
    const secondsToEach = (pattern) => [...output.matchAll(pattern)].map((match) => arrivals.of(match));
    const watch = enough && setInterval(() => enough(arrivals.elapsed) && child.kill('SIGKILL'), 500);
    child.on('error', reject).on('close', (status, signal) => {
      clearInterval(watch);
      const secondsToMark = arrivals.of(mark?.exec(output));
      if (status === 0 || child.killed) resolve({ seconds: arrivals.elapsed, output, secondsToMark, secondsToEach });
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
 * @type {<Sample>(measurements: Record<string, () => Promise<Sample>>, repeats: number) => Promise<Record<string, Sample[]>>}
 */
export async function interleaved(measurements, repeats) {
  /** @type {Record<string, Awaited<ReturnType<(typeof measurements)[string]>>[]>} */
  const samples = {};
  for (let repeat = 0; repeat < repeats; repeat++) {
    for (const [name, measure] of Object.entries(measurements)) (samples[name] ??= []).push(await measure());
  }
  return samples;
}
