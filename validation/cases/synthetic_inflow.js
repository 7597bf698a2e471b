import { within } from '../checks.js';
import { stirredStream } from '../problems/resolvedEddies.js';

export const description =
  'The Reynolds stresses, in m²/s², in the first cells behind a far field with synthetic turbulence, over 300 length scales of a stream at Mach 0.5. The boundary is 25 length scales and 32 cells across.';

export async function validate(directory) {
  const stress = [100, 50, 30, -30, 0, 0];
  const { covariance, report } = await stirredStream(directory, stress);
  const checks = [
    [0, 0],
    [1, 1],
    [2, 2],
    [0, 1],
  ].map(([a, b], k) => within(`${'uvw'[a]}′${'uvw'[b]}′`, covariance(a, b), stress[k], 0.1));
  const series = ['y', 'z'].map((axis) => ({
    label: axis,
    points: report.slice(0, 200).map((row) => [row.RealTimeStep, row[`at5_V_${axis}`]]),
  }));
  return { checks, figure: { x: { label: 'Step' }, y: { label: 'Velocity in one cell (m/s)' }, series } };
}
