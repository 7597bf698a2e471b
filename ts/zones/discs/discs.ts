/** The actuator discs of one mesh during a run. Every rank knows them all, and all of this is collective. */
import type { Site } from '../../conditions/site.js';
import { hasBlades } from '../../config/case.js';
import type { Field } from '../../device/device.js';
import type { PartReader, PartWriter, Stateful } from '../../discretisation/stateful.js';
import { BodyForces, loadWidth } from '../../fv/bodyForces.js';
import type { FiniteVolume } from '../../fv/finiteVolume.js';
import type { Clock, Moment } from '../../output/observer.js';
import { onFirstRank } from '../../parallel/communicator.js';
import { InputError, throwIfAny } from '../../support/errors.js';
import { brief } from '../../support/vector.js';
import { Rotor, type RotorState } from './rotor.js';
import type { Spread } from './spread.js';
import { describeDisc } from './zone.js';

/** A cycle at an automatic CFL number goes as far as very many explicit ones, and the controller must keep up. */
const automaticSteps = 30;
/** The share of a disc that may lie in cells which another mesh solves. */
const mostUnsolved = 0.002;
/** In degrees. A disc that turns keeps its cells. */
const mostTurn = 45;

export class Discs {
  readonly rotors: readonly Rotor[];
  readonly parts: readonly Stateful[];
  readonly #site: Site;
  readonly #scheme: FiniteVolume;
  readonly #forces: BodyForces;
  readonly #loads: Float64Array;
  /** Those that read the flow in every residual. */
  readonly #following: readonly Rotor[];
  /** The cycle before which each was last updated. */
  readonly #updated = new Map<Rotor, number>();

  constructor(site: Site, scheme: FiniteVolume, spread: Spread) {
    const hasEnergy = site.settings.equations.turbulence?.model === 'sst';
    this.rotors = spread.discs.map((disc) => new Rotor(disc, site.units, hasEnergy));
    this.#site = site;
    this.#scheme = scheme;
    this.#loads = new Float64Array(loadWidth * spread.loads.count);
    this.#following = this.rotors.filter(({ disc }) => disc.updateEvery === 1);
    const answer = (samples: Float64Array): Float64Array => {
      for (const rotor of this.#following) rotor.read(samples);
      return this.#write(this.#following);
    };
    this.#forces = scheme.bodyForces = new BodyForces(
      scheme.place,
      scheme.flow.shared,
      spread,
      this.#following.length > 0 ? answer : undefined,
    );
    this.parts = [this.#settingsPart(), this.#samplesPart()];
  }

  /** Before the first residual. Those with nothing from a checkpoint read the flow as it is. */
  begin(state: Field): void {
    const samples = this.#forces.sample(state);
    for (const rotor of this.rotors) if (!this.#updated.has(rotor) || rotor.disc.updateEvery === 1) rotor.read(samples);
    this.#forces.set(this.#write(this.rotors));
  }

  /** Updates those that are due before the clock's cycle, and puts the last residual right. */
  update(clock: Clock & Pick<Moment, 'isSteady'>, state: Field, residual: Field): void {
    const { settings, functions, communicator } = this.#site;
    const period = (rotor: Rotor, cycle: number): number => Math.floor((cycle - 1) / rotor.disc.updateEvery);
    const due = this.rotors.filter(
      (rotor) =>
        (rotor.isControlled || rotor.disc.updateEvery > 1) &&
        period(rotor, clock.cycle) > period(rotor, this.#updated.get(rotor) ?? 0),
    );
    if (due.some(({ disc }) => disc.updateEvery > 1)) {
      const samples = this.#forces.sample(state);
      for (const rotor of due) rotor.read(samples);
    }
    this.#refuseUnsolved();
    if (due.length === 0) return;
    const steps = settings.marching.cfl.auto && clock.isSteady ? automaticSteps : 1;
    for (const rotor of due) {
      const [{ rotor: model }, zone] = [rotor.disc, Number(/\d+/.exec(rotor.spread.zone.key)![0])];
      const when = { zone, Cycle: clock.cycle, RealTimeStep: clock.realTimeStep, time: clock.time };
      if (rotor.isControlled)
        rotor.control(steps, (values) =>
          onFirstRank(communicator, () =>
            hasBlades(model) ? functions.call(model.controller!, 'controller', { ...values, ...when }) : {},
          ),
        );
      this.#updated.set(rotor, clock.cycle);
      this.#refuseTurned(rotor);
    }
    this.#forces.change(this.#write(due), residual);
    this.#scheme.blank(residual);
  }

  /** Those whose loads are not yet the flow's, or whose controller is still at work, by more than that share. */
  unsettled(state: Field, tolerance: number): Rotor[] {
    const samples = this.rotors.length > this.#following.length ? this.#forces.sample(state) : undefined;
    const lags = (rotor: Rotor): boolean => {
      if (!samples || rotor.disc.updateEvery === 1) return false;
      const [held, before] = [rotor.samples.slice(), rotor.loads()];
      rotor.read(samples);
      const after = rotor.loads();
      rotor.samples.set(held);
      return (['thrust', 'power'] as const).some(
        (key) => Math.abs(after[key] - before[key]) > tolerance * Math.abs(after[key]),
      );
    };
    // Friction of a hundredth leaves the speed a hundred steps from its end.
    const drifts = ({ drift, disc: { rotor } }: Rotor): boolean =>
      drift > tolerance * (hasBlades(rotor) && rotor.limits ? 0.01 : 1);
    return this.rotors.filter((rotor) => drifts(rotor) || lags(rotor));
  }

  #write(rotors: readonly Rotor[]): Float64Array {
    for (const rotor of rotors) rotor.writeLoads(this.#loads);
    return this.#loads;
  }

  #refuseTurned({ disc, state, spread: { zone } }: Rotor): void {
    if (Math.abs(state.yaw - disc.yaw) <= mostTurn) return;
    throw new InputError({
      file: this.#site.settings.source,
      where: zone.key,
      message: `${describeDisc(zone)} was turned to a yaw of ${brief(state.yaw)}°, and its cells lie for ${disc.yaw}°`,
      remedy: `Keep within ${mostTurn}° of 'yaw', or change that key.`,
    });
  }

  #refuseUnsolved(): void {
    throwIfAny(
      this.rotors
        .filter((rotor) => rotor.disc.isOn && rotor.unsolved > mostUnsolved)
        .map(({ spread: { zone }, unsolved }) => ({
          file: this.#site.settings.source,
          where: zone.key,
          message: `${(100 * unsolved).toPrecision(2)} % of ${describeDisc(zone)} or its reference lies in cells that another mesh covers`,
          remedy: 'Put the disc in the case of the mesh that is solved there, and clear of the overlap.',
        })),
    );
  }

  /** The flow has the wakes of rotors that are set so. */
  #settingsPart(): Stateful {
    return {
      partName: 'rotors',
      tiedToFlow: true,
      save: (part: PartWriter): void => {
        for (const rotor of this.rotors.filter(({ isControlled }) => isControlled))
          part.list(
            storedName(rotor),
            Float64Array.from(Buffer.from(JSON.stringify([rotor.state, rotor.first, rotor.drift]))),
          );
      },
      restore: (part: PartReader): void => {
        for (const rotor of this.rotors.filter((each) => part.has(storedName(each)))) {
          const text = Buffer.from(Uint8Array.from(part.list(storedName(rotor)))).toString();
          const [state, first, drift] = JSON.parse(text) as [RotorState, RotorState, number];
          rotor.resume(state, first);
          rotor.drift = drift;
        }
      },
    };
  }

  #samplesPart(): Stateful {
    return {
      partName: 'discSamples',
      tiedToProblem: true,
      save: (part: PartWriter): void => {
        for (const [rotor, cycle] of this.#updated)
          part.list(storedName(rotor), Float64Array.from([cycle, ...rotor.samples]));
      },
      restore: (part: PartReader): void => {
        for (const rotor of this.rotors.filter((each) => part.has(storedName(each)))) {
          const stored = part.list(storedName(rotor));
          this.#updated.set(rotor, stored[0]);
          rotor.samples.set(stored.subarray(1));
        }
      },
    };
  }
}

/** HDF5 gives slashes and dots a meaning. */
const storedName = ({ disc }: Rotor): string => `disc ${encodeURIComponent(disc.name)}`;
