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
  const parameters = boxParameters(2, 'vtk');
  const withDistance = { ...parameters, 'write output': { format: 'vtk', 'volume variables': ['walldistance'] } };
  const [plain, measured] = /** @type {Awaited<ReturnType<typeof runZcfd>>[][]} */ ([[], []]);
  while (plain.length < repeats) {
    plain.push(await runZcfd(directory, 'box.h5', parameters, threads));
    measured.push(await runZcfd(directory, 'box.h5', withDistance, threads));
  }
  const peakBytes = Math.max(...plain.map((run) => run.peakBytes));
  return [
    under(`time to the first cycle's report on ${side}³`, median(plain.map((run) => run.secondsToMark)), 5, 's'),
    under('the same with wall distance', median(measured.map((run) => run.secondsToMark)), 10, 's'),
    under(`peak resident memory on ${side}³`, peakBytes / side ** 3 / 1e3, 0.7, 'kB a cell'),
  ];
}
