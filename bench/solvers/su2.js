// Runs SU2 on one of the configurations in peers/su2.
import { readFileSync, statSync, watch, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Arrivals, timeProcess } from '../timing.js';

/** @typedef {Record<string, number>[]} Rows */

/**
 * A line without its end is still being written, and is left out.
 * @type {(path: string) => Rows}
 */
function readHistory(path) {
  const [columns, ...rows] = readFileSync(path, 'utf8')
    .split('\n')
    .slice(0, -1)
    .map((line) => line.replaceAll(/["\s]/g, '').split(','));
  return rows.map((row) => Object.fromEntries(columns.map((column, k) => [column, Number(row[k])])));
}

/**
 * @param {string} directory
 * @param {string} name
 * @param {Record<string, string | number>} changes Options to replace or add.
 * @param {(history: Rows, seconds: number) => boolean} [enough] Ends the run early.
 * @returns {Promise<import('../timing.js').Timing & { history: Rows, secondsToRows: number[] }>}
 */
export async function runSu2(directory, name, changes, enough) {
  const lines = readFileSync(new URL(`../peers/su2/${name}.cfg`, import.meta.url), 'utf8').split('\n');
  const kept = lines.filter((line) => !(line.split('=')[0] in changes));
  const changed = Object.entries(changes).map(([option, value]) => `${option}= ${value}`);
  writeFileSync(join(directory, 'su2.cfg'), `${[...kept, ...changed].join('\n')}\n`);
  const history = join(directory, 'history.csv');
  // Or an earlier run's would be taken for this one's.
  writeFileSync(history, '');
  // SU2 holds back what it prints, but writes each row at once.
  const arrivals = new Arrivals();
  const note = () => arrivals.note(statSync(history).size);
  const watcher = watch(history, note);
  const timing = await timeProcess('SU2_CFD', ['su2.cfg'], {
    cwd: directory,
    enough: enough && ((seconds) => enough(readHistory(history), seconds)),
  }).finally(() => watcher.close());
  note();
  const secondsToRows = [...readFileSync(history, 'utf8').matchAll(/\n/g)].slice(1).map((end) => arrivals.of(end));
  return { ...timing, history: readHistory(history), secondsToRows };
}
