import { createHash } from 'node:crypto';
import type { Case } from './case.js';

/** A number that changes with anything on which a steady answer depends. */
export function problemSignature(settings: Case): number {
  const { material, reference, scale, equations, boundaries, fluidZones, transforms, placement } = settings;
  // A run goes on from one of another order, or with other points, as the same problem.
  const highOrder = equations.highOrder && {
    ...equations.highOrder,
    order: undefined,
    nodes: undefined,
    freezesDiffusion: undefined,
  };
  const steady = { ...equations, highOrder, firstOrderCycles: undefined, freezeLimiterCycle: undefined };
  // Leaving out the usual length keeps the signatures that checkpoints already hold.
  const text = JSON.stringify(
    [
      material,
      reference,
      'id' in scale || scale,
      steady,
      boundaries,
      ...fluidZones,
      ...transforms,
      ...(placement ? [placement] : []),
      ...settings.modalModels,
      ...(settings.fsi ? [{ ...settings.fsi, hooks: undefined }] : []),
    ],
    (key, value: unknown) => (key === 'length' && value === 1 ? undefined : value),
  );
  return signatureOf(text);
}

/** Of 48 bits, which a checkpoint's numbers hold exactly. */
export function signatureOf(text: string): number {
  return createHash('md5').update(text).digest().readUIntBE(0, 6);
}
