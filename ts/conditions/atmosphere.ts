/** The atmosphere: its surface layer, and its weight. */
import type { BoundaryCondition, Case, SurfaceLayer } from '../config/case.js';
import type { Units } from '../config/units.js';
import type { GravityProblem } from '../fv/problem.js';
import { InputError } from '../support/errors.js';
import { turn } from '../support/motion.js';
import { dot, norm, scale, subtract, type Vector } from '../support/vector.js';

const kappa = 0.41;

/** In SI units. Richards and Hoxey's (1993) profile, with Businger and Dyer's functions for unstable air. */
export function surfaceLayerAt(
  layer: SurfaceLayer,
  height: number,
  betaStar: number,
): { speed: number; energy: number; kinematicViscosity: number } {
  const { roughnessLength, frictionVelocity, obukhovLength = -Infinity, energyRatio = 1 / Math.sqrt(betaStar) } = layer;
  const z = Math.min(Math.max(height, 0), layer.height ?? Infinity);
  const x = (1 - (16 * z) / obukhovLength) ** 0.25;
  const psi = Math.log(((1 + x * x) * (1 + x) ** 2) / 8) - 2 * Math.atan(x) + Math.PI / 2;
  return {
    speed: (frictionVelocity / kappa) * Math.max(Math.log1p(z / roughnessLength) - psi, 0),
    energy: energyRatio * frictionVelocity ** 2,
    kinematicViscosity: kappa * frictionVelocity * (z + roughnessLength) * x,
  };
}

/** The gas at rest has the initial condition's temperature, and conditions' pressures hold at the world's origin. */
export function poseGravity(
  { material, initial, source }: Case,
  conditions: readonly BoundaryCondition[],
  units: Units,
): GravityProblem | undefined {
  const { gravity } = material;
  if (!gravity) return undefined;
  const periods: Vector[] = [];
  const across = (vector: Vector): Vector =>
    periods.reduce((rest, period) => subtract(rest, scale(period, dot(rest, period))), vector);
  for (const { motion } of conditions.filter((each) => each.type === 'periodic')) {
    if (norm(subtract(turn(motion, gravity), gravity)) > 1e-6 * norm(gravity)) {
      const message = 'gravity that is not along the axis of a rotated periodic pair does not repeat with it';
      throw new InputError({
        file: source,
        where: 'gravity',
        message,
        remedy: 'Remove it, or mesh the whole annulus.',
      });
    }
    const fresh = across(motion.shift);
    if (!motion.rotation && norm(fresh) > 1e-6 * norm(motion.shift)) periods.push(scale(fresh, 1 / norm(fresh)));
  }
  const { temperature } = initial.condition;
  const slope = scale(across(gravity), 1 / (material.gasConstant * temperature));
  return {
    atmosphere: { slope, offset: dot(slope, units.origin), present: 1 },
    temperature: temperature / units.temperature,
    unborne: scale(subtract(gravity, across(gravity)), 1 / units.speed ** 2),
  };
}
