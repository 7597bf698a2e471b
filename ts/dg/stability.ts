/**
 * From the subcells' explicit step to the elements', so that a CFL number means what it does for first-order finite
 * volumes at every order: three stages are stable up to about 1.25.
 */
import type { HighOrder } from '../config/case.js';
import type { Space } from './reference/basis.js';

/** On a line of elements, by order: the fastest decay that diffusion has, in viscosity over the squared length. */
const fastestDecays = [4, 36, 148, 439, 1045];

/** And the stable step for a wave, as a share of that at order 0. */
const waveSteps = [1, 0.326, 0.166, 0.1035, 0.071];

export function stepShare(_space: Space): number {
  return 0.6;
}

/** On the diffusion in the subcells' step. */
export function diffusionFactor({ order, bias, penalty }: HighOrder): number {
  return [1, 1.3, 1.75, 2.1, 2.3][order] * (Math.max(0.5 + bias, 1) ** 2 + penalty);
}

/** What a viscosity of a wave's speed times the length, over the order, adds to that wave's rate. */
export function shockWeight(order: number): number {
  return (fastestDecays[order] * waveSteps[order]) / (2 * order);
}
