/**
 * From the subcells' explicit step to the elements', so that a CFL number means what it does for first-order finite
 * volumes at every order: three stages are stable up to about 1.25.
 */
import type { HighOrder } from '../config/case.js';
import type { Space } from './reference/basis.js';
import type { Shape } from './shapes.js';

/** On a line of elements, by order: the fastest decay that diffusion has, in viscosity over the squared length. */
const fastestDecays = [4, 36, 148, 439, 1045];

/** And the stable step for a wave, as a share of that at order 0. */
const waveSteps = [1, 0.326, 0.166, 0.1035, 0.071];

/**
 * From order 1. A hexahedron's is the ratio of the limits on a line. The others were measured on boxes of each shape, with
 * and without viscosity and walls. A pyramid's subcell at the apex is far smaller than any motion of its polynomial.
 */
const stepShares: Record<Shape, readonly number[]> = {
  hexahedron: [0.6, 0.6, 0.6, 0.6],
  prism: [0.53, 0.6, 0.7, 0.9],
  pyramid: [1.6, 2.5, 3.2, 3.4],
  tetrahedron: [0.6, 0.75, 1, 0.63],
};

export const stepShare = ({ shape, order }: Space): number => (order === 0 ? 1 : stepShares[shape][order - 1]);

/** On the diffusion in the subcells' step. */
export function diffusionFactor({ order, bias, penalty }: HighOrder): number {
  return [1, 1.3, 1.75, 2.1, 2.3][order] * (Math.max(0.5 + bias, 1) ** 2 + penalty);
}

/** At full strength, a shock's viscosity is this times the fastest wave's speed and the element's length, over the order. */
export const fullSmearing = 0.5;

/** What that viscosity adds to the waves' rate, as a share of it. */
export function shockWeight({ order, shocks }: HighOrder): number {
  return (fullSmearing * (shocks?.viscosityScale ?? 0) * fastestDecays[order] * waveSteps[order]) / (2 * order);
}
