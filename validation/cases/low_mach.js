import { join } from 'node:path';
import { dictionary, difference, steady } from '../../test/helpers/cases.js';
import { command } from '../../test/helpers/environment.js';
import { atMost } from '../checks.js';
import { automatic, solve } from '../problems/steadyFlows.js';
import { wallFaces, wallOutput } from '../problems/surfaces.js';

export const description =
  'Inviscid flow round a cylinder with `precondition`, on 96 cells round, at Mach 0.001 and 0.1. Compressibility itself lowers the suction peak by 0.024 at Mach 0.1 (the Janzen-Rayleigh expansion). Implicit runs fall 8 orders, and multigrid runs 5.';

export async function validate(directory) {
  const mesh = join(directory, 'cylinder.h5');
  command('make_mesh', ['cylinder', mesh, '--surface-cells', 96]);
  const schemes = {
    implicit: automatic(),
    multigrid: steady(20000, { cfl: 2, multigrid: 4, convergence: { 'residual orders': 5 } }),
  };
  const checks = [];
  const series = [];
  for (const [name, marching] of Object.entries(schemes)) {
    const at = async (mach) => {
      const parameters = dictionary({
        mach,
        scheme: { precondition: true },
        'time marching': marching,
        'write output': wallOutput('cp'),
      });
      const { state, last } = await solve(directory, { mesh, parameters });
      const faces = wallFaces(directory).filter(({ y }) => y > 0);
      if (name === 'implicit')
        series.push({ label: `Mach ${mach}`, points: faces.map(({ x, cp }) => [x, cp]), dots: true });
      return { cycles: state === 'converged' ? last.Cycle : NaN, cp: faces.map(({ cp }) => cp) };
    };
    const [slow, fast] = [await at(0.001), await at(0.1)];
    checks.push(
      atMost(`Largest difference in Cp, ${name}`, difference(slow.cp, fast.cp), 0.03),
      atMost(`Cycles, ${slow.cycles} over ${fast.cycles}, ${name}`, slow.cycles / fast.cycles, 2),
    );
  }
  series.push({ label: 'Potential flow', points: series[0].points.map(([x]) => [x, 16 * x * x - 3]), reference: true });
  return { checks, figure: { x: { label: 'x / D' }, y: { label: 'Cp', range: [1.2, -3.5] }, series } };
}
