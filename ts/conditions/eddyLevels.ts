/** Turns a case's turbulence settings and levels into the model's own terms. */
import type { Case, Turbulence } from '../config/case.js';
import type { Units } from '../config/units.js';
import { type Device, type Field, upTo } from '../device/device.js';
import { invertViscosityRatios } from '../device/generated/kernels.js';
import { noHybrid, type TurbulenceProblem } from '../fv/problem.js';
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
    const { model, rotation, betaStar, a1, production, limitsViscosity } = turbulence;
    const { reference, initial } = settings;
    this.count = model === 'sst' ? 2 : 1;
    this.#scratch = device.allocate(batchRows, 1);
    const ambient = model === 'sst' ? [...this.of([{ ...reference, turbulence: reference.ambient }])] : [0, 0];
    this.problem = {
      settings: turbulence,
      initial: [...this.of([initial.condition])],
      model: {
        name: model === 'sst' ? 'sst' : 'sa',
        rotation,
        signedBelow: model === 'sa-neg' ? 3 * this.#viscosity(reference) : 0,
        sst: { betaStar, a1, production, ambient, limitsViscosity: Number(limitsViscosity) },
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
    const values = new Float64Array(this.count * states.length);
    if (this.count === 1) {
      for (let first = 0; first < states.length; first += batchRows) {
        const ratios = states.slice(first, first + batchRows).map(({ turbulence }) => turbulence.viscosityRatio);
        this.device.upload(this.#scratch, ratios);
        this.device.launch(invertViscosityRatios, { ratios: this.#scratch }, upTo(ratios.length));
        values.set(this.device.download(this.#scratch, upTo(ratios.length)), first);
      }
      return values.map((chi, k) => this.#viscosity(states[k]) * chi);
    }
    const { speed } = this.units;
    states.forEach((state, item) => {
      const { energy, turbulence, velocity } = state;
      const k = energy
        ? energy / speed ** 2
        : 1.5 * (turbulence.intensity * (norm(velocity) / speed || this.typicalSpeed)) ** 2;
      values.set([k, k / (turbulence.viscosityRatio * this.#viscosity(state))], 2 * item);
    });
    return values;
  }

  #viscosity(state: LocalState): number {
    return kinematicViscosityOf(state, this.settings) / this.units.speed;
  }
}
