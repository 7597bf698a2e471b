import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readReport } from '../../scripts/readReport.js';
import { installTools } from '../../scripts/setup/install.js';
import { isPresent, peerTools } from '../../scripts/setup/tools.js';
import { atLeast, shown, skipped } from '../checks.js';
import { runSu2 } from '../solvers/su2.js';
import { convertMesh, runZcfd } from '../solvers/zcfd.js';
import { su2MeshText } from '../su2Mesh.js';
import { interleaved, median } from '../timing.js';

export const description =
  'Dual time stepping: 20 steps of a cylinder that sheds at Re 150, whole processes on one core';

const [around, layers] = [96, 64];
const timeStep = 0.2 / (0.2 * Math.sqrt(1.4 * 287 * 300));
/** A short spin of the cylinder, in rad/s, starts the shedding, which is then left to develop. Only the last stage is timed. */
const [spun, developing, timed] = [
  { steps: 15, omega: 150, orders: 1 },
  { steps: 145, omega: 0, orders: 1.5 },
  { steps: 165, omega: 0, orders: 3 },
];

/** An O-grid that reaches to 100 diameters. */
function meshText() {
  /** @type {(count: number, item: (k: number) => number[]) => number[][]} */
  const list = (count, item) => Array.from({ length: count }, (_, k) => item(k));
  /** @type {(k: number) => number} */
  const next = (k) => k - (k % around) + ((k + 1) % around);
  const points = list(around * (layers + 1), (k) => {
    const [share, angle] = [Math.floor(k / around) / layers, (2 * Math.PI * k) / around];
    const radius = 0.5 * 200 ** (0.5 * share * (1 + share));
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  });
  /** @type {(first: number) => number[][]} */
  const ring = (first) => list(around, (k) => [first + k, next(first + k)]);
  const cells = list(around * layers, (k) => [k, k + around, next(k) + around, next(k)]);
  return su2MeshText({ points, cells, markers: { cylinder: ring(0), farfield: ring(around * layers) } });
}

/** @typedef {(directory: string, stage: typeof timed, after: number) => Promise<{ seconds: number, lift: number[] }>} Solver */

/** @type {Solver} */
async function zcfd(directory, { steps, omega, orders }, after) {
  const parameters = {
    equations: 'viscous',
    viscous: { order: 'second', limiter: 'none', 'inviscid flux scheme': 'Roe' },
    IC_1: {
      pressure: 1e5,
      temperature: 300,
      V: { mach: 0.2, vector: [1, 0, 0] },
      'reynolds no': 150,
    },
    BC_1: { zone: ['cylinder'], type: 'wall', V: { rotating: { omega, axis: [0, 0, 1], origin: [0, 0, 0] } } },
    'time marching': {
      scheme: { name: 'implicit euler' },
      unsteady: { 'total time': steps * timeStep, 'time step': timeStep },
      cycles: 100,
      convergence: { 'residual orders': orders },
    },
    ...(after > 0 && { restart: true, 'restart casename': `step${after}` }),
    report: { forces: { FR_1: { name: 'body', zone: ['cylinder'] } } },
    'write output': { format: 'none' },
  };
  const { seconds } = await runZcfd(directory, 'cylinder.h5', parameters, 1);
  copyFileSync(join(directory, 'case_results.h5'), join(directory, `step${steps}_results.h5`));
  return { seconds, lift: readReport(join(directory, 'case_report.csv')).map((row) => row.body_Fy) };
}

/** @type {Solver} */
async function su2(directory, { steps, omega, orders }, after) {
  const { seconds, history } = await runSu2(directory, 'shedding', {
    ...(omega > 0 && {
      SURFACE_MOVEMENT: 'MOVING_WALL',
      MARKER_MOVING: '(cylinder)',
      SURFACE_ROTATION_RATE: `0 0 ${omega}`,
    }),
    TIME_STEP: timeStep,
    TIME_ITER: steps,
    CONV_RESIDUAL_MINVAL: -orders,
    OUTPUT_FILES: 'RESTART',
    OUTPUT_WRT_FREQ: steps === timed.steps ? 1000 : 1,
    ...(after > 0 && { RESTART_SOL: 'YES', RESTART_ITER: after, SOLUTION_FILENAME: 'flow' }),
    RESTART_FILENAME: 'flow',
  });
  return { seconds, lift: history.map((row) => row.CL) };
}

/** @type {import('../checks.js').Case['measure']} */
export async function measure({ directory, repeats }) {
  const name = 'faster than SU2, with residuals down three orders in each step';
  installTools([peerTools.su2]);
  if (!isPresent(peerTools.su2)) return [skipped(name, 'SU2 is not installed')];
  writeFileSync(join(directory, 'cylinder.su2'), meshText());
  await convertMesh(directory, 'cylinder.su2', 'cylinder.h5');

  /** @type {Record<string, () => Promise<number>>} */
  const timings = {};
  for (const [label, solver] of Object.entries({ 'zcfd-ts': zcfd, SU2: su2 })) {
    await solver(directory, spun, 0);
    await solver(directory, developing, spun.steps);
    timings[label] = async () => {
      const { seconds, lift } = await solver(directory, timed, developing.steps);
      const range = Math.max(...lift) - Math.min(...lift);
      if (!(range > 0.5)) throw new Error(`${label} does not shed: its lift varies by ${shown(range)}`);
      return seconds;
    };
  }
  const samples = await interleaved(timings, repeats);
  const [ours, theirs] = [median(samples['zcfd-ts']), median(samples.SU2)];
  console.log(`      ${shown(ours)} s against SU2's ${shown(theirs)} s, on ${around * layers} cells`);
  return [atLeast(name, theirs / ours, 1, 'times')];
}
