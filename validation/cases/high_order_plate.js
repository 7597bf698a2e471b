import { atMost, within } from '../checks.js';
import { plateFriction } from '../problems/highOrderFlows.js';
import { publishedRows } from '../problems/publishedCurves.js';

export const needsData = true;
export const description =
  "The coarsest grid of `tmr_flatplate`, 35x25, at P2 with `'cfl': 'auto'`, against CFL3D on the finest.";

export async function validate(directory) {
  const [checks, series] = [[], []];
  for (const [model, label, suffix, share] of [
    ['sa-neg', 'SA-neg', 'sa', 0.03],
    ['sst', 'SST', 'sstv', 0.05],
  ]) {
    const { cf, friction, state, last } = await plateFriction(directory, model);
    const finest = publishedRows(`tmr_flatplate/cf_convergence_${suffix}.dat`, 'CFL3D')[0][3];
    checks.push(
      within(`Cf at x = 0.97, ${label}`, cf, finest, share),
      atMost(`Cycles to 8 orders, ${label}`, state === 'converged' ? last.Cycle : Infinity, 400),
    );
    series.push({ label, points: friction });
  }
  return { checks, figure: { x: { label: 'x' }, y: { label: 'Cf', range: [0.002, 0.006] }, series } };
}
