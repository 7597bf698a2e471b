import { atMost, within } from '../checks.js';
import { flows, solve } from '../problems/steadyFlows.js';

export const needsData = true;
export const description = "`'cfl': 'auto'` to 8 orders on 8 ranks, against the same on one.";

const cases = [
  ['plate_fine', 'sst'],
  ['naca0012_0257', 'sa'],
  ['rae2822', 'sa'],
  ['tmr_backstep', 'sa'],
  ['cylinder'],
  ['naca0012_inviscid'],
];

export async function validate(directory) {
  const checks = [];
  const series = [];
  for (const [label, model] of cases) {
    const flow = flows[label](model ? { model } : {});
    const [one, eight] = [await solve(directory, flow), await solve(directory, flow, { ranks: 8 })];
    const cycles = eight.state === 'converged' ? eight.last.Cycle : Infinity;
    checks.push(
      within(`x force, ${label}`, eight.last.body_Fx, one.last.body_Fx, 1e-4),
      atMost(`Cycles, ${cycles} over ${one.last.Cycle}, ${label}`, cycles / one.last.Cycle, 1.5),
    );
    const peak = Math.max(...eight.report.map(({ rho }) => rho));
    series.push({ label, points: eight.report.map(({ Cycle, rho }) => [Cycle, rho / peak]) });
  }
  return {
    checks,
    figure: { x: { label: 'Cycle' }, y: { label: 'Density residual over its peak, on 8 ranks', log: true }, series },
  };
}
