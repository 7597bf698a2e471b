/** Unit vectors, and the angle that parts a smooth wall from a sharp one. */
import { dot, scale, subtract, radians, type Vector } from '../../support/vector.js';

export const sharpAngle = radians(40);
export const zero: Vector = [0, 0, 0];

/** Of two unit vectors. A polygon of exactly that angle is smooth all round, whatever its round-off. */
export const meetSmoothly = (a: Vector, b: Vector): boolean => dot(a, b) > Math.cos(sharpAngle + 1e-4);

/** The part of a vector that is square to a unit vector. */
export const squareTo = (vector: Vector, normal: Vector): Vector =>
  subtract(vector, scale(normal, dot(vector, normal)));

export const reflected = (vector: Vector, normal: Vector): Vector =>
  subtract(vector, scale(normal, 2 * dot(vector, normal)));
