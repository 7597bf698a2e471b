/** Backward differences in physical time (Jameson, 1991). Each step is a steady problem, which any integrator solves. */
import type { Difference, History } from '../discretisation/discretisation.js';
import type { PartReader, PartWriter, Stateful } from '../discretisation/stateful.js';

/** The second-order difference is unstable if steps grow faster than this. */
const mostGrowth = 2.4;

export class DualTime<State> implements Stateful {
  readonly partName = 'dualTime';
  readonly #scheme: History<State>;
  readonly #order: 1 | 2;
  /** The state at the start of the latest step, and of the one before. */
  #levels: [State, State];
  /** The length of the latest step, or 0. */
  #latest = 0;
  /** What the step in hand began with. */
  #step?: Difference & { readonly earlier: number };

  constructor(scheme: History<State>, order: 1 | 2) {
    this.#scheme = scheme;
    this.#order = order;
    this.#levels = [scheme.createState(), scheme.createState()];
  }

  /** Those of the next step. The first is of first order, and a restart may have changed the length. */
  weights(length: number): Difference {
    const growth = this.#order === 2 && length <= mostGrowth * this.#latest ? length / this.#latest : 0;
    return { rate: (1 + 2 * growth) / ((1 + growth) * length), lead: growth ** 2 / (1 + 2 * growth) };
  }

  /** A mesh that moves must be where the step ends. */
  beginStep(state: State, length: number): void {
    const [beforeLast, last] = this.#levels;
    this.#step = { ...this.weights(length), earlier: this.#latest };
    this.#levels = [last, beforeLast];
    this.#scheme.copy(state, last);
    this.#latest = length;
    this.followMesh();
  }

  /** For when the step's end has been given another shape. */
  followMesh(): void {
    if (this.#step) this.#scheme.setTimeTerm(this.#step.rate, this.#step.lead, ...this.#levels);
  }

  /** Goes back to the start of the step in hand, far enough for a checkpoint. */
  abandonStep(state: State): void {
    const [last, beforeLast] = this.#levels;
    this.#scheme.copy(last, state);
    this.#levels = [beforeLast, last];
    this.#latest = this.#step!.earlier;
  }

  /** Only ever between steps. */
  save(part: PartWriter): void {
    if (this.#latest === 0) return;
    part.number('timeStep', this.#latest);
    this.#scheme.saveState(part, 'previous', this.#levels[0]);
  }

  restore(part: PartReader): void {
    if (!part.has('timeStep')) return;
    this.#latest = part.number('timeStep');
    this.#scheme.restoreState(part, 'previous', this.#levels[0]);
  }
}
