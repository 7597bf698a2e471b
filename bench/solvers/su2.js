// Runs SU2 on one of the configurations in peers/su2.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { timeProcess } from '../timing.js';

/**
 * @param {string} directory
 * @param {string} name
 * @param {Record<string, string | number>} changes Options to replace or add.
 * @returns {Promise<import('../timing.js').Timing & { history: Record<string, number>[] }>}
 */
export async function runSu2(directory, name, changes) {
  const lines = readFileSync(new URL(`../peers/su2/${name}.cfg`, import.meta.url), 'utf8').split('\n');
  const kept = lines.filter((line) => !(line.split('=')[0] in changes));
  const changed = Object.entries(changes).map(([option, value]) => `${option}= ${value}`);
  writeFileSync(join(directory, 'su2.cfg'), `${[...kept, ...changed].join('\n')}\n`);
  const timing = await timeProcess('SU2_CFD', ['su2.cfg'], { cwd: directory });

  const [columns, ...rows] = readFileSync(join(directory, 'history.csv'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.replaceAll(/["\s]/g, '').split(','));
  const history = rows.map((row) => Object.fromEntries(columns.map((column, k) => [column, Number(row[k])])));
  return { ...timing, history };
}
