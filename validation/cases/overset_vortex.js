import { atLeast } from '../checks.js';
import { overlapError, slidingError } from '../problems/vortex.js';

export const description =
  'The isentropic vortex, as it enters a tilted patch over a background, and as it passes from a still ring into one that turns inside it with a rim as fast as the stream. The order is that of the L2 error of density over both meshes.';

export async function validate(directory) {
  const sizes = [40, 80, 160];
  const [checks, series] = [[], []];
  for (const [label, errorOn] of Object.entries({ overlap: overlapError, 'sliding interface': slidingError })) {
    const errors = [];
    for (const n of sizes) errors.push(await errorOn(directory, n));
    for (const k of [1, 2])
      checks.push(
        atLeast(`Order from ${sizes[k - 1]} to ${sizes[k]}, ${label}`, Math.log2(errors[k - 1] / errors[k]), 2, 1.7),
      );
    series.push({ label, points: sizes.map((n, k) => [n, errors[k]]) });
  }
  series.push({
    label: 'Second order',
    reference: true,
    points: sizes.map((n) => [n, series[0].points[0][1] * (sizes[0] / n) ** 2]),
  });
  return {
    checks,
    figure: { x: { label: 'Cells across', log: true }, y: { label: 'L2 error of density', log: true }, series },
  };
}
