// A coarse turbulent flat plate in a duct's boundary conditions, which solves in a second.
import { join } from 'node:path';
import { run } from './solver.js';
import { automatic, viscous } from '../../validation/problems/steadyFlows.js';
import { command, scratch } from './environment.js';

export { automatic };

export const reynolds = 5e6;

export const plateCase = ({ report, ...options } = {}) =>
  viscous({
    model: 'sa',
    mach: 0.2,
    reynolds,
    IC_2: { reference: 'IC_1', 'total pressure ratio': 1.02828, 'total temperature ratio': 1.008 },
    IC_3: { reference: 'IC_1', 'static pressure ratio': 1 },
    BC_1: { zone: ['inlet'], type: 'inflow', kind: 'default', condition: 'IC_2' },
    BC_2: { zone: ['outlet'], type: 'outflow', kind: 'pressure', condition: 'IC_3' },
    report: {
      forces: { FR_1: { name: 'wall', zone: ['plate'], 'reference area': 2, 'reference pressure': 1e5 } },
      ...report,
    },
    ...options,
  });

/** `solve` runs a dictionary on a mesh from make_mesh, and adds the report's `last` row to the result. */
export function generated(t, kind, ...flags) {
  const directory = scratch(t);
  const mesh = join(directory, 'box.h5');
  const { status, stderr } = command('make_mesh', [kind, mesh, ...flags]);
  if (status !== 0) throw new Error(stderr);
  const solve = async (parameters, options) => {
    const result = await run({ mesh, parameters, directory, threads: 1, ...options });
    return { ...result, last: result.report.at(-1) };
  };
  return { directory, mesh, solve };
}

export const plate = (t) =>
  generated(t, 'plate', '--length', 2, '--surface-cells', 24, '--normal-cells', 32, '--wall-spacing', 4e-6);

export const within = (t, found, wanted, share, name) =>
  t.ok(Math.abs(found / wanted - 1) <= share, `${name}: ${found} against ${wanted}`);
