import { join } from 'node:path';
import { readReport } from '../../scripts/readReport.js';
import { atLeast, shown } from '../checks.js';
import { makeMesh, runZcfd } from '../solvers/zcfd.js';
import { interleaved, median } from '../timing.js';

export const description = 'Multipoly: a curved cylinder at Re 20 and order 2, explicit, to five orders on one core';

/** @type {(multipoly: boolean) => object} */
const parameters = (multipoly) => ({
  equations: 'dgviscous',
  dgviscous: { order: 2, 'curved zones': ['cylinder'] },
  'time marching': {
    scheme: { name: 'runge kutta', stage: 5 },
    cfl: 2.5,
    cycles: 200000,
    multipoly,
    convergence: { 'residual orders': 5 },
  },
  IC_1: { pressure: 1e5, temperature: 300, V: { vector: [1, 0, 0], mach: 0.3 }, 'reynolds no': 20 },
  report: { frequency: 100, forces: { FR_1: { name: 'body', zone: ['cylinder'] } } },
  'write output': { format: 'none' },
});

/** @type {import('../checks.js').Case['measure']} */
export async function measure({ directory, scale, repeats }) {
  const side = String(4 * Math.max(Math.round(6 * scale), 2));
  const sizes = ['--surface-cells', side, '--normal-cells', side, '--wall-spacing', '0.1', '--farfield', '20'];
  await makeMesh(directory, ['cylinder', 'cylinder.h5', ...sizes]);
  /** @type {(multipoly: boolean) => () => Promise<number>} */
  const timing = (multipoly) => async () => {
    const { seconds, output } = await runZcfd(directory, 'cylinder.h5', parameters(multipoly), 1);
    if (!/^Run converged/m.test(output)) throw new Error(`a run did not converge:\n${output.slice(-500)}`);
    const [last] = readReport(join(directory, 'case_report.csv')).slice(-1);
    console.log(
      `      ${multipoly ? 'with' : 'without'}: CD ${last.body_Fx} in ${last.Cycle} cycles and ${shown(seconds)} s`,
    );
    return seconds;
  };
  const { plain, multipoly } = await interleaved({ plain: timing(false), multipoly: timing(true) }, repeats);
  return [atLeast('faster than on one level', median(plain) / median(multipoly), 2, 'times')];
}
