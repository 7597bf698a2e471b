import { near } from '../checks.js';
import { converge } from '../problems/converging.js';
import { lastRise, publishedRows } from '../problems/publishedCurves.js';
import { flows } from '../problems/steadyFlows.js';
import { wallFaces, wallOutput } from '../problems/surfaces.js';

export const needsData = true;
export const description =
  'RAE 2822 at Mach 0.729, 2.31° and Re 6.5 million, on 22,842 triangles and quadrilaterals (mesh: SU2 test cases), against case 6 of Cook, McDonald and Firmin (1979). The shock is where Cp on the upper side last rises through -0.9.';

const halfwayUpShock = -0.9;

export async function validate(directory) {
  const measured = publishedRows('rae2822/cp_experiment_M0.729_a2.31.txt').map(([x, suction]) => [x, -suction]);
  // Only the upper side has such suction, so the rest is left out.
  const shockOf = (points) =>
    lastRise(
      points.filter(([, cp]) => cp < -0.5).sort(([a], [b]) => a - b),
      halfwayUpShock,
    );
  const checks = [];
  const series = [];
  for (const [model, label] of [
    ['sa', 'SA'],
    ['sst', 'SST'],
  ]) {
    const result = await converge(directory, label, flows.rae2822({ model, 'write output': wallOutput('cp') }));
    const points = wallFaces(directory).map(({ x, cp }) => [x, cp]);
    checks.push(near(`Shock position x / c, ${label}`, shockOf(points), shockOf(measured), 0.03), ...result.checks);
    series.push({ label, points, dots: true });
  }
  series.push({ label: 'Measured', points: measured, dots: true, reference: true });
  return { checks, figure: { x: { label: 'x / c' }, y: { label: 'Cp', range: [1.3, -1.5] }, series } };
}
