import { within } from '../checks.js';
import { cylinderWake } from '../problems/unsteadyFlows.js';

export const description =
  "A cylinder at Re 150 and Mach 0.2, on 128 by 112 cells that reach to 100 diameters, with ten implicit steps to each diameter travelled. The reference is Williamson's (1989) fit to his measurements.";

export async function validate(directory) {
  const wake = { around: 128, layers: 112, reynolds: 150, spacing: 0.015, step: 0.1, time: 36 };
  const { strouhal, lift } = await cylinderWake(directory, wake);
  return {
    checks: [within('Strouhal number', strouhal, 0.183, 0.03)],
    figure: { x: { label: 'Diameters travelled' }, y: { label: 'CL' }, series: [{ label: 'Ours', points: lift }] },
  };
}
