/** Nastran's rectangular, cylindrical (r, θ, z) and spherical (r, θ from the pole, φ) frames. Angles are in degrees. */
import { add, cross, dot, norm, radians, scale, subtract, unitAxes, type Vector } from '../../support/vector.js';

export type Axes = readonly Vector[];

export interface Frame {
  /** R, C or S. */
  readonly kind: string;
  readonly origin: Vector;
  readonly axes: Axes;
}

export const basicFrame: Frame = { kind: 'R', origin: [0, 0, 0], axes: unitAxes };

const roundOff = 1e-10;

export const along = ([x, y, z]: Axes, [a, b, c]: Vector): Vector => add(add(scale(x, a), scale(y, b)), scale(z, c));

/** From its origin, a point on its z axis and one in its xz plane. Nothing if they lie on a line. */
export function frameThrough(kind: string, [origin, onAxis, inPlane]: readonly Vector[]): Frame | undefined {
  const [z, towardsX] = [subtract(onAxis, origin), subtract(inPlane, origin)];
  const y = cross(z, towardsX);
  if (!(norm(y) > roundOff * norm(z) * norm(towardsX))) return undefined;
  return { kind, origin, axes: [cross(y, z), y, z].map((axis) => scale(axis, 1 / norm(axis))) };
}

export function toBasic({ kind, origin, axes }: Frame, coordinates: Vector): Vector {
  const [r, theta, phi] = [coordinates[0], radians(coordinates[1]), radians(coordinates[2])];
  if (kind === 'C') coordinates = [r * Math.cos(theta), r * Math.sin(theta), coordinates[2]];
  if (kind === 'S')
    coordinates = scale([Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi), Math.cos(theta)], r);
  return add(origin, along(axes, coordinates));
}

/** The directions of a displacement's components at a point. On the polar axis the angle about it is taken as 0. */
export function directionsAt({ kind, origin, axes }: Frame, point: Vector): { axes: Axes; isOnAxis: boolean } {
  if (kind === 'R') return { axes, isOnAxis: false };
  const [x, y, z] = axes.map((axis) => dot(axis, subtract(point, origin)));
  const [radius, nothing] = [Math.hypot(x, y), roundOff * (norm(point) + norm(origin))];
  const isOnAxis = radius <= nothing;
  const outward = isOnAxis ? axes[0] : along(axes, [x / radius, y / radius, 0]);
  const around = cross(axes[2], outward);
  if (kind === 'C') return { axes: [outward, around, axes[2]], isOnAxis };
  const theta = Math.hypot(radius, z) <= nothing ? 0 : Math.atan2(radius, z);
  const radial = add(scale(outward, Math.sin(theta)), scale(axes[2], Math.cos(theta)));
  return { axes: [radial, cross(around, radial), around], isOnAxis };
}
