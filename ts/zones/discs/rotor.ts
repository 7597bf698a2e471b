/** One disc during a run: what it last read of the flow, how it is set, and the loads that follow. Units are SI. */
import { type Disc, hasBlades } from '../../config/case.js';
import type { Units } from '../../config/units.js';
import type { ReportValues } from '../../config/userFunctions.js';
import { FlowSample, loadWidth } from '../../fv/bodyForces.js';
import { dot, norm, scale, subtract, type Vector } from '../../support/vector.js';
import { type Conditions, nextSetting, type Setting, type Stowage, stowageIn } from './controller.js';
import { type Axes, axesOf, Elements, yawInto } from './elements.js';
import { Blades, curveLoads, freeStreamFor, type Inflow, type Loads, noLoads } from './loads.js';
import type { DiscSpread } from './spread.js';
import type { Reading } from './zone.js';

/** In degrees. */
export const mostAutoYaw = 10;

export interface RotorState extends Setting {
  readonly yaw: number;
  /** What a user's controller keeps. */
  readonly own: ReportValues;
}

export type ControllerCall = (values: ReportValues) => ReportValues;

export class Rotor {
  readonly disc: Disc;
  /** As the control file sets it. */
  readonly first: RotorState;
  /** Its own rows of `FlowSample`, in the solver's units. */
  readonly samples: Float64Array;
  /** What the last step of the controller changed: a share of the speed, or an angle in radians. */
  drift = 0;
  stowage?: Stowage;
  readonly #blades?: Blades;
  readonly #speeds: Omit<Inflow, 'density'>;
  #state: RotorState;
  #axes: Axes;
  #levers?: { axes: Axes; values: Float64Array };

  /** `hasEnergy` says whether the first turbulence variable is k. */
  constructor(
    readonly spread: DiscSpread,
    private readonly units: Units,
    private readonly hasEnergy: boolean,
  ) {
    const { rotor, yaw } = (this.disc = spread.zone.model);
    this.samples = new Float64Array(FlowSample.width * spread.frameVelocities.length);
    this.#speeds = { through: new Float64Array(spread.elements.count), along: new Float64Array(spread.elements.count) };
    this.#blades = hasBlades(rotor) ? new Blades(rotor, spread.elements) : undefined;
    this.#state = this.first = {
      omega: this.#blades?.rotor.omega ?? 0,
      pitch: this.#blades?.rotor.pitch ?? 0,
      yaw,
      own: {},
    };
    this.#axes = axesOf(this.disc, yaw);
  }

  get state(): RotorState {
    return this.#state;
  }

  /** Only what is not the control file's to say is taken. */
  set state(state: RotorState) {
    const { limits, controller } = this.#blades?.rotor ?? {};
    const { omega, pitch, own } = (limits ?? controller) ? state : this.#state;
    const { yaw } = this.disc.followsWind || controller ? state : this.#state;
    if (yaw !== this.#state.yaw) this.#axes = axesOf(this.disc, yaw);
    this.#state = { omega, pitch, yaw, own };
  }

  /** From a run that began with `then`. A key that has been edited since holds. */
  resume(stored: RotorState, then: RotorState): void {
    const pick = (key: 'omega' | 'pitch' | 'yaw'): number => (then[key] === this.first[key] ? stored : this.first)[key];
    this.state = { omega: pick('omega'), pitch: pick('pitch'), yaw: pick('yaw'), own: stored.own };
  }

  get axes(): Axes {
    return this.#axes;
  }

  /** Whether anything but the flow changes its loads. */
  get isControlled(): boolean {
    const { limits, controller } = this.#blades?.rotor ?? {};
    return this.disc.isOn && (this.disc.followsWind || Boolean(limits ?? controller));
  }

  /** The mean over the disc. */
  get wind(): Vector {
    return this.#velocity(0);
  }

  /** The share of the disc in cells that an overset run does not solve, or that of its reference. */
  get unsolved(): number {
    const last = this.#blades ? 0 : this.samples.length - FlowSample.width;
    return Math.max(this.samples[FlowSample.unsolved], this.samples[last + FlowSample.unsolved]);
  }

  /** From the samples of all discs. */
  read(all: Float64Array): void {
    const first = FlowSample.width * this.spread.firstSample;
    this.samples.set(all.subarray(first, first + this.samples.length));
  }

  /** Takes so many `steps` of the built-in controller in the flow last read, or asks the user's once. */
  control(steps: number, ask: ControllerCall): void {
    const [{ limits, controller }, wanted] = [this.#blades?.rotor ?? {}, yawInto(this.disc, this.wind)];
    const start = this.#state;
    if (this.disc.followsWind) this.state = { ...start, yaw: Math.abs(wanted) <= mostAutoYaw ? wanted : this.disc.yaw };
    let before: Setting = start;
    if (controller) this.#obey(ask, wanted);
    else if (limits) {
      const conditions = this.#conditions(limits.damageIntensity, limits.damageSpeed);
      this.stowage = stowageIn(limits, conditions);
      for (let step = 0; step < steps; step++) {
        before = this.#state;
        this.state = { ...this.#state, ...nextSetting(limits, conditions, before) };
        if (this.#state.omega === before.omega && this.#state.pitch === before.pitch) break;
      }
    }
    const { omega, pitch, yaw } = this.#state;
    const turned = (Math.max(Math.abs(pitch - before.pitch), Math.abs(yaw - start.yaw)) * Math.PI) / 180;
    this.drift = Math.max(Math.abs(omega - before.omega) / (Math.max(omega, before.omega) || 1), turned);
  }

  loads(): Loads & { attack?: [number, number] } {
    const [{ rotor, isOn }, { elements }] = [this.disc, this.spread];
    if (!isOn) return noLoads(elements);
    if (hasBlades(rotor)) return this.#blades!.loads(this.#inflow(), this.#state.omega, this.#state.pitch);
    return curveLoads(rotor, elements, this.#referenceSpeed(), this.#density(rotor.reference ? 1 : 0));
  }

  /** Its thrust in the same flow on far narrower rings, over that on its own. */
  refinedShare(): number {
    const [{ elements }, { rotor }] = [this.spread, this.disc];
    if (!hasBlades(rotor)) return 1;
    const [fine, { density, ...inflow }] = [
      new Elements({ ...this.disc, segments: 4 * elements.sectors }),
      this.#inflow(),
    ];
    const refined = (values: Float64Array): Float64Array =>
      new Float64Array(fine.count).map((_, element) => {
        const ring = elements.edges.findLastIndex((edge) => edge < fine.radii[fine.ringOf(element)]);
        return values[ring * elements.sectors + Math.floor((element % fine.sectors) / 4)];
      });
    const flow = { density, through: refined(inflow.through), along: refined(inflow.along) };
    return new Blades(rotor, fine).loads(flow, this.#state.omega, this.#state.pitch).thrust / this.loads().thrust;
  }

  /** Writes its rows of the device's loads: what the fluid feels, in the solver's units. */
  writeLoads(all: Float64Array): void {
    const [{ elements, firstLoad }, { normal, first, second }] = [this.spread, this.#axes];
    const { axial, tangential, torque } = this.loads();
    const sign = (this.disc.rotor.kind === 'propeller' ? -1 : 1) / this.units.pressure;
    const [levers, { count }] = [this.#leversNow(), elements];
    let missing = elements.sense * torque;
    for (let element = 0; element < count; element++) missing -= tangential[element] * levers[element];
    for (let axis = 0; axis < 3; axis++) {
      const [forward, across, up] = [sign * normal[axis], -sign * first[axis], -sign * second[axis]];
      for (let load = 0, at = loadWidth * firstLoad + axis; load <= count; load++, at += loadWidth) {
        const round = load < count ? tangential[load] : missing / levers[count];
        all[at] = load < count ? axial[load] * forward : 0;
        all[at + 3] = round * across;
        all[at + 6] = round * up;
      }
    }
  }

  readings(): Record<Reading, number> {
    const { thrust, torque, omega, power } = this.loads();
    return {
      // Between updates the air may give more than the rating, which the generator does not take.
      power: Math.min(power, this.#blades?.rotor.limits?.ratedPower ?? Infinity),
      uref: this.#referenceSpeed(),
      omega,
      thrust,
      torque,
      tilt: this.disc.tilt,
      yaw: this.#state.yaw,
      blade_pitch: this.#state.pitch,
      ang_ind: this.#blades && omega > 0 ? this.#angularInduction(omega) : 0,
    };
  }

  /** The torque that each load gives for a unit of force round the axis. */
  #leversNow(): Float64Array {
    const axes = this.#axes;
    if (this.#levers?.axes !== axes) {
      const values = Float64Array.from(this.spread.arms, (arm) => dot(arm[1], axes.first) - dot(arm[0], axes.second));
      this.#levers = { axes, values };
    }
    return this.#levers.values;
  }

  #obey(ask: ControllerCall, windYaw: number): void {
    const { omega, pitch, yaw, own } = this.#state;
    const { uref, thrust, torque, power } = this.readings();
    const given = { uref, thrust, torque, power, ti: this.#intensity(0), wind_yaw: windYaw };
    const answer = { omega, blade_pitch: pitch, yaw, ...ask({ ...own, omega, blade_pitch: pitch, yaw, ...given }) };
    const { omega: speed, blade_pitch: angle, yaw: heading, ...rest } = answer;
    this.state = { omega: speed, pitch: angle, yaw: heading, own: { ...own, ...rest } };
  }

  #conditions(damageIntensity: number, damageSpeed: number): Conditions {
    const inflow = this.#inflow();
    const isDamaged = (_: number, element: number): boolean =>
      this.#intensity(element + 1) > damageIntensity && norm(this.#velocity(element + 1)) > damageSpeed;
    return {
      radius: this.disc.outerRadius,
      speed: norm(this.wind),
      isDamaging: this.hasEnergy && inflow.through.some(isDamaged),
      torque: ({ omega, pitch }) => this.#blades!.loads(inflow, omega, pitch).torque,
    };
  }

  #referenceSpeed(): number {
    const { rotor, isOn } = this.disc;
    if (hasBlades(rotor)) return norm(this.wind);
    if (rotor.reference) return norm(this.#velocity(1));
    return rotor.kind === 'induction' && isOn ? freeStreamFor(rotor, norm(this.wind)) : norm(this.wind);
  }

  /** Its arrays are used again for the next. */
  #inflow(): Inflow {
    const [{ count, sectors, headings }, { normal, first, second }] = [this.spread.elements, this.#axes];
    const [{ through, along }, { samples }, { frameVelocities }] = [this.#speeds, this, this.spread];
    // In plain numbers, since this runs for every element in every residual.
    for (let element = 0, at = FlowSample.width; element < count; element++, at += FlowSample.width) {
      const perMomentum = this.units.speed / samples[at + FlowSample.mass];
      const frame = frameVelocities[element + 1];
      const x = samples[at + FlowSample.momentum] * perMomentum - frame[0];
      const y = samples[at + FlowSample.momentum + 1] * perMomentum - frame[1];
      const z = samples[at + FlowSample.momentum + 2] * perMomentum - frame[2];
      const heading = headings[element % sectors];
      through[element] = -(x * normal[0] + y * normal[1] + z * normal[2]);
      along[element] =
        heading[0] * (x * first[0] + y * first[1] + z * first[2]) +
        heading[1] * (x * second[0] + y * second[1] + z * second[2]);
    }
    return { density: this.#density(0), through, along };
  }

  /** The mean of the air's rate of turning against the blades, over theirs. */
  #angularInduction(omega: number): number {
    const { elements } = this.spread;
    const perSpeed = (ring: number): number => elements.areas[ring] / (elements.area * omega * elements.radii[ring]);
    return this.#inflow().along.reduce((sum, speed, element) => sum - speed * perSpeed(elements.ringOf(element)), 0);
  }

  #density(sample: number): number {
    return this.samples[FlowSample.width * sample + FlowSample.mass] * this.units.density;
  }

  /** Relative to the disc. */
  #velocity(sample: number): Vector {
    const { samples } = this;
    const at = FlowSample.width * sample + FlowSample.momentum;
    const perMomentum = this.units.speed / samples[FlowSample.width * sample + FlowSample.mass];
    const absolute = scale([samples[at], samples[at + 1], samples[at + 2]], perMomentum);
    return subtract(absolute, this.spread.frameVelocities[sample]);
  }

  #intensity(sample: number): number {
    const [eddies, mass] = [FlowSample.eddies, FlowSample.mass].map(
      (at) => this.samples[FlowSample.width * sample + at],
    );
    const energy = this.hasEnergy ? (Math.max(eddies, 0) / mass) * this.units.speed ** 2 : 0;
    return energy > 0 ? Math.sqrt((2 * energy) / 3) / Math.max(norm(this.#velocity(sample)), 1e-9) : 0;
  }
}
