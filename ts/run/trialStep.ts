/** The stable time step of sound on a mesh, as the solver's own set-up finds it. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { writeZcfdMesh } from '../formats/zcfdMesh.js';
import { boundaryCode, type FaceMesh } from '../mesh/faceMesh.js';
import { thinnestPart } from '../mesh/thinnestPart.js';
import { InputError, SystemError } from '../support/errors.js';
import type { Screen } from './journal.js';
import { supervise } from './supervisor.js';

export interface Trial {
  readonly order: number;
  readonly soundSpeed: number;
  readonly curvedZones: readonly number[];
}

export interface StableStep {
  /** In air at rest, with three stages. */
  readonly seconds: number;
  /** Of the cell that sets it. */
  readonly place: string;
}

export const air = { gamma: 1.4, gasConstant: 287 } as const;

/** A large mesh is tried on this many of its cells, and those on its walls. */
const triedCells = 2000;

/** With `curvedZones`, only the cells on walls are tried, since no others are bent. */
export async function findStableStep(mesh: FaceMesh, trial: Trial): Promise<StableStep> {
  const directory = mkdtempSync(join(tmpdir(), 'zmesh-'));
  try {
    const part = thinnestPart(mesh, trial.curvedZones.length > 0 ? 0 : triedCells);
    // Other conditions would need settings, and change no step.
    const keptCodes: number[] = [boundaryCode.interior, boundaryCode.wall, boundaryCode.symmetry];
    const faceCode = part.faceCode.map((code) => (keptCodes.includes(code) ? code : boundaryCode.farfield));
    await writeZcfdMesh(join(directory, 'trial.h5'), { ...part, faceCode });
    return await startRun(directory, trial);
  } finally {
    rmSync(directory, { recursive: true, force: true });
  }
}

/** The run is stopped as soon as it has listed its shortest step. */
async function startRun(directory: string, { order, soundSpeed, curvedZones }: Trial): Promise<StableStep> {
  const temperature = soundSpeed ** 2 / (air.gamma * air.gasConstant);
  const parameters = {
    equations: 'dgcaa',
    dgcaa: { order, 'map cfd to caa mesh': false, 'curved zones': curvedZones },
    IC_1: { pressure: 1e5, temperature, V: { vector: [0, 0, 0] } },
    'time marching': {
      scheme: { name: 'runge kutta', stage: 'rk third order tvd', kind: 'global timestepping' },
      unsteady: { 'total time': 1e-30, 'time step': 1e-30 },
    },
    report: { page: false },
    'write output': { format: 'none' },
  };
  let step: StableStep | undefined;
  const [stop, ignore] = [new AbortController(), (): void => undefined];
  const say = (lines: readonly string[]): void => {
    const [, seconds, place] = /^ +(\S+) s in cell \d+ at (.*)$/m.exec(lines.join('\n')) ?? [];
    if (!place) return;
    step = { seconds: Number(seconds), place };
    stop.abort();
  };
  const screen: Screen = {
    say,
    begin: ignore,
    report: ignore,
    replan: ignore,
    reach: ignore,
    end: ignore,
    overhear: ignore,
  };
  try {
    await supervise(
      { mesh: 'trial.h5', parameters, directory, device: 'cpu', threads: 1, signal: stop.signal },
      screen,
    );
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new SystemError(`the solver refuses the mesh: ${error.problems[0].message}`);
  }
  if (!step) throw new Error('the solver listed no stable time step');
  return step;
}
