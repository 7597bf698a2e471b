/** The synthetic turbulence of one FRPM domain, as it goes from one update to the next. All of it is in the solver's units. */
import type { FrpmDomain } from '../../config/case.js';
import { type Device, type Field, type Range, upTo } from '../../device/device.js';
import * as kernels from '../../device/generated/kernels.js';
import type { PartReader, PartWriter, Stateful } from '../../discretisation/stateful.js';
import { columnsOf } from '../../support/motion.js';
import { Random } from '../../support/random.js';
import { unitAxes, type Vector } from '../../support/vector.js';
import { samplesHeld } from '../samples.js';
import type { WaveField } from '../wavePasses.js';
import { betaStar, describeEddies, gridWidening, type MeanTurbulence, smoothedEnergy } from './eddyField.js';
import type { FrpmGrid } from './grid.js';
import { depositVariance, Particles } from './particles.js';

export interface Pacing {
  /** Between updates. */
  readonly interval: number;
  readonly leastSpeed: number;
  /** For each axis, on the length. */
  readonly stretches: Vector;
  /** Among the case's domains. */
  readonly number: number;
}

/** Of the usual count of particles. Below it, the turbulence fades. */
const leastShare = 0.1;

export class SyntheticTurbulence implements Stateful {
  readonly partName: string;
  readonly particles: Particles;
  /** Of the level last shown, along the grid's axes. */
  readonly fields: Record<'potential' | 'velocity' | 'source', Field<3>>;
  readonly #cells: Range;
  /** What a checkpoint's particles must share with these. */
  readonly #identity: Float64Array;
  readonly #eddies: Field<typeof kernels.records.MeanEddies.width>;
  readonly #noise: Float64Array;
  /** The root of k in each cell. */
  readonly #levels: Float64Array;
  readonly #filtered: readonly [Field, Field];
  /** The potentials of the latest levels, which a restart needs and the particles have left behind. */
  #history: Float64Array[] = [];
  #newest?: number;
  #shown?: number;
  #flushCycles: number;

  constructor(
    private readonly device: Device,
    readonly grid: FrpmGrid,
    domain: FrpmDomain,
    mean: MeanTurbulence,
    private readonly pacing: Pacing,
  ) {
    const [{ cellCount }, { interval, stretches }, { lifeFactor, inflows, spacing }] = [grid, pacing, domain];
    this.partName = `frpm ${pacing.number}`;
    this.#cells = upTo(cellCount);
    const { placement } = grid.plan;
    const lengths = typeof domain.length === 'number' ? [domain.length] : Object.values<number>(domain.length);
    this.#identity = Float64Array.of(
      ...grid.counts,
      spacing,
      ...columnsOf(placement),
      ...placement.shift,
      ...stretches,
      domain.seed,
      ...lengths,
    );
    this.#flushCycles = domain.flushCycles;
    const drift = {
      velocity: mean.velocity.map((part) => (part * interval) / spacing),
      isFluid: mean.isFluid,
      memory: lifeFactor
        ? mean.frequency.map((rate) => Math.exp((-interval * betaStar * rate) / lifeFactor))
        : undefined,
      leastSpeed: (pacing.leastSpeed * interval) / spacing,
      inflows,
    };
    this.particles = new Particles(grid, drift, new Random(domain.seed, pacing.number));
    const { noiseWidth } = this.particles;
    this.#noise = new Float64Array(noiseWidth * cellCount);
    this.#levels = smoothedEnergy(grid, domain, mean).map(Math.sqrt);
    this.#filtered = [device.allocate(cellCount, noiseWidth), device.allocate(cellCount, noiseWidth)];
    const vectors = (): Field<3> => device.allocate(cellCount, 3);
    this.fields = { potential: vectors(), velocity: vectors(), source: vectors() };
    this.#eddies = device.allocate(cellCount, kernels.records.MeanEddies.width);
    device.upload(this.#eddies, describeEddies(grid, domain, mean, stretches));
  }

  /** Fills the `fields` for one of the latest levels, or for the next. Any other starts the count again. */
  show(level: number): void {
    if (level === this.#shown) return;
    const [{ device, grid, fields }, age] = [this, (this.#newest ?? NaN) - level];
    if (age >= 0 && age < this.#history.length) {
      device.upload(fields.potential, this.#history[age]);
    } else {
      this.#update();
      const kept = age === -1 ? this.#history : [];
      const spare = kept.length === samplesHeld ? kept.pop() : undefined;
      this.#history = [device.download(fields.potential, this.#cells, spare), ...kept];
      this.#newest = level;
    }
    this.#shown = level;
    const values = {
      ...fields,
      cartesian: grid.cartesian,
      eddies: this.#eddies,
      inverseSpacing: 1 / grid.plan.spacing,
    };
    device.launch(kernels.findEddyVelocity, values, this.#cells);
    device.launch(kernels.findVortexSource, values, this.#cells);
  }

  /** To some places, along the mesh's axes. `radius`, in cells, is that of Shepard's weights, or 0 for cubics. */
  map(quantity: 'velocity' | 'source', positions: Field<3>, radius: number, ring: Field, firstRow: number): void {
    const { cartesian, plan } = this.grid;
    const toMesh = columnsOf(plan.placement);
    const values = {
      cartesian,
      positions,
      radius,
      toMesh,
      from: this.fields[quantity],
      firstRow,
      ring: ring as WaveField,
    };
    this.device.launch(kernels.mapFromGrid, values, upTo(positions.rows));
  }

  save(part: PartWriter): void {
    part.list('grid', this.#identity);
    part.list('particles', this.particles.values);
    part.list('random', Float64Array.from(this.particles.random.state));
    part.number('interval', this.pacing.interval);
    part.number('newest', this.#newest!);
    this.#history.forEach((potential, age) => part.list(`potential ${age}`, potential));
  }

  /** Other settings start afresh, and another interval keeps only the particles. */
  restore(part: PartReader): void {
    const stored = part.list('particles');
    if (String(part.list('grid')) !== String(this.#identity) || stored.length !== this.particles.values.length) return;
    this.particles.values.set(stored);
    this.particles.random.state.set(part.list('random'));
    this.#flushCycles = 0;
    if (part.number('interval') !== this.pacing.interval) return;
    this.#newest = part.number('newest');
    this.#history = Array.from({ length: samplesHeld }, (_, age) => part.list(`potential ${age}`));
  }

  /** Whether it goes on from a checkpoint's eddies. Ask before the first level is shown. */
  get isRestored(): boolean {
    return this.#newest !== undefined;
  }

  #update(): void {
    const [{ device, grid, particles }, eddies] = [this, this.#eddies];
    for (; this.#flushCycles > 0; this.#flushCycles--) particles.advance();
    particles.advance();
    const [noise, levels, { noiseWidth }] = [this.#noise, this.#levels, particles];
    particles.deposit(noise);
    // Before the filter: after it, the steep sides of a layer's k would add eddies of their own.
    for (let cell = 0; cell < levels.length; cell++)
      for (let k = 1; k < noiseWidth; k++) noise[noiseWidth * cell + k] *= levels[cell];
    let [from, to] = this.#filtered;
    device.upload(from, noise);
    // A Gaussian of length l has a variance of l²/π.
    const widening = gridWidening - Math.PI * depositVariance;
    for (const axis of grid.liveAxes) {
      const values = {
        axis: grid.axis(axis),
        eddies,
        squaredStretch: this.pacing.stretches[axis] ** 2,
        widening,
        from,
        to,
      };
      device.launch(kernels.filterNoise, values, this.#cells);
      [from, to] = [to, from];
    }
    const normal = unitAxes[grid.plan.flatAxis ?? 2];
    const leastCount = leastShare * particles.perCell;
    device.launch(kernels.findPotential, { ...this.fields, eddies, noise: from, leastCount, normal }, this.#cells);
  }
}
