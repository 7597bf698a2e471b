import { near } from '../checks.js';
import { solveShockTube } from '../problems/shockTube.js';

export const description =
  "Sod's tube on [0, 1] at t = 0.2, on 400 cells with the default limiter, against the exact solution.";

export async function validate(directory) {
  const runs = [];
  for (const flux of ['HLLC', 'Roe', 'Rusanov']) {
    runs.push({ flux, ...(await solveShockTube(directory, { 'inviscid flux scheme': flux })) });
  }
  return {
    checks: runs.map(({ flux, error }) => near(`Mean density error, ${flux}`, error, 0, 0.003)),
    figure: {
      x: { label: 'x' },
      y: { label: 'Density' },
      series: [
        { label: 'Exact', reference: true, points: runs[0].points.map(({ x, exact }) => [x, exact]) },
        ...runs.map(({ flux, points }) => ({ label: flux, points: points.map(({ x, density }) => [x, density]) })),
      ],
    },
  };
}
