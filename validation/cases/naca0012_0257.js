import { between, within } from '../checks.js';
import { converge } from '../problems/converging.js';
import { publishedRows } from '../problems/publishedCurves.js';
import { flows } from '../problems/steadyFlows.js';
import { wallFaces, wallOutput } from '../problems/surfaces.js';

export const needsData = true;
export const description =
  "NACA 0012 at 10°, Mach 0.15 and Re 6 million, on zCFD's mesh of 57,344 cells. The reference is CFL3D on the 897 x 257 grid, with a point vortex in its far field (Turbulence Modeling Resource).";

export async function validate(directory) {
  const checks = [];
  const series = [];
  for (const [model, label, lift, drag] of [
    ['sa', 'SA', 1.0909, 0.01231],
    ['sst', 'SST', 1.0778, 0.012362],
  ]) {
    const result = await converge(directory, label, flows.naca0012_0257({ model, 'write output': wallOutput('cp') }));
    checks.push(
      within(`CL, ${label}`, result.last.body_Ftz, lift, 0.015),
      between(`CD, ${label}`, result.last.body_Ftx, drag, 0.012, 0.0135),
      ...result.checks,
    );
    const faces = wallFaces(directory);
    const loop = [...faces.filter(({ z }) => z < 0).reverse(), ...faces.filter(({ z }) => z > 0)];
    series.push({ label, points: loop.map(({ x, cp }) => [x, cp]) });
  }
  const points = publishedRows('tmr_naca0012/n0012cp_cfl3d_sa.dat', 'alpha=10').filter((_, k) => k % 8 === 0);
  series.push({ label: 'CFL3D, SA', points, dots: true, reference: true });
  return { checks, figure: { x: { label: 'x / c' }, y: { label: 'Cp', range: [1.5, -6] }, series } };
}
