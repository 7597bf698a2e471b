import type { Atmosphere } from '../device/generated/kernels.js';
import { dot, type Vector, vectorAt } from '../support/vector.js';

/** The pressure of the gas at rest, over that at the world's origin. */
export function levelAt(atmosphere: Atmosphere | undefined, position: Vector): number {
  return atmosphere ? Math.exp(dot(vectorAt(atmosphere.slope, 0), position) + atmosphere.offset) : 1;
}
