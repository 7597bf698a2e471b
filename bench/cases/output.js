import { under } from '../checks.js';
import { boxParameters, makeBox } from '../laminarBox.js';
import { runZcfd, secondsIn } from '../solvers/zcfd.js';
import { median } from '../timing.js';

export const description = 'What reports and volume files cost an explicit laminar run on two threads';

/** @type {import('../checks.js').Case['measure']} */
export async function measure({ directory, scale, repeats }) {
  /** @type {(parameters: object) => Promise<string>} */
  const logOf = async (parameters) => (await runZcfd(directory, 'box.h5', parameters, 2)).output;
  const [small, large] = [32, 100].map((side) => Math.round(side * scale));
  const forces = { FR_1: { name: 'floor', zone: ['zmin'] } };
  const monitor = { MR_1: { name: 'probe', point: [0.5, 0.5, 0.1] } };

  await makeBox(directory, small);
  const shares = [];
  while (shares.length < repeats) {
    const log = await logOf({ ...boxParameters(400, 'none'), report: { frequency: 1, forces, monitor } });
    shares.push((100 * (secondsIn(log, 'reporting') + secondsIn(log, 'output'))) / secondsIn(log, 'solving'));
  }

  await makeBox(directory, large);
  /** @type {(format: 'none' | 'vtk') => Promise<number>} */
  const writing = async (format) =>
    secondsIn(await logOf({ ...boxParameters(1, format), report: { page: false } }), 'output');
  const added = [];
  while (added.length < repeats) added.push((await writing('vtk')) - (await writing('none')));
  return [
    under(
      `a report at every cycle on ${small}³, with the page and the last checkpoint`,
      median(shares),
      5,
      '% of solving',
    ),
    under(`the VTK volume and surfaces of ${large}³, with nothing to overlap`, median(added), 2, 's'),
  ];
}
