/** Directions and rigid velocities, as conditions, walls and frames give them. */
import { norm, scale, type Vector } from '../../support/vector.js';
import type { Material, RigidVelocity } from '../case.js';
import type { Findings } from '../findings.js';
import { at } from './places.js';

const none: Vector = [0, 0, 0];

export function soundSpeed({ gamma, gasConstant }: Material, temperature: number): number {
  return Math.sqrt(gamma * gasConstant * temperature);
}

export function unitVector(vector: Vector, where: string, findings: Findings): Vector {
  if (norm(vector) === 0) findings.reject(where, 'it has no length', 'Give a direction, such as [1, 0, 0].');
  return scale(vector, 1 / norm(vector));
}

/** With `mach`, the vector gives only the direction. */
export function velocityOf(
  given: { readonly vector: Vector; readonly mach?: number | undefined },
  sound: () => number,
  findings: Findings,
): Vector {
  const { vector, mach } = given;
  if (mach === undefined) return vector;
  if (mach === 0) return none;
  const length = Math.hypot(...vector);
  if (length === 0)
    findings.reject(
      at(given, 'vector'),
      "a zero vector gives 'mach' no direction",
      'Give the direction, such as [1, 0, 0].',
    );
  return scale(vector, (mach * sound()) / length);
}

export function translation(velocity: Vector): RigidVelocity {
  return { velocity, spin: none, origin: none };
}

export function rotation(
  given: { readonly omega: number; readonly axis: Vector; readonly origin: Vector },
  findings: Findings,
): RigidVelocity {
  const spin = scale(unitVector(given.axis, at(given, 'axis'), findings), given.omega);
  return { velocity: none, spin, origin: given.origin };
}
