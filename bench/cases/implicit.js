import { under } from '../checks.js';
import { makeBox } from '../laminarBox.js';
import { runZcfd } from '../solvers/zcfd.js';
import { saParameters } from '../turbulentCases.js';

export const description = 'Memory of the implicit solver: SA on hexahedra in three dimensions, the whole process';

/** @type {import('../checks.js').Case['measure']} */
export async function measure({ directory, scale }) {
  const side = Math.round(64 * scale);
  await makeBox(directory, side);
  const parameters = {
    ...saParameters({ mach: 0.5, degrees: 2, reynolds: 1e5, body: 'zmin' }),
    'time marching': { scheme: { name: 'implicit euler' }, cycles: 20 },
  };
  const { peakBytes } = await runZcfd(directory, 'box.h5', parameters, 2);
  return [under(`peak resident memory on ${side}³`, peakBytes / side ** 3 / 1e3, 7, 'kB a cell')];
}
