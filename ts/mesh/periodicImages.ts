/** Carries points by whole periods towards a mesh that repeats. */
import { axisOf, followedBy, type Motion, move, rotationAbout, standstill, turn } from '../support/motion.js';
import { cross, dot, norm, scale, subtract, unitAxes, type Vector, vectorAt } from '../support/vector.js';

interface Period {
  /** How many of it lie from a point to the mesh's middle. */
  readonly stepsFrom: (point: Vector) => number;
  readonly times: (count: number) => Motion;
}

function periodOf(motion: Motion, middle: Vector): Period {
  const { shift } = motion;
  if (!motion.rotation)
    return {
      stepsFrom: (point) => dot(subtract(middle, point), shift) / dot(shift, shift),
      times: (count) => ({ shift: scale(shift, count) }),
    };
  const { axis, origin } = axisOf(motion);
  const angleBetween = (from: Vector, to: Vector): number =>
    Math.atan2(dot(cross(from, to), axis), dot(from, to) - dot(from, axis) * dot(to, axis));
  const spoke = unitAxes.reduce((a, b) => (norm(cross(b, axis)) > norm(cross(a, axis)) ? b : a));
  const pitch = angleBetween(spoke, turn(motion, spoke));
  return {
    stepsFrom: (point) => angleBetween(subtract(point, origin), subtract(middle, origin)) / pitch,
    times: (count) => rotationAbout(axis, origin, count * pitch),
  };
}

export class PeriodicImages {
  /** Boundaries may be bent, so the mesh may hold a point that is a period either way from the nearest. Each has a count for each period. */
  readonly detours: readonly (readonly number[])[];
  readonly #periods: readonly Period[];
  readonly #known = new Map<string, Motion>();

  /** The periods are distinct. */
  constructor(periods: readonly Motion[], middle: Vector) {
    this.#periods = periods.map((motion) => periodOf(motion, middle));
    this.detours = periods
      .reduce<number[][]>((ways) => ways.flatMap((way) => [0, -1, 1].map((count) => [...way, count])), [[]])
      .slice(1);
  }

  motionOf(point: Vector, detour: readonly number[] = []): Motion {
    const counts = this.#periods.map(({ stepsFrom }, k) => Math.round(stepsFrom(point)) + (detour[k] ?? 0));
    const key = String(counts);
    if (!this.#known.has(key))
      this.#known.set(key, this.#periods.map(({ times }, k) => times(counts[k])).reduce(followedBy, standstill));
    return this.#known.get(key)!;
  }

  nearest(points: Float64Array): Float64Array {
    const images = new Float64Array(points.length);
    for (let point = 0; point < points.length / 3; point++) {
      const place = vectorAt(points, point);
      images.set(move(this.motionOf(place), place), 3 * point);
    }
    return images;
  }
}
