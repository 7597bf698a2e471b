import { atMost, within } from '../checks.js';
import { sensedTube, sensedWedge } from '../problems/highOrderFlows.js';
import { exactWedge } from '../problems/wedge.js';

export const needsData = true;
export const description =
  "The flows of `shock_tube`, on 100 elements, and of `wedge`, at P2 with shock sensing and its default constants. An overshoot is the largest share by which a polynomial leaves the exact solution's range: in the tube, that of density within three elements.";

export async function validate(directory) {
  const [tube, wedge] = [await sensedTube(directory), await sensedWedge(directory)];
  return {
    checks: [
      atMost('Overshoot in the tube', tube.overshoot, 0.03),
      atMost('Overshoot of pressure on the wedge', wedge.overshoot, 0.03),
      within('Mean pressure ratio behind its shock', wedge.mean, exactWedge.pressureRatio, 0.01),
      atMost('Largest error of that ratio', wedge.worst, 0.01),
    ],
    figure: {
      x: { label: 'x' },
      y: { label: 'Density' },
      series: [
        { label: 'Exact', reference: true, points: tube.points.map(({ x, exact }) => [x, exact]) },
        { label: 'P2', dots: true, points: tube.points.map(({ x, density }) => [x, density]) },
      ],
    },
  };
}
