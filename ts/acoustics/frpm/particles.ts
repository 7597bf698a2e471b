/**
 * The particles that carry white noise along the mean flow. They are the host's, since their deposit scatters.
 * Positions are places on the grid, and time is counted in updates.
 */
import type { Random } from '../../support/random.js';
import type { FrpmGrid } from './grid.js';
import { Inlets } from './inlets.js';

/** A value, or a vector, for each cell. */
export interface Drift {
  readonly velocity: Float64Array;
  readonly isFluid: Uint8Array;
  /** The share of a strength that an update keeps; absent for frozen eddies. */
  readonly memory?: Float64Array;
  readonly leastSpeed: number;
  /** For xmin, xmax, ymin and so on. */
  readonly inflows: readonly boolean[];
}

/** A quadratic B-spline's variance, in squared cells. */
export const depositVariance = 0.25;

export class Particles {
  /** For each particle: its place, and then its strengths. */
  readonly values: Float64Array;
  /** Of a row of the deposit: the particles' count, and then the sums of their strengths. */
  readonly noiseWidth: number;
  readonly perCell: number;
  readonly inlets: Inlets;
  readonly #width: number;
  readonly #counts: Int32Array;
  readonly #strides: Int32Array;
  readonly #wraps: Uint8Array;
  readonly #moveCount: number;
  readonly #velocity = new Float64Array(3);
  readonly #midway = new Float64Array(3);
  /** For each axis, the cells round a place and their weights. */
  readonly #offsets = new Int32Array(9);
  readonly #weights = new Float64Array(9);

  constructor(
    grid: FrpmGrid,
    private readonly drift: Drift,
    readonly random: Random,
  ) {
    const isFlat = grid.liveAxes.length === 2;
    [this.noiseWidth, this.perCell] = isFlat ? [2, 4] : [4, 2];
    this.#width = 2 + this.noiseWidth;
    this.#counts = Int32Array.from(grid.counts);
    this.#strides = Int32Array.from(grid.strides);
    this.#wraps = Uint8Array.from(grid.plan.wraps, Number);
    this.inlets = new Inlets(grid, drift, random);
    const fastest = drift.velocity.reduce((most, part) => Math.max(most, Math.abs(part)), 0);
    this.#moveCount = Math.ceil(fastest);
    const { fluidCells } = this.inlets;
    this.values = new Float64Array(this.#width * this.perCell * fluidCells.length);
    for (let at = 0; at < this.values.length; at += this.#width) {
      this.inlets.placeWithin(fluidCells[Math.floor(at / (this.#width * this.perCell))], this.values, at);
      this.#draw(at);
    }
  }

  /** One update, by the midpoint rule. A particle that leaves the fluid, or stalls, starts again with new strengths. */
  advance(): void {
    const [{ values, drift }, velocity, midway] = [this, this.#velocity, this.#midway];
    const [step, leastSquared] = [1 / this.#moveCount, this.inlets.exist ? drift.leastSpeed ** 2 : 0];
    for (let at = 0; at < values.length; at += this.#width) {
      for (let move = 0; move < this.#moveCount; move++) {
        this.#findVelocity(values, at);
        for (let axis = 0; axis < 3; axis++) midway[axis] = values[at + axis] + 0.5 * step * velocity[axis];
        this.#findVelocity(midway, 0);
        for (let axis = 0; axis < 3; axis++) values[at + axis] += step * velocity[axis];
      }
      const cell = this.#settle(at);
      if (cell < 0 || !drift.isFluid[cell] || velocity[0] ** 2 + velocity[1] ** 2 + velocity[2] ** 2 < leastSquared) {
        this.inlets.seed(values, at);
        this.#draw(at);
      } else if (drift.memory) {
        this.#draw(at, drift.memory[cell]);
      }
    }
  }

  /** By quadratic B-splines: with linear weights, each crossing of a cell would be heard. */
  deposit(noise: Float64Array): void {
    const [{ values, noiseWidth }, offsets, weights, counts] = [this, this.#offsets, this.#weights, this.#counts];
    const [xEnd, yEnd, zEnd] = [0, 1, 2].map((axis) => 3 * axis + (counts[axis] > 1 ? 3 : 1));
    noise.fill(0);
    for (let at = 0; at < values.length; at += this.#width) {
      for (let axis = 0; axis < 3; axis++) {
        const nearest = Math.floor(values[at + axis] + 0.5);
        const gap = values[at + axis] - nearest;
        for (let k = 0; k < 3; k++) offsets[3 * axis + k] = noiseWidth * this.#offsetOf(axis, nearest + k - 1);
        weights[3 * axis] = counts[axis] > 1 ? 0.5 * (0.5 - gap) * (0.5 - gap) : 1;
        weights[3 * axis + 1] = 0.75 - gap * gap;
        weights[3 * axis + 2] = 0.5 * (0.5 + gap) * (0.5 + gap);
      }
      for (let k = 6; k < zEnd; k++) {
        for (let j = 3; j < yEnd; j++) {
          for (let i = 0; i < xEnd; i++) {
            const row = offsets[k] + offsets[j] + offsets[i];
            const weight = weights[k] * weights[j] * weights[i];
            noise[row] += weight;
            noise[row + 1] += weight * values[at + 3];
            if (noiseWidth === 2) continue;
            noise[row + 2] += weight * values[at + 4];
            noise[row + 3] += weight * values[at + 5];
          }
        }
      }
    }
  }

  /** Langevin's equation, of which `kept` is the share that lasts. */
  #draw(at: number, kept = 0): void {
    const fresh = Math.sqrt(1 - kept * kept);
    for (let k = at + 3; k < at + this.#width; k++)
      this.values[k] = kept * this.values[k] + fresh * this.random.normal();
  }

  #offsetOf(axis: number, place: number): number {
    const count = this.#counts[axis];
    if (place < 0 || place >= count)
      place = this.#wraps[axis] ? ((place % count) + count) % count : place < 0 ? 0 : count - 1;
    return place * this.#strides[axis];
  }

  /** Brings a particle back into its period, and gives its cell; -1 if it has left the grid. */
  #settle(at: number): number {
    let cell = 0;
    for (let axis = 0; axis < 3; axis++) {
      const count = this.#counts[axis];
      if (this.#wraps[axis]) this.values[at + axis] -= count * Math.floor((this.values[at + axis] + 0.5) / count);
      const place = Math.floor(this.values[at + axis] + 0.5);
      if (place < 0 || place >= count) return -1;
      cell += place * this.#strides[axis];
    }
    return cell;
  }

  /** Linear along each axis. */
  #findVelocity(places: Float64Array, at: number): void {
    const [field, offsets, weights, counts] = [this.drift.velocity, this.#offsets, this.#weights, this.#counts];
    for (let axis = 0; axis < 3; axis++) {
      const below = Math.floor(places[at + axis]);
      offsets[3 * axis] = 3 * this.#offsetOf(axis, below);
      offsets[3 * axis + 1] = 3 * this.#offsetOf(axis, below + 1);
      weights[3 * axis + 1] = counts[axis] > 1 ? places[at + axis] - below : 0;
      weights[3 * axis] = 1 - weights[3 * axis + 1];
    }
    let u = 0;
    let v = 0;
    let w = 0;
    for (let k = 6; k < (counts[2] > 1 ? 8 : 7); k++) {
      for (let j = 3; j < 5; j++) {
        for (let i = 0; i < 2; i++) {
          const row = offsets[k] + offsets[j] + offsets[i];
          const weight = weights[k] * weights[j] * weights[i];
          u += weight * field[row];
          v += weight * field[row + 1];
          w += weight * field[row + 2];
        }
      }
    }
    this.#velocity[0] = u;
    this.#velocity[1] = v;
    this.#velocity[2] = w;
  }
}
