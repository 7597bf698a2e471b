// Explicit marching round an aerofoil, from a uniform flow and from the solution on a mesh of half the resolution.
import { join } from 'node:path';
import { dictionary, steady } from '../../test/helpers/cases.js';
import { command } from '../../test/helpers/environment.js';
import { lifting, solve } from './steadyFlows.js';

/**
 * Gives each start's report, and the cycle from which its density residual stays below the level at which the uniform
 * start has fallen `orders`. `cells` are those of the finer mesh, round the aerofoil and away from it.
 */
export async function compareStarts(directory, { cells: [round, away], wallSpacing, orders }, options) {
  const march = (name, coarsening, marching, more) => {
    const mesh = join(directory, `mesh${coarsening}.h5`);
    const sizes = {
      'surface-cells': round / coarsening,
      'normal-cells': away / coarsening,
      'wake-cells': round / 4 / coarsening,
    };
    const flags = Object.entries({ ...sizes, 'wall-spacing': wallSpacing * coarsening, farfield: 10 });
    const { status, stderr } = command('make_mesh', [
      'aerofoil',
      mesh,
      ...flags.map(([flag, value]) => `--${flag}=${value}`),
    ]);
    if (status !== 0) throw new Error(stderr);
    const settings = {
      mach: 0.5,
      scheme: { limiter: 'none' },
      'time marching': { ...steady(40000, { cfl: 2 }), ...marching },
      ...more,
    };
    return solve(directory, lifting(mesh, 2, 'y', 'aerofoil', dictionary, settings), { name, ...options });
  };
  // An order more than is asked for shows that the residual stays down.
  const convergence = { 'residual orders': orders + 1 };
  const uniform = await march('uniform', 1, { convergence });
  const coarse = await march('coarse', 2, { convergence });
  const restart = { 'interpolate restart': true, 'restart meshname': 'mesh2', 'restart casename': 'coarse' };
  const interpolated = await march('interpolated', 1, { cycles: uniform.last.Cycle }, restart);
  const level = 10 ** -orders * uniform.report.reduce((peak, { rho }) => Math.max(peak, rho), 0);
  const withCycles = (run) => ({ ...run, cycles: (run.report.findLast(({ rho }) => rho > level)?.Cycle ?? 0) + 1 });
  return { uniform: withCycles(uniform), interpolated: withCycles(interpolated), coarse, level };
}
