import { within } from '../checks.js';
import { converge } from '../problems/converging.js';
import { publishedRows, valueAt } from '../problems/publishedCurves.js';
import { flows, plateStation } from '../problems/steadyFlows.js';
import { skinFriction, wallOutput } from '../problems/surfaces.js';

export const needsData = true;
export const description =
  "NASA's turbulent flat plate at Mach 0.2 and Re 5 million per metre, on zCFD's mesh of the 137 x 97 grid, with Roe's flux, `euler_second` and `production` 0. The reference is CFL3D on the same grid (Turbulence Modeling Resource); Cf is at x = 0.97.";

const models = [
  ['sa', 'SA', [2.71115e-3, 0.01], [2.86621e-3, 0.015]],
  ['sst', 'SST', [2.66477e-3, 0.02], [2.82597e-3, 0.03]],
];

export async function validate(directory) {
  const checks = [];
  const series = [];
  for (const [model, label, friction, drag] of models) {
    const result = await converge(directory, label, flows.plate_fine({ model, 'write output': wallOutput('cf') }));
    const points = skinFriction(directory);
    checks.push(
      within(`Cf, ${label}`, valueAt(points, plateStation), ...friction),
      within(`CD, ${label}`, result.last.body_Fx, ...drag),
      ...result.checks,
    );
    series.push({ label, points });
  }
  const finest = publishedRows('tmr_flatplate/cf_plate_sa.dat', 'CFL3D').filter((_, k) => k % 12 === 0);
  series.push({ label: 'CFL3D, SA, finest grid', points: finest, dots: true, reference: true });
  return { checks, figure: { x: { label: 'x (m)' }, y: { label: 'Cf', range: [0.002, 0.006] }, series } };
}
