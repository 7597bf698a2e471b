/** Work that a device may record and replay, over the schemes of one or more meshes. */
import type { Place } from './place.js';

interface Scheme {
  readonly place: Place;
  readonly replayKey?: readonly unknown[];
  evaluations: number;
}

export class Replays {
  /** Of each kind of work, since a replay counts nothing. It is the same for every mesh. */
  readonly #evaluationsIn = new Map<unknown, number>();

  constructor(private readonly schemes: readonly Scheme[]) {}

  /** As `Discretisation.repeat`. */
  repeat(key: readonly unknown[], work: () => void): void {
    const { schemes } = this;
    const whole = [...key];
    for (const { replayKey } of schemes) {
      if (!replayKey) return work();
      whole.push(...replayKey);
    }
    const before = schemes.map(({ evaluations }) => evaluations);
    schemes[0].place.device.repeat(whole, () => {
      work();
      this.#evaluationsIn.set(key[0], schemes[0].evaluations - before[0]);
    });
    schemes.forEach((scheme, k) => (scheme.evaluations = before[k] + this.#evaluationsIn.get(key[0])!));
  }
}
