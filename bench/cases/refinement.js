import { existsSync } from 'node:fs';
import { dataPath } from '../../scripts/referenceData.js';
import { atMost, shown, skipped } from '../checks.js';
import { secondsToConverge, summary, zcfdHistory } from '../histories.js';
import { interleaved, median } from '../timing.js';
import { naca0012Family, writeMeshes } from '../turbulentCases.js';

export const description = 'Time to eight orders as the NACA 0012 grid is refined: SA on one core, without start-up';

/** @type {import('../checks.js').Case['measure']} */
export async function measure({ directory, scale, repeats }) {
  const name = 'the cost of four times the cells';
  if (!existsSync(dataPath(''))) return [skipped(name, 'ZCFD_DATA names no data')];
  // Published grids cannot be shrunk, so a trial leaves out the finest.
  const grids = scale < 1 ? naca0012Family.slice(0, -1) : naca0012Family;
  /** @type {number[]} */
  const cells = [];
  for (const grid of grids) cells.push(await writeMeshes(directory, grid, scale));
  const runs = await interleaved(
    Object.fromEntries(grids.map((grid) => [grid.name, () => zcfdHistory(directory, grid)])),
    repeats,
  );
  const times = Object.values(runs).map((histories, k) => {
    // Start-up is much the same on every grid, and would flatter the ratio.
    const seconds = median(histories.map((history) => secondsToConverge(history) - history[0].seconds));
    console.log(`      ${cells[k]} cells, ${shown(seconds)} s: ${summary(histories[0])}`);
    return seconds;
  });
  return times.slice(1).map((time, k) => atMost(`${name}, from ${cells[k]}`, time / times[k], 7, 'times'));
}
