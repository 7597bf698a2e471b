/** Turns a case's turbulence settings and levels into the model's own terms. */
import type { Case, Turbulence } from '../config/case.js';
import { kindOf, variablesOf } from '../config/eddyVariables.js';
import type { Units } from '../config/units.js';
import { type Device, type Field, upTo } from '../device/device.js';
import { findOnsets, invertViscosityRatios } from '../device/generated/kernels.js';
import { noHybrid, noTransition, type TurbulenceProblem } from '../fv/problem.js';
import { norm } from '../support/vector.js';
import { kinematicViscosityOf, type LocalState } from './localStates.js';

const batchRows = 1024;

export class EddyLevels {
  readonly problem: TurbulenceProblem;
  /** How many variables the model has. */
  readonly count: number;
  readonly #scratch: Field<1>;

  /** `typicalSpeed` gives the intensity its meaning in a state at rest. */
  constructor(
    private readonly device: Device,
    private readonly settings: Case,
    turbulence: Turbulence,
    private readonly units: Units,
    private readonly typicalSpeed: number,
  ) {
    const { model, rotation, betaStar, a1, production, limitsViscosity, transition } = turbulence;
    const { reference, initial } = settings;
    this.count = variablesOf(kindOf(turbulence)).length;
    this.#scratch = device.allocate(batchRows, 1);
    const [k, omega] = model === 'sst' ? this.of([{ ...reference, turbulence: reference.ambient }]) : [0, 0];
    // A polynomial's k undershoots at the edge of a layer.
    const dipsBelowZero = model === 'sst' && Boolean(settings.equations.highOrder?.order);
    this.problem = {
      settings: turbulence,
      initial: [...this.of([initial.condition])],
      model: {
        name: model === 'sst' ? 'sst' : 'sa',
        rotation,
        signedBelow:
          model === 'sa-neg' ? 3 * this.#viscosity(reference) : dipsBelowZero ? (0.003 * typicalSpeed) ** 2 : 0,
        sst: {
          betaStar,
          a1,
          production,
          ambient: [k, omega, 0, 0],
          limitsViscosity: Number(limitsViscosity),
          transition: transition
            ? { ...transition, present: 1, followsSeparation: Number(transition.followsSeparation) }
            : noTransition,
        },
        hybrid: {
          ...noHybrid,
          ...turbulence.hybrid,
          ...(model === 'sst'
            ? { turbulentFactor: 1.87, laminarFactor: 5 }
            : { turbulentFactor: 1.63, laminarFactor: 3.55, heedsThickness: 1 }),
        },
      },
    };
  }

  /** The model's variables in each state. */
  of(states: readonly LocalState[]): Float64Array {
    if (this.count === 1) {
      const ratios = Float64Array.from(states, ({ turbulence }) => turbulence.viscosityRatio);
      return this.#through(invertViscosityRatios, ratios).map((chi, k) => this.#viscosity(states[k]) * chi);
    }
    const [values, intensities] = [new Float64Array(this.count * states.length), new Float64Array(states.length)];
    states.forEach((state, item) => {
      const { energy, turbulence, velocity } = state;
      const speed = (state.speed ?? norm(velocity)) / this.units.speed || this.typicalSpeed;
      const k = energy ? energy / this.units.speed ** 2 : 1.5 * (turbulence.intensity * speed) ** 2;
      values.set([k, k / (turbulence.viscosityRatio * this.#viscosity(state))], this.count * item);
      intensities[item] = (100 * Math.sqrt(k / 1.5)) / speed;
    });
    if (this.count > 2)
      this.#through(findOnsets, intensities).forEach((onset, item) => values.set([1, onset], this.count * item + 2));
    return values;
  }

  /** In place. The models' formulas are written once, in the kernels. */
  #through(kernel: typeof findOnsets, values: Float64Array): Float64Array {
    for (let first = 0; first < values.length; first += batchRows) {
      const batch = values.subarray(first, first + batchRows);
      this.device.upload(this.#scratch, batch);
      this.device.launch(kernel, { values: this.#scratch }, upTo(batch.length));
      batch.set(this.device.download(this.#scratch, upTo(batch.length)));
    }
    return values;
  }

  #viscosity(state: LocalState): number {
    return kinematicViscosityOf(state, this.settings) / this.units.speed;
  }
}
