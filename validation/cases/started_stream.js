import { near, within } from '../checks.js';
import { solveStartedStream } from '../problems/startedStream.js';

export const description =
  'A Mach 0.1 stream started over a no-slip wall, on 48 cells across, against the error-function profile (exact for an incompressible fluid).';

export async function validate(directory) {
  const { points, error, friction } = await solveStartedStream(directory);
  return {
    checks: [
      near('Largest velocity error over U', error, 0, 0.01),
      within('Skin friction coefficient', friction.found, friction.exact, 0.01),
    ],
    figure: {
      x: { label: 'y (m)' },
      y: { label: 'u / U', range: [0, 1.2] },
      series: [
        { label: 'Exact', reference: true, points: points.map(({ y, exact }) => [y, exact]) },
        { label: 'Ours', dots: true, points: points.map(({ y, velocity }) => [y, velocity]) },
      ],
    },
  };
}
