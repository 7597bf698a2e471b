import { totalmem } from 'node:os';
import { shown, skipped, under } from '../checks.js';
import { boxParameters, makeBox } from '../laminarBox.js';
import { hasMpi, rankLogs, runZcfd } from '../solvers/zcfd.js';

export const description = 'Large meshes, laminar and explicit, with a checkpoint and VTK output';

/** @typedef {(directory: string, side: number) => Promise<import('../checks.js').Check>} Measurement */

/** @type {Measurement} */
async function shareOfMemory(directory, side) {
  const name = `largest peak memory of four MPI ranks over that of one, on ${side}³`;
  if (!hasMpi()) return skipped(name, 'there is no MPI');
  await makeBox(directory, side);
  /** @type {(ranks: number) => Promise<number>} */
  const peak = async (ranks) => {
    await runZcfd(directory, 'box.h5', boxParameters(2, 'vtk'), 1, ['--mpi', '-n', String(ranks)]);
    const peaks = rankLogs(directory, ranks).map((log) => Number(/peaked at (\S+) MB/.exec(log)?.[1]));
    console.log(`      peaks: ${peaks.map(shown).join(', ')} MB`);
    return Math.max(...peaks);
  };
  return under(name, (100 * (await peak(4))) / (await peak(1)), 45, '%');
}

/** @type {Measurement} */
async function splitUnasked(directory, side) {
  const name = `peak memory on ${side}³, split without being asked`;
  const most = 1800 * side ** 3;
  if (totalmem() < most) return skipped(name, `this machine has less than ${shown(most / 1e9)} GB`);
  await makeBox(directory, side);
  const { output, seconds, secondsToMark, peakBytes } = await runZcfd(directory, 'box.h5', boxParameters(3, 'vtk'), 2);
  console.log(`      ${/^Ranks: .*/m.exec(output)?.[0] ?? 'One rank'}\n      ${/^Speed: .*/m.exec(output)?.[0]}`);
  console.log(
    `      first cycle after ${shown(secondsToMark)} s; three cycles and the files after ${shown(seconds)} s`,
  );
  return under(name, peakBytes / 1e9, Number(shown(most / 1e9)), 'GB');
}

/** @type {import('../checks.js').Case['measure']} */
export async function measure({ directory, scale }) {
  return [
    await shareOfMemory(directory, Math.round(126 * scale)),
    await splitUnasked(directory, Math.round(216 * scale)),
  ];
}
