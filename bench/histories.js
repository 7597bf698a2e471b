// A steady run of either solver on one core, cycle by cycle, and when it reached its goals.
import { join } from 'node:path';
import { readReport } from '../scripts/readReport.js';
import { shown } from './checks.js';
import { onCores } from './cores.js';
import { runSu2 } from './solvers/su2.js';
import { cycleReports, runZcfd } from './solvers/zcfd.js';
import { orders, turbulentParameters } from './turbulentCases.js';

/**
 * @typedef {object} Cycle
 * @property {number} seconds From the launch of the process until it reported this cycle.
 * @property {number} lift
 * @property {number} drag
 * @property {number[]} residuals The logarithm of each equation's.
 *
 * @typedef {Cycle[]} History
 * @typedef {import('./turbulentCases.js').TurbulentCase} TurbulentCase
 */

/**
 * At each cycle, the orders by which the slowest residual is below its peak so far.
 * @type {(cycles: { residuals: number[] }[]) => number[]}
 */
function falls(cycles) {
  /** @type {number[]} */
  let peaks = [];
  return cycles.map(({ residuals }) => {
    peaks = residuals.map((value, k) => Math.max(value, peaks[k] ?? value));
    return Math.min(...residuals.map((value, k) => peaks[k] - value));
  });
}

/** @type {(cycles: { residuals: number[] }[]) => number} */
const convergedAt = (cycles) => falls(cycles).findIndex((fall) => fall >= orders);

/** @type {(history: History) => number} */
const settledAt = (history) =>
  history.findLastIndex(({ drag }) => Math.abs(drag / history[history.length - 1].drag - 1) > 1e-3) + 1;

/** @type {(history: History) => boolean} */
export const hasConverged = (history) => convergedAt(history) >= 0;

/**
 * A run that did not get there counts with its whole time.
 * @type {(history: History) => number}
 */
export const secondsToConverge = (history) => history.at(convergedAt(history))?.seconds ?? NaN;

/**
 * Until the drag stays within 0.1 % of its last value.
 * @type {(history: History) => number}
 */
export const secondsToSettle = (history) => history[settledAt(history)].seconds;

/** @type {(history: History) => string} */
export function summary(history) {
  const { lift, drag } = history[history.length - 1];
  const end = hasConverged(history)
    ? `${orders} orders at cycle ${convergedAt(history) + 1}`
    : `only ${shown(Math.max(...falls(history)))} orders in ${history.length} cycles, whose time counts`;
  return `CL ${lift.toPrecision(4)}, CD ${drag.toPrecision(4)}; settled at cycle ${settledAt(history) + 1}; ${end}`;
}

/**
 * Rejects unless the run converges.
 * @type {(directory: string, given: TurbulentCase) => Promise<History>}
 */
export async function zcfdHistory(directory, given) {
  const { name, plane, up, flow } = given;
  const timing = await onCores(1, () => runZcfd(directory, `${name}.h5`, turbulentParameters(given), 1));
  const times = timing.secondsToEach(cycleReports);
  const [cos, sin] = [Math.cos, Math.sin].map((part) => part((flow.degrees * Math.PI) / 180));
  const rows = readReport(join(directory, 'case_report.csv'));
  // A plane case has no third momentum, here or in SU2.
  const idle = plane && (up === 'y' ? 'rhoV[2]' : 'rhoV[1]');
  const equations = Object.keys(rows[0]).filter((key) => key.startsWith('rho') && key !== idle);
  const history = rows.map((row, k) => {
    const [axial, normal] = [row.body_Fx, row[`body_F${up}`]];
    const residuals = equations.map((column) => Math.log10(row[column]));
    return { seconds: times[k], lift: cos * normal - sin * axial, drag: cos * axial + sin * normal, residuals };
  });
  if (!hasConverged(history)) throw new Error(`${name} did not converge: ${summary(history)}`);
  return history;
}

/**
 * SU2 is stopped once it has converged, or after `mostSeconds`.
 * @type {(directory: string, given: TurbulentCase, mostSeconds?: number) => Promise<History>}
 */
export async function su2History(directory, { name }, mostSeconds = Infinity) {
  /** @type {(row: Record<string, number>) => Omit<Cycle, 'seconds'>} */
  const cycleOf = (row) => ({
    lift: row.CL,
    drag: row.CD,
    residuals: Object.keys(row).flatMap((column) => (column.startsWith('rms') ? row[column] : [])),
  });
  const { history, secondsToRows } = await onCores(1, () =>
    runSu2(directory, name, {}, (rows, seconds) => seconds > mostSeconds || convergedAt(rows.map(cycleOf)) >= 0),
  );
  return history.map((row, k) => ({ ...cycleOf(row), seconds: secondsToRows[k] }));
}
