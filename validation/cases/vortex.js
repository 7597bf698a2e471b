import { atLeast } from '../checks.js';
import { vortexError, vortexStudies } from '../problems/vortex.js';

export const description =
  'An isentropic vortex carried two core radii by a Mach 0.5 stream, inside far fields. The order is that of the L2 error of density between successive meshes.';

export async function validate(directory) {
  const sizes = [40, 80, 160];
  const checks = [];
  const series = [];
  for (const { label, shape, scheme, leastOrder } of vortexStudies) {
    const errors = [];
    for (const n of sizes) errors.push(await vortexError(directory, n, shape, scheme));
    for (const k of [1, 2]) {
      const order = Math.log2(errors[k - 1] / errors[k]);
      checks.push(atLeast(`Order from ${sizes[k - 1]} to ${sizes[k]} across, ${label}`, order, 2, leastOrder));
    }
    series.push({ label, points: sizes.map((n, k) => [n, errors[k]]) });
  }
  const secondOrder = sizes.map((n) => [n, 0.5 * series[1].points[0][1] * (sizes[0] / n) ** 2]);
  return {
    checks,
    figure: {
      x: { label: 'Cells across', log: true },
      y: { label: 'L2 error of density', log: true },
      series: [...series, { label: 'Second order', reference: true, points: secondOrder }],
    },
  };
}
