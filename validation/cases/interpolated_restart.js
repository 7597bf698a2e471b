import { atLeast, near } from '../checks.js';
import { compareStarts } from '../problems/refinedStart.js';

export const description =
  'Inviscid flow round a generated NACA 0012 at Mach 0.5 and 2°, marched explicitly on a mesh with 128 cells round it and 32 outwards. One run starts from a uniform flow, and one from the solution on 64 and 16. Cycles are counted until the density residual stays 4 orders below the peak of the uniform start; those on the coarse mesh are not counted.';

export async function validate(directory) {
  const { uniform, interpolated } = await compareStarts(directory, { cells: [128, 32], wallSpacing: 0.008, orders: 4 });
  const saved = 1 - interpolated.cycles / uniform.cycles;
  const series = Object.entries({ uniform, interpolated }).map(([label, { report }]) => ({
    label,
    points: report.filter(({ Cycle }) => Cycle % 20 === 1).map(({ Cycle, rho }) => [Cycle, rho]),
  }));
  return {
    checks: [
      atLeast(`Share of cycles saved, ${interpolated.cycles} against ${uniform.cycles}`, saved, 1 / 3, 0.334),
      near('CL, against the uniform start', interpolated.last.body_Ftz, uniform.last.body_Ftz, 1e-4),
    ],
    figure: { x: { label: 'Cycle' }, y: { label: 'Density residual', log: true }, series },
  };
}
