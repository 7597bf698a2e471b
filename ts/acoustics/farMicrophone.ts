/**
 * The Ffowcs Williams-Hawkings integral over a surface at rest in a uniform subsonic stream, without its quadrupoles.
 * Each sample of the surface is added to the later times at which it is heard, so no history of the surface is kept.
 */
import { dot, scale, type Vector } from '../support/vector.js';

export interface Stream {
  readonly velocity: Vector;
  readonly soundSpeed: number;
}

/** A place that hears for a microphone: its own, or one that stands for a mirrored or shifted copy of the surface. */
export interface Ear {
  readonly position: Vector;
  readonly weight: number;
}

/** For each point of the surface, times its area: the mass that leaves, Q, and then the force on the fluid, L. */
export const sourceWidth = 4;

/** The sixth-order central difference. */
const slopeWeights = [3 / 4, -3 / 20, 1 / 60];
/** The samples that interpolation and that difference reach, before a delay's whole part and after it. */
const [before, after] = [1 + slopeWeights.length, 2 + slopeWeights.length];

/** The least and the greatest time that sound takes from some points to the ears. */
export function delayRange(points: Float64Array, ears: readonly Ear[], stream: Stream): [number, number] {
  const mach = scale(stream.velocity, 1 / stream.soundSpeed);
  const contraction = 1 - dot(mach, mach);
  let [least, most] = [Infinity, -Infinity];
  for (const { position } of ears) {
    for (let at = 0; at < points.length; at += 3) {
      const way: Vector = [position[0] - points[at], position[1] - points[at + 1], position[2] - points[at + 2]];
      const along = dot(mach, way);
      const delay = (Math.sqrt(along * along + contraction * dot(way, way)) - along) / contraction / stream.soundSpeed;
      least = Math.min(least, delay);
      most = Math.max(most, delay);
    }
  }
  return [least, most];
}

export class FarMicrophone {
  /** The pressure that `hear` gives is that of this many intervals after its sample. */
  readonly lead: number;
  /** What has been heard so far of the pressures to come. The first is whole only after as many samples as it is long. */
  readonly pending: Float64Array;
  /** Of one sample: the terms that are to be differentiated in time, and the others. */
  readonly #radiated: Float64Array;
  readonly #near: Float64Array;

  /** `delays` are those of the whole surface, of which `points` may be a part. */
  constructor(
    private readonly points: Float64Array,
    private readonly ears: readonly Ear[],
    private readonly stream: Stream,
    private readonly interval: number,
    delays: readonly [number, number] = delayRange(points, ears, stream),
  ) {
    // Round-off must not carry a delay past either end.
    this.lead = Math.floor(delays[0] / interval - 1e-6) - before;
    const length = Math.floor(delays[1] / interval + 1e-6) + after + 1 - this.lead;
    [this.pending, this.#radiated, this.#near] = [0, 1, 2].map(() => new Float64Array(length));
  }

  /** Takes the next sample, and gives the pressure to which no later one will add. */
  hear(sources: Float64Array): number {
    const [{ pending, interval }, radiated, near] = [this, this.#radiated.fill(0), this.#near.fill(0)];
    for (const ear of this.ears) this.#spread(sources, ear);
    for (let k = 0; k < pending.length; k++) {
      let slope = 0;
      for (let reach = 1; reach <= slopeWeights.length; reach++) {
        const [later, earlier] = [
          k + reach < pending.length ? radiated[k + reach] : 0,
          k >= reach ? radiated[k - reach] : 0,
        ];
        slope += slopeWeights[reach - 1] * (later - earlier);
      }
      pending[k] += near[k] + slope / interval;
    }
    const pressure = pending[0];
    pending.copyWithin(0, 1).fill(0, -1);
    return pressure;
  }

  /** Farassat's formulation 1A, with R* as `reach` and R as `path`. */
  #spread(sources: Float64Array, { position: [earX, earY, earZ], weight }: Ear): void {
    const [{ points, lead }, radiated, near] = [this, this.#radiated, this.#near];
    const { velocity, soundSpeed } = this.stream;
    const [mx, my, mz] = scale(velocity, 1 / soundSpeed);
    const contraction = 1 - mx * mx - my * my - mz * mz;
    const [stretch, samplesPerMetre] = [1 / contraction, 1 / (soundSpeed * this.interval)];
    for (let at = 0, row = 0; at < points.length; at += 3, row += sourceWidth) {
      const x = earX - points[at];
      const y = earY - points[at + 1];
      const z = earZ - points[at + 2];
      const along = mx * x + my * y + mz * z;
      const reach = Math.sqrt(along * along + contraction * (x * x + y * y + z * z));
      const path = (reach - along) * stretch;
      const inverse = 1 / reach;
      const mass = sources[row];
      const loadOnMach = sources[row + 1] * mx + sources[row + 2] * my + sources[row + 3] * mz;
      const loadOnWay = sources[row + 1] * x + sources[row + 2] * y + sources[row + 3] * z;
      const loadOnReach = (along * loadOnMach + contraction * loadOnWay) * inverse;
      const machOnReach = along * inverse;
      const strength = (weight / (4 * Math.PI)) * inverse;
      const far = strength * stretch * ((1 - machOnReach) * mass + (loadOnReach - loadOnMach) / soundSpeed);
      const close = strength * inverse * (loadOnReach - mass * soundSpeed * machOnReach);

      // Lagrange's cubic through the four nearest times.
      const delay = path * samplesPerMetre - lead;
      const k = delay | 0;
      const f = delay - k;
      const outer = (f * (f - 1)) / 6;
      const inner = ((f + 1) * (f - 2)) / 2;
      radiated[k - 1] += far * outer * (2 - f);
      radiated[k] += far * inner * (f - 1);
      radiated[k + 1] -= far * inner * f;
      radiated[k + 2] += far * outer * (f + 1);
      near[k - 1] += close * outer * (2 - f);
      near[k] += close * inner * (f - 1);
      near[k + 1] -= close * inner * f;
      near[k + 2] += close * outer * (f + 1);
    }
  }
}
