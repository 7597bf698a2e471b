import { atLeast, atMost } from '../checks.js';
import { uniformDrift, waveError } from '../problems/smoothWaves.js';

export const description =
  "Exact waves along the diagonal of a periodic cube: of entropy and shear without viscosity, and of shear that decays with it. The order is that of the polynomials' L2 error between two meshes of blocks, each cut into the shape. Then a uniform stream on warped cells of all four shapes.";

const meshes = { hex: [6, 8], prism: [6, 8], tet: [8, 10], pyramid: [4, 6] };

export async function validate(directory) {
  const [checks, series] = [[], []];
  for (const [kind, orders] of Object.entries({ viscous: [1, 2, 3], inviscid: [1, 2, 3, 4] })) {
    for (const [shape, [coarse, fine]] of Object.entries(meshes)) {
      const points = [];
      for (const order of orders) {
        const errorOn = (n) => waveError(directory, kind, { shape, order, n });
        const observed = Math.log((await errorOn(coarse)) / (await errorOn(fine))) / Math.log(fine / coarse);
        checks.push(atLeast(`P${order}, ${kind}, ${shape}, ${coarse}³ to ${fine}³`, observed, order + 1, order + 0.6));
        points.push([order, observed]);
      }
      if (kind === 'inviscid') series.push({ label: shape, points });
    }
  }
  const drifts = [];
  for (const order of [0, 1, 2, 3, 4])
    for (const equations of ['euler', 'viscous']) drifts.push(await uniformDrift(directory, order, equations));
  checks.push(atMost('Drift of a uniform stream, P0 to P4', Math.max(...drifts), 1e-11));
  series.push({ label: 'P + 1', reference: true, points: [1, 4].map((order) => [order, order + 1]) });
  return { checks, figure: { x: { label: 'P', range: [0.8, 5] }, y: { label: 'Observed order, inviscid' }, series } };
}
