/** Compass bearings, in degrees, with north along +y and east along +x. A wind is named for where it comes from. */
import { degrees, radians, type Vector } from '../support/vector.js';

/** The unit vector that points into the wind. It is exact at the four points of the compass. */
export function upwindOf(direction: number): Vector {
  const tidy = (part: number): number => (Math.abs(part) < 1e-15 ? 0 : part);
  return [tidy(Math.sin(radians(direction))), tidy(Math.cos(radians(direction))), 0];
}

/** From 0, and below 360. Round-off is removed, since it would show in the names of files. */
export function directionOf([u, v]: Vector): number {
  return Number((degrees(Math.atan2(u, v)) + 180).toFixed(9)) % 360;
}

/** Clockwise from above. */
export function veered([u, v, w]: Vector, angle: number): Vector {
  const [sine, cosine] = upwindOf(angle);
  return [u * cosine + v * sine, v * cosine - u * sine, w];
}
