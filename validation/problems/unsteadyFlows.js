// Flows that change in time: a wave, and the wake of a cylinder.
import { join } from 'node:path';
import { air, dictionary, largest, soundSpeed, storedSolution, unsteady } from '../../test/helpers/cases.js';
import { command } from '../../test/helpers/environment.js';
import { repeatsAlongX, shapedBox, solveOn } from './shapedBoxes.js';

/** Implicit inner cycles, unless `more` says otherwise. */
export const dualTime = (step, steps, { order, start, orders = 3, ...more } = {}) => ({
  scheme: { name: 'implicit euler' },
  unsteady: { 'total time': steps * step, 'time step': step, order, start },
  cycles: 20,
  convergence: { 'residual orders': orders },
  ...more,
});

/** The last row of each real time step. */
export const stepRows = (report) => report.filter((row, k) => row.RealTimeStep !== report[k + 1]?.RealTimeStep);

const waveTime = 0.4 / soundSpeed;
export const timeSchemes = {
  'first-order backward difference': {
    order: 1,
    marching: (steps) => dualTime(waveTime / steps, steps, { order: 1, orders: 7 }),
  },
  'second-order backward difference': {
    order: 2,
    marching: (steps) => dualTime(waveTime / steps, steps, { orders: 7 }),
  },
  'TVD Runge-Kutta': { order: 3, marching: (steps) => unsteady(waveTime, steps) },
};

/** Sound and a temperature wave in a stream, on a line of cells. */
export async function waves(directory, cells = [12, 1, 1]) {
  const solve = await shapedBox(directory, { cells, size: [1, 10, 10], sides: 'ffssss' });
  const func = ({ location: [x] }) => ({
    pressure: air.pressure * (1 + 0.02 * Math.sin(2 * Math.PI * x)),
    temperature: air.temperature * (1 + 0.1 * Math.cos(2 * Math.PI * x)),
  });
  return async (marching, scheme, more) => {
    const settings = { mach: 0.3, scheme: { limiter: 'none', ...scheme }, initial: { func }, BC_1: repeatsAlongX(1) };
    return (await solve(dictionary({ ...settings, 'time marching': marching, ...more }))).cells.map(
      (cell) => cell.density,
    );
  };
}

/** From three steps on one mesh, so that the error in space drops out. */
export async function observedOrder(densities, marching, steps) {
  const runs = [];
  for (const factor of [1, 2, 4]) runs.push(await densities(marching(factor * steps)));
  const changes = [0, 1].map((k) => largest(runs[k].map((value, cell) => value - runs[k + 1][cell])));
  return { changes, order: Math.log2(changes[0] / changes[1]) };
}

const wakeMach = 0.2;
const wakeSpeed = wakeMach * soundSpeed;

/** A cylinder 1 m across. `step` and `time` are in diameters travelled. A cross-flow in the wake starts the shedding. */
export async function cylinderWake(
  directory,
  { around, layers, reynolds, spacing, step, time, orders = 2, farfield = 100, ...more },
  options,
) {
  const mesh = join(directory, 'cylinder.h5');
  command('make_mesh', [
    'cylinder',
    mesh,
    '--surface-cells',
    around,
    '--normal-cells',
    layers,
    '--farfield',
    farfield,
    '--wall-spacing',
    spacing,
  ]);
  const func = ({ location: [x, y] }) => ({
    velocity: [wakeSpeed, wakeSpeed * Math.exp(-((x - 1.5) ** 2) - y * y), 0],
  });
  const parameters = dictionary({
    mach: wakeMach,
    equations: 'viscous',
    initial: { func },
    'time marching': dualTime(step / wakeSpeed, Math.round(time / step), { orders }),
    ...more,
    scheme: { 'inviscid flux scheme': 'Roe', limiter: 'none', ...more.scheme },
    stream: { 'reynolds no': reynolds, ...more.stream },
    report: { forces: { FR_1: { name: 'body', zone: ['cylinder'] } }, ...more.report },
  });
  const result = await solveOn(mesh, directory, parameters, options);
  const rows = stepRows(result.report);
  const lift = rows.map((row) => [step * row.RealTimeStep, row.body_Fy]);
  const rises = lift.flatMap(([time, value], k) =>
    k > 0 && value > 0 && lift[k - 1][1] <= 0 ? time - (step * value) / (value - lift[k - 1][1]) : [],
  );
  const recent = rows.filter((_, k) => lift[k][0] > rises.at(-3) && lift[k][0] <= rises.at(-1));
  const mean = (column) => recent.reduce((sum, row) => sum + row[column], 0) / recent.length;
  return { ...result, lift, mean, strouhal: 2 / (rises.at(-1) - rises.at(-3)) };
}

/** The integral of k over omega across the first ten diameters of the wake of a cylinder that sheds at Re 1e5. */
export async function wakeEddyViscosity(directory, model) {
  const { cells } = await cylinderWake(directory, {
    around: 80,
    layers: 72,
    spacing: 4e-3,
    step: 0.15,
    time: 15,
    orders: 1.5,
    reynolds: 1e5,
    equations: 'rans',
    scheme: { limiter: 'vanalbada', turbulence: { model } },
    BC_1: { zone: ['cylinder'], type: 'wall', kind: 'wallfunction' },
  });
  const solution = await storedSolution(directory);
  const share = ({ centre: [x, y], volume }, k) =>
    x > 0 && x < 10 && Math.abs(y) < 3 ? (volume * solution[7 * k + 5]) / solution[7 * k + 6] : 0;
  return cells.reduce((sum, cell, k) => sum + share(cell, k), 0);
}
