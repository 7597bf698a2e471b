/** Solves each trial on the CPU and on another device, and compares the two. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { DeviceName } from '../../device/dispatcher.js';
import { readHdf5 } from '../../formats/hdf5.js';
import { writeZcfdMesh } from '../../formats/zcfdMesh.js';
import { buildFaceMesh } from '../../mesh/buildFaces.js';
import { boxMesh } from '../../mesh/generate/box.js';
import { checkpointPath } from '../../output/caseFiles.js';
import type { RunOptions } from '../options.js';
import { supervise } from '../supervisor.js';
import { type Trial, trials } from './trials.js';

/** Cells along a side, for explicit and implicit trials. The stand-in is slow. */
const sides: Record<DeviceName, readonly [number, number]> = { gpu: [48, 24], cpu: [24, 12], 'emulated-gpu': [8, 6] };
const tolerances = { explicit: 1e-10, implicit: 1e-6 };

export interface Solved {
  readonly cycles: number;
  readonly seconds: number;
  /** Absent if the run diverged, or was implicit and did not converge. */
  readonly solution?: Float64Array;
}

/** UNCONVERGED: only the CPU reached an answer. NO REFERENCE: the CPU did not. SLOW: over twice its cycles. */
export type Verdict = 'agrees' | 'DIFFERS' | 'UNCONVERGED' | 'NO REFERENCE' | 'SLOW';

export interface Comparison {
  readonly name: string;
  readonly cells: number;
  readonly cpu: Solved;
  readonly device: Solved;
  /** The largest, over that variable's largest magnitude. */
  readonly difference?: number;
  readonly verdict: Verdict;
}

type Options = Pick<RunOptions, 'ranks' | 'threads' | 'signal'>;

export async function* compareWithCpu(device: DeviceName, options: Options): AsyncIterable<Comparison> {
  const directory = mkdtempSync(join(tmpdir(), 'zcfd-self-test-'));
  try {
    for (const trial of trials) {
      const comparison = await compare(trial, device, directory, options);
      if (!comparison) return;
      yield comparison;
    }
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}

/** Undefined if it was stopped. */
async function compare(
  trial: Trial,
  device: DeviceName,
  directory: string,
  options: Options,
): Promise<Comparison | undefined> {
  const kind = trial.implicit ? 1 : 0;
  const { mesh } = buildFaceMesh(boxMesh(trial.box(sides[device][kind])));
  await writeZcfdMesh(join(directory, 'box.h5'), mesh);
  const solve = async (on: DeviceName): Promise<Solved> => {
    const given = { ...options, mesh: 'box.h5', parameters: trial.parameters, directory, device: on };
    const { state, report, solvingSeconds: seconds } = await supervise(given);
    const solved = { cycles: report.at(-1)?.Cycle ?? 0, seconds };
    if (state !== (trial.implicit ? 'converged' : 'completed')) return solved;
    const path = checkpointPath(directory, 'case');
    return { ...solved, solution: readHdf5(path, (file) => file.group('run').dataset('solution').readFloat64()) };
  };
  const [own, cpu] = [await solve(device), await solve('cpu')];
  if (options.signal?.aborted) return undefined;
  const cells = mesh.cellCount;
  const tolerance = tolerances[trial.implicit ? 'implicit' : 'explicit'];
  return { name: trial.name, cells, cpu, device: own, ...judge(own, cpu, cells, tolerance) };
}

export function judge(
  own: Solved,
  cpu: Solved,
  cells: number,
  tolerance: number,
): Pick<Comparison, 'difference' | 'verdict'> {
  if (!cpu.solution) return { verdict: 'NO REFERENCE' };
  if (!own.solution) return { verdict: 'UNCONVERGED' };
  const difference = largestDifference(own.solution, cpu.solution, cells);
  if (!(difference <= tolerance)) return { difference, verdict: 'DIFFERS' };
  return { difference, verdict: own.cycles <= 2 * cpu.cycles ? 'agrees' : 'SLOW' };
}

function largestDifference(found: Float64Array, wanted: Float64Array, cells: number): number {
  const width = wanted.length / cells;
  const [gaps, sizes] = [new Float64Array(width), new Float64Array(width)];
  wanted.forEach((value, k) => {
    gaps[k % width] = Math.max(gaps[k % width], Math.abs(found[k] - value));
    sizes[k % width] = Math.max(sizes[k % width], Math.abs(value));
  });
  return Math.max(...gaps.map((gap, column) => gap / sizes[column]));
}
