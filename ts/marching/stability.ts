/** The largest stable CFL number of explicit stages, by Fourier analysis of a wave on a line of equal cells. */
import type { TimeMarching } from '../config/case.js';
import { schemes } from './rungeKutta.js';

/** Growth by less than this in a step is left to viscosity and the boundaries. */
const allowedGrowth = 1e-4;
const angles = Array.from({ length: 64 }, (_, k) => (Math.PI * (k + 1)) / 64);

/** `kappa` is MUSCL's, and absent at first order. `upwinding` is the share of the flux's damping that is kept. */
export function stableCfl(stages: TimeMarching['stages'], kappa?: number, upwinding = 1): number {
  const grows = (cfl: number, angle: number): boolean => {
    const [sine, versine] = [Math.sin(angle), 1 - Math.cos(angle)];
    const damping = upwinding * (kappa === undefined ? versine : 0.5 * (1 - kappa) * versine ** 2);
    const turning = kappa === undefined ? sine : sine * (1 + 0.5 * (1 - kappa) * versine);
    let [real, imaginary] = [1, 0];
    for (const { latestWeight, stepWeight } of schemes[stages]) {
      [real, imaginary] = [
        1 + latestWeight * (real - 1) - stepWeight * cfl * (damping * real - turning * imaginary),
        latestWeight * imaginary - stepWeight * cfl * (damping * imaginary + turning * real),
      ];
    }
    return Math.hypot(real, imaginary) > 1 + allowedGrowth;
  };
  let hundredths = 1;
  while (!angles.some((angle) => grows((hundredths + 1) / 100, angle))) hundredths++;
  return hundredths / 100;
}
