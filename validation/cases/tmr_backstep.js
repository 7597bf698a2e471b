import { between } from '../checks.js';
import { converge } from '../problems/converging.js';
import { lastRise, publishedRows } from '../problems/publishedCurves.js';
import { flows } from '../problems/steadyFlows.js';
import { skinFriction, wallOutput } from '../problems/surfaces.js';

export const needsData = true;
export const description =
  "Driver and Seegmiller's (1985) backward-facing step with SA, at Mach 0.128 and Re 36,000 on its height, on two grids of the Turbulence Modeling Resource. The reference is the measured reattachment.";

export async function validate(directory) {
  const checks = [];
  const series = [];
  for (const [grid, label] of [
    ['4levdn', '4,992 cells'],
    ['3levdn', '19,968 cells'],
  ]) {
    const result = await converge(
      directory,
      label,
      flows.tmr_backstep({ model: 'sa', grid, 'write output': wallOutput('cf') }),
    );
    const points = skinFriction(directory, ({ x, y }) => x > 1e-9 && y < 0.5);
    checks.push(between(`Reattachment x / H, ${label}`, lastRise(points, 0), 6.26, 5.8, 6.5), ...result.checks);
    series.push({ label, points });
  }
  series.push(
    {
      label: 'CFL3D, finer grid',
      points: publishedRows('tmr_backstep/backstep_cfl3d_cf_sa.dat').filter(([x]) => x > 0),
      reference: true,
    },
    { label: 'Measured', points: publishedRows('tmr_backstep/cf.exp.dat'), dots: true, reference: true },
  );
  return {
    checks,
    figure: { x: { label: 'x / H', range: [0, 36] }, y: { label: 'Cf', range: [-0.002, 0.004] }, series },
  };
}
