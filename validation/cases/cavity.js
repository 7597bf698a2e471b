import { largest } from '../../test/helpers/cases.js';
import { atMost } from '../checks.js';
import { cavity } from '../problems/movingWalls.js';
import { valueAt } from '../problems/publishedCurves.js';

export const needsData = true;
export const description =
  'The lid-driven cavity at Re 1000 and Mach 0.1, on 64² cells (mesh: SU2 test cases), against Ghia, Ghia and Shin (1982). It needs `precondition`: without it the vortex is too weak, by 0.04 of the lid speed.';

export async function validate(directory) {
  const { u, v, ghiaU, ghiaV } = await cavity(directory);
  const error = (ours, theirs) => largest(theirs.map(([place, value]) => valueAt(ours, place) - value));
  return {
    checks: [
      atMost("Largest error of u on the vertical centre line, over the lid's speed", error(u, ghiaU), 0.02),
      atMost('The same of v on the horizontal one', error(v, ghiaV), 0.02),
    ],
    figure: {
      x: { label: 'y for u, x for v' },
      y: { label: "Over the lid's speed" },
      series: [
        { label: 'u', points: u },
        { label: 'v', points: v },
        { label: 'Ghia et al.', points: [...ghiaU, ...ghiaV], dots: true, reference: true },
      ],
    },
  };
}
