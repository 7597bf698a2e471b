import { within } from '../checks.js';
import { cylinderWake } from '../problems/unsteadyFlows.js';

export const description =
  'The flow of `shedding` at P2, on 28 by 28 elements that reach to 40 diameters, with a curved wall and implicit steps of 0.15 diameters.';

export async function validate(directory) {
  const wake = { around: 28, layers: 28, reynolds: 150, spacing: 0.06, step: 0.15, time: 36, farfield: 40 };
  const { strouhal, lift } = await cylinderWake(directory, wake, {
    highOrder: { order: 2, 'curved zones': ['cylinder'] },
  });
  return {
    checks: [within('Strouhal number', strouhal, 0.183, 0.03)],
    figure: { x: { label: 'Diameters travelled' }, y: { label: 'CL' }, series: [{ label: 'P2', points: lift }] },
  };
}
