/** The `kind` of a periodic boundary. */
import type { z } from 'zod';
import { type Motion, rotationAbout } from '../../support/motion.js';
import { brief, norm } from '../../support/vector.js';
import type { Findings } from '../findings.js';
import { unitVector } from './motions.js';
import { at } from './places.js';
import { block, setting } from './rules.js';
import { real, vector } from './values.js';

export const periodicKind = block({
  linear: setting(
    block({ vector: setting(vector, "From this zone to its partner, in metres after 'scale'.") }).optional(),
    'For a periodic boundary whose partner is shifted.',
  ),
  rotated: setting(
    block({
      theta: setting(real, 'From this zone to its partner, in radians.'),
      axis: setting(vector, 'The direction of the axis.'),
      origin: setting(vector.prefault([0, 0, 0]), "A point on the axis, in metres after 'scale'."),
    }).optional(),
    'For a periodic boundary whose partner is turned about an axis.',
  ),
});

export function resolveMotion(kind: z.output<typeof periodicKind>, findings: Findings): Motion {
  const { linear, rotated } = kind;
  if (linear && rotated)
    findings.reject(
      at(kind),
      "it has both 'linear' and 'rotated'",
      'Keep the one that takes this zone to its partner.',
    );
  if (linear) {
    if (norm(linear.vector) === 0)
      findings.reject(at(linear, 'vector'), 'it has no length', 'Give the way from this zone to its partner.');
    return { shift: linear.vector };
  }
  if (!rotated)
    return findings.reject(at(kind), "it needs 'linear' or 'rotated'", "Add 'linear': {'vector': [1, 0, 0]}, say.");
  const { theta, axis, origin } = rotated;
  unitVector(axis, at(rotated, 'axis'), findings);
  if (theta === 0 || Math.abs(theta) >= 2 * Math.PI) {
    findings.reject(
      at(rotated, 'theta'),
      `${brief(theta)} is not the angle of a sector in radians`,
      'Write math.radians(120), say.',
    );
  }
  return rotationAbout(axis, origin, theta);
}
