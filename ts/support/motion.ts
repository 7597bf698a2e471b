/** Rigid motions: a rotation about the origin, and then a shift. */
import { add, cross, dot, norm, scale, subtract, unitAxes, type Vector } from './vector.js';

export interface Motion {
  /** The rows of its matrix; absent for a pure shift. */
  readonly rotation?: readonly [Vector, Vector, Vector];
  readonly shift: Vector;
}

export function turn({ rotation }: Motion, vector: Vector): Vector {
  return rotation ? [dot(rotation[0], vector), dot(rotation[1], vector), dot(rotation[2], vector)] : vector;
}

export function move(motion: Motion, point: Vector): Vector {
  return add(turn(motion, point), motion.shift);
}

export function inverse({ rotation, shift }: Motion): Motion {
  const column = (k: number): Vector => [rotation![0][k], rotation![1][k], rotation![2][k]];
  const back: Motion = { rotation: rotation && [column(0), column(1), column(2)], shift };
  return { ...back, shift: scale(turn(back, shift), -1) };
}

/** Right-handed, by Rodrigues's formula. */
export function rotationAbout(axis: Vector, point: Vector, angle: number): Motion {
  const unit = scale(axis, 1 / norm(axis));
  const row = (base: Vector): Vector =>
    add(
      add(scale(base, Math.cos(angle)), scale(cross(base, unit), Math.sin(angle))),
      scale(unit, dot(unit, base) * (1 - Math.cos(angle))),
    );
  const rotation = [row([1, 0, 0]), row([0, 1, 0]), row([0, 0, 1])] as const;
  return { rotation, shift: subtract(point, turn({ rotation, shift: point }, point)) };
}

/** The same motion, for positions that are counted from `origin`. */
export function seenFrom(origin: Vector, motion: Motion): Motion {
  return { ...motion, shift: add(motion.shift, subtract(turn(motion, origin), origin)) };
}

/** The rotation's matrix, column after column. */
export function columnsOf(motion: Motion): number[] {
  return [...turn(motion, [1, 0, 0]), ...turn(motion, [0, 1, 0]), ...turn(motion, [0, 0, 1])];
}

/** The axis of a rotation, as a unit vector of either sense and a point. */
export function axisOf(motion: Motion): { axis: Vector; origin: Vector } {
  const moved = unitAxes.map((base) => subtract(turn(motion, base), base));
  const [normal] = moved.map((each, k) => cross(each, moved[(k + 1) % 3])).sort((a, b) => norm(b) - norm(a));
  // The point p across the axis with (I - R) p = shift, where (I - R)(I - R') = (3 - trace R) I.
  const back = turn(inverse(motion), motion.shift);
  const stretch = -moved.reduce((sum, each, k) => sum + each[k], 0);
  return { axis: scale(normal, 1 / norm(normal)), origin: scale(subtract(motion.shift, back), 1 / stretch) };
}

export const standstill: Motion = { shift: [0, 0, 0] };

/** `move`, for a flat array of points. `into` may be that array. */
export function moveAll(
  motion: Motion,
  points: Float64Array,
  into: Float64Array = new Float64Array(points.length),
): Float64Array {
  const [[xx, yx, zx, xy, yy, zy, xz, yz, zz], [dx, dy, dz]] = [columnsOf(motion), motion.shift];
  for (let at = 0; at < points.length; at += 3) {
    const x = points[at];
    const y = points[at + 1];
    const z = points[at + 2];
    into[at] = xx * x + xy * y + xz * z + dx;
    into[at + 1] = yx * x + yy * y + yz * z + dy;
    into[at + 2] = zx * x + zy * y + zz * z + dz;
  }
  return into;
}

export function followedBy(first: Motion, second: Motion): Motion {
  const rows = second.rotation?.map((row) => turn(inverse(first), row));
  return { rotation: rows ? [rows[0], rows[1], rows[2]] : first.rotation, shift: move(second, first.shift) };
}

/** Whether two motions, or one and the other's inverse, are the same. */
export function areSamePeriod(a: Motion, b: Motion): boolean {
  const numbers = ({ rotation, shift }: Motion): number[] => [...shift, ...(rotation?.flat() ?? [])];
  const ours = numbers(a);
  return [b, inverse(b)]
    .map(numbers)
    .some(
      (theirs) =>
        ours.length === theirs.length &&
        ours.every((value, k) => Math.abs(value - theirs[k]) <= 1e-9 * Math.hypot(...ours)),
    );
}

export const distinctPeriods = (periods: readonly Motion[]): Motion[] =>
  periods.filter((motion, k) => !periods.slice(0, k).some((other) => areSamePeriod(motion, other)));
