import { steady } from '../../test/helpers/cases.js';
import { atLeast, near } from '../checks.js';
import { automatic, flows, solve } from '../problems/steadyFlows.js';

export const needsData = true;
export const description =
  'The mesh of `naca0012_inviscid` at Mach 0.5, unlimited, by three ways of marching. The reference is the implicit run, 10 orders down. A run has settled once both coefficients stay within 1e-5 of it.';

const coefficients = { CL: 'body_Ftz', CD: 'body_Ftx' };

export async function validate(directory) {
  const march = (marching) =>
    solve(directory, flows.naca0012_inviscid({ mach: 0.5, scheme: { limiter: 'none' }, 'time marching': marching }));
  const { last: wanted } = await march(automatic({ convergence: { 'residual orders': 10 } }));
  const error = (row) =>
    Math.max(...Object.values(coefficients).map((column) => Math.abs(row[column] - wanted[column])));
  const convergence = { report: ['body_Ftz'], tolerance: 2e-5, window: 1000 };
  const checks = [];
  const series = [];
  const settled = {};
  for (const [label, multigrid] of Object.entries({ explicit: 1, multigrid: 10 })) {
    const { report, last } = await march(steady(40000, { cfl: 2, multigrid, convergence }));
    for (const [name, column] of Object.entries(coefficients))
      checks.push(near(`${name}, ${label}`, last[column], wanted[column], 1e-5));
    settled[label] = report.findLast((row) => error(row) > 1e-5).Cycle + 1;
    series.push({
      label,
      points: report.filter(({ Cycle }) => Cycle % 25 === 0).map((row) => [row.Cycle, error(row)]),
    });
  }
  checks.push(
    atLeast(
      `Cycles to settle, ${settled.explicit} explicit over ${settled.multigrid} with multigrid`,
      settled.explicit / settled.multigrid,
      5,
      5,
    ),
  );
  return { checks, figure: { x: { label: 'Cycle' }, y: { label: 'Larger error of CL and CD', log: true }, series } };
}
