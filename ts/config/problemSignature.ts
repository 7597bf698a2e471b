import { createHash } from 'node:crypto';
import type { Case } from './case.js';

/** A number that changes with anything on which a steady answer depends. */
export function problemSignature({ material, reference, scale, equations, boundaries, fluidZones }: Case): number {
  const steady = { ...equations, firstOrderCycles: undefined, freezeLimiterCycle: undefined };
  const text = JSON.stringify([material, reference, 'id' in scale || scale, steady, boundaries, ...fluidZones]);
  return createHash('md5').update(text).digest().readUIntBE(0, 6);
}
