/** A source that is known every few time steps. The device holds the four samples round the step in hand. */
import { type Device, type Field, upTo } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';

export const waveWidth = kernels.records.Wave.width;

/** Sample `level` is that of the time step `level * period`. They are asked for in order, from one before the start. */
export type Sampler = (level: number, ring: Field, firstRow: number) => void;

export const noSamples: kernels.Samples = { ring: undefined, clock: undefined, count: 0, period: 1, passed: 0 };

export const samplesHeld = 4;

const slotOf = (level: number): number => ((level % samplesHeld) + samplesHeld) % samplesHeld;

export class Samples {
  readonly #ring: Field;
  readonly #clock: Field<2>;
  readonly #held = Array<number>(samplesHeld).fill(NaN);
  #shown?: Field<typeof waveWidth>;

  constructor(
    private readonly device: Device,
    readonly count: number,
    width: number,
    private readonly period: number,
    private readonly sample: Sampler,
  ) {
    this.#ring = device.allocate(samplesHeld * count, width);
    this.#clock = device.allocate(1, 2);
  }

  /** After `steps` have been taken. */
  beginStep(steps: number): void {
    const last = Math.floor(steps / this.period);
    for (let level = last - 1; level < last - 1 + samplesHeld; level++) {
      if (this.#held[slotOf(level)] === level) continue;
      this.sample(level, this.#ring, slotOf(level) * this.count);
      this.#held[slotOf(level)] = level;
    }
    this.device.upload(this.#clock, [steps - last * this.period, slotOf(last - 1)]);
  }

  /** When that share of the step in hand has passed. */
  at(passed: number): kernels.Samples {
    return { ring: this.#ring, clock: this.#clock, count: this.count, period: this.period, passed };
  }

  /** The items from `firstItem` on, which is always the same, at the end of the step in hand. */
  readLast(firstItem: number): Float64Array {
    const shown = (this.#shown ??= this.device.allocate(this.count - firstItem, waveWidth));
    this.device.launch(kernels.showSamples, { samples: this.at(1), firstItem, shown }, upTo(shown.rows));
    return this.device.download(shown);
  }
}
