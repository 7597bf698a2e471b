import { availableParallelism } from 'node:os';
import { under } from '../checks.js';
import { boxParameters, makeBox } from '../laminarBox.js';
import { runZcfd } from '../solvers/zcfd.js';
import { median } from '../timing.js';

export const description =
  'Start-up and memory: a million cells, laminar, second order, with checkpoint and VTK output';

/** @type {import('../checks.js').Case['measure']} */
export async function measure({ directory, scale, repeats }) {
  const side = Math.round(100 * scale);
  const threads = Math.min(2, availableParallelism());
  await makeBox(directory, side);
  const runs = [];
  while (runs.length < repeats) runs.push(await runZcfd(directory, 'box.h5', boxParameters(2, 'vtk'), threads));
  return [
    under(`time to the first cycle's report on ${side}³`, median(runs.map((run) => run.secondsToMark)), 10, 's'),
    under(`peak resident memory on ${side}³`, Math.max(...runs.map((run) => run.peakBytes)) / 1e9, 1.2, 'GB'),
  ];
}
