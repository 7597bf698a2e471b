import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { readReport } from '../../scripts/readReport.js';
import { dataPath } from '../../scripts/referenceData.js';
import { installTools } from '../../scripts/setup/install.js';
import { isPresent, peerTools } from '../../scripts/setup/tools.js';
import { atLeast, shown, skipped, under } from '../checks.js';
import { runSu2 } from '../solvers/su2.js';
import { convertMesh, runZcfd } from '../solvers/zcfd.js';
import { interleaved, median } from '../timing.js';
import { turbulentCases } from '../turbulentCases.js';

/**
 * @typedef {object} History
 * @property {number} seconds
 * @property {number[]} drag
 * @property {number[][]} residuals For each equation, the logarithm of each cycle's residual.
 *
 * @typedef {(cycles?: number) => Promise<History>} Solver Without `cycles`, it makes its whole run.
 * @typedef {import('../turbulentCases.js').TurbulentCase} TurbulentCase
 */

export const description = 'Time to an answer: three SA cases from a uniform start, whole processes on one core';

/** @type {(directory: string, name: string, mesh: string) => Solver} */
function su2(directory, name, mesh) {
  writeFileSync(join(directory, basename(mesh, '.gz')), gunzipSync(readFileSync(mesh)));
  return async (cycles) => {
    const { seconds, history } = await runSu2(directory, name, cycles ? { ITER: cycles } : {});
    const equations = Object.keys(history[0]).filter((column) => column.startsWith('rms'));
    return {
      seconds,
      drag: history.map((row) => row.CD),
      residuals: equations.map((column) => history.map((row) => row[column])),
    };
  };
}

/** @type {(directory: string, name: string, mesh: string, given: TurbulentCase) => Promise<Solver>} */
async function zcfd(directory, name, mesh, { parameters, degrees }) {
  await convertMesh(directory, mesh, `${name}.h5`);
  const angle = (degrees * Math.PI) / 180;
  return async (cycles) => {
    const marching = {
      scheme: { name: 'implicit euler' },
      cycles: cycles ?? 400,
      convergence: { 'residual orders': 8 },
    };
    const { seconds } = await runZcfd(directory, `${name}.h5`, { ...parameters, 'time marching': marching }, 1);
    const report = readReport(join(directory, 'case_report.csv'));
    // A plane case has no third momentum, here or in SU2.
    const equations = ['rho', 'rhoV[0]', 'rhoV[1]', 'rhoE', 'rhoNuTilde'];
    return {
      seconds,
      drag: report.map((row) => Math.cos(angle) * row.body_Fx + Math.sin(angle) * row.body_Fy),
      residuals: equations.map((column) => report.map((row) => Math.log10(row[column]))),
    };
  };
}

/** @type {(history: History) => number} */
const cyclesToSettle = ({ drag }) =>
  drag.findLastIndex((value) => Math.abs(value / drag[drag.length - 1] - 1) > 1e-3) + 2;

/** @type {(history: History) => number | undefined} */
function cyclesToEightOrders({ drag, residuals }) {
  const targets = residuals.map((values) => Math.max(...values) - 8);
  const first = drag.findIndex((_, k) =>
    residuals.every((values, equation) => k > values.indexOf(Math.max(...values)) && values[k] <= targets[equation]),
  );
  return first < 0 ? undefined : first + 1;
}

/** @type {(values: number[]) => number} */
const geometricMean = (values) => values.reduce((product, value) => product * value) ** (1 / values.length);

/** @type {import('../checks.js').Case['measure']} */
export async function measure({ directory, repeats }) {
  const [settling, converging] = ["time for the drag to settle, over SU2's", 'eight orders sooner than SU2'];
  installTools([peerTools.su2]);
  const lack = existsSync(dataPath(''))
    ? !isPresent(peerTools.su2) && 'SU2 is not installed'
    : 'ZCFD_DATA names no data';
  if (lack) return [settling, converging].map((name) => skipped(name, lack));

  /** @type {Record<'settled' | 'converged', number[]>} */
  const ratios = { settled: [], converged: [] };
  for (const [name, given] of Object.entries(turbulentCases)) {
    const mesh = dataPath(given.mesh);
    const solvers = { 'zcfd-ts': await zcfd(directory, name, mesh, given), SU2: su2(directory, name, mesh) };
    /** @type {Record<string, () => Promise<number>>} */
    const timings = {};
    for (const [solver, run] of Object.entries(solvers)) {
      const whole = await run();
      const [settled, converged] = [cyclesToSettle(whole), cyclesToEightOrders(whole)];
      if (solver !== 'SU2' && !converged) throw new Error(`${name} did not fall eight orders`);
      const fall = converged ? `at cycle ${converged}` : `not in ${whole.drag.length} cycles, whose time counts`;
      console.log(
        `      ${name}, ${solver}: CD ${shown(whole.drag[whole.drag.length - 1])}, settled at cycle ${settled}; eight orders ${fall}`,
      );
      timings[`${solver} settled`] = async () => (await run(settled)).seconds;
      timings[`${solver} converged`] = async () => (await run(converged)).seconds;
    }
    const samples = await interleaved(timings, repeats);
    for (const goal of /** @type {const} */ (['settled', 'converged'])) {
      const [ours, theirs] = [median(samples[`zcfd-ts ${goal}`]), median(samples[`SU2 ${goal}`])];
      console.log(`      ${name}, ${goal}: ${shown(ours)} s against SU2's ${shown(theirs)} s`);
      ratios[goal].push(ours / theirs);
    }
  }
  return [
    under(settling, geometricMean(ratios.settled), 1.5, 'times'),
    atLeast(converging, 1 / geometricMean(ratios.converged), 1.5, 'times'),
  ];
}
