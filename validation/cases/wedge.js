import { near, within } from '../checks.js';
import { exactWedge, solveWedge } from '../problems/wedge.js';

export const needsData = true;
export const description =
  'Mach 2 over a 10° ramp, on 3,626 quadrilaterals (mesh: SU2 test cases), against the oblique-shock relations. "Behind the shock" is every cell past x = 1 and within 30° of the stream, seen from the corner.';

export async function validate(directory) {
  const { cells, mean, worst } = await solveWedge(directory);
  const { pressureRatio, shockAngle } = exactWedge;
  const exact = [
    [10, pressureRatio],
    [shockAngle, pressureRatio],
    [shockAngle, 1],
    [60, 1],
  ];
  return {
    checks: [
      within('Mean pressure ratio behind the shock', mean, pressureRatio, 0.005),
      near('Largest relative error there', worst, 0, 0.005),
    ],
    figure: {
      x: { label: 'Angle from the corner (degrees)', range: [10, 60] },
      y: { label: 'Pressure ratio' },
      series: [
        {
          label: 'Ours, x > 1',
          dots: true,
          points: cells.filter(({ x }) => x > 1).map(({ angle, ratio }) => [angle, ratio]),
        },
        { label: 'Exact', reference: true, points: exact },
      ],
    },
  };
}
