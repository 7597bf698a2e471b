/**
 * Steers implicit steps from a uniform start to Newton's method, by how each one went. It has two things to set.
 *
 * The CFL number starts small and grows. `caution` is the share of the first-order matrix in the step's Jacobian, the
 * rest being the true one. The first-order matrix overstates dissipation, so it moves shocks and fronts safely even at a
 * large CFL number, where the true Jacobian would overshoot; but alone it converges slowly, or circles for ever.
 */
import {
  type PartReader,
  type PartWriter,
  restoreNumbers,
  saveNumbers,
  type Stateful,
} from '../discretisation/stateful.js';

/** How an accepted step went. */
export interface StepRecord {
  /** The norm of the steady equations before it. */
  readonly imbalance: number;
  /** What the linear solve left of that, and what the step's own nonlinear equations then had. */
  readonly linearReduction: number;
  readonly reduction: number;
  /** The share of the update that was taken. */
  readonly length: number;
}

const firstCfl = 2;
const largestCfl = 1e7;
/** From here the flow has had time to cross the mesh, and the true Jacobian is let in. */
const newtonCfl = 3000;
/** Steps without progress before something else is tried. */
const patience = 10;

export class Continuation implements Stateful {
  readonly partName = 'continuation';
  readonly tiedToProblem = true;
  #memory = { cfl: firstCfl, share: 1, caution: 1, peak: 0, latest: 0, best: Number.MAX_VALUE, stalled: 0 };
  #beforeStep = this.#memory;

  /** For `'cfl': 'auto'`. */
  get cfl(): number {
    return this.#memory.cfl;
  }

  /** The share of a given step that is safe: 1 unless steps have lately failed. */
  get share(): number {
    return this.#memory.share;
  }

  get caution(): number {
    return this.#insists ? 0 : this.#memory.caution;
  }

  /**
   * A stall may be an instability that small steps follow faithfully, or a kink that Newton's method cannot pass, so
   * spells of pure Newton steps alternate with the usual ones.
   */
  get #insists(): boolean {
    const { stalled, cfl } = this.#memory;
    return cfl > newtonCfl && Math.floor(stalled / patience) % 2 === 1;
  }

  /** The latest imbalance over the largest. */
  get fall(): number {
    return this.#memory.latest / this.#memory.peak;
  }

  /** Whether the residual has stopped falling because round-off is all that is left. */
  get spent(): boolean {
    return this.#memory.stalled > 2 && this.fall < 1e-11;
  }

  /** A limiter that is frozen early would fix a shock in the wrong place, so the residual must have fallen first. */
  get blamesLimiter(): boolean {
    return !this.spent && this.#memory.stalled >= (this.fall < 1e-3 ? 3 : 10) * patience;
  }

  /** For when the equations have changed. */
  forgetStall(): void {
    Object.assign(this.#memory, { best: Number.MAX_VALUE, stalled: 0 });
  }

  /** Newton's method needs no leading up to. */
  beginNearAnswer(): void {
    this.#beforeStep = { ...this.#memory };
    this.forgetStall();
    Object.assign(this.#memory, { cfl: Math.max(this.#memory.cfl, 10 * newtonCfl), caution: 0 });
  }

  /** To what it was before `beginNearAnswer`. */
  revert(): void {
    this.#memory = this.#beforeStep;
  }

  /** `given` is the CFL number that the case asked for, if it did. */
  accept({ imbalance, linearReduction, reduction, length }: StepRecord, given?: number): void {
    const memory = this.#memory;
    const insisted = this.#insists;
    // Second order has begun, say.
    if (imbalance > 1e3 * memory.latest) this.forgetStall();
    memory.latest = imbalance;
    memory.peak = Math.max(memory.peak, imbalance);
    if (imbalance < 0.7 * memory.best) Object.assign(memory, { best: imbalance, stalled: 0 });
    else memory.stalled++;
    memory.share = Math.min(1, 2 * memory.share);

    if (this.spent) return;

    let growth = reduction < 0.5 ? 2 : reduction < 1 ? 1.5 : 1.2;
    if (linearReduction > 0.2) growth = linearReduction > 0.5 ? 0.5 : 1;
    if (length < 1) growth = Math.min(growth, length < 0.4 ? 0.5 : 0.8);
    memory.cfl = given ?? Math.min(memory.cfl * growth, largestCfl);

    if (length < 1 && !insisted) memory.caution = Math.min(1, Math.max(2 * memory.caution, 0.05));
    else if (memory.caution < 1 || memory.cfl > newtonCfl || memory.stalled > patience) memory.caution *= 0.6;
    if (memory.caution < 0.01) memory.caution = 0;
  }

  reject(): void {
    const memory = this.#memory;
    if (this.#insists) memory.stalled += patience - (memory.stalled % patience);
    Object.assign(memory, { cfl: 0.3 * memory.cfl, share: 0.3 * memory.share, caution: 1 });
  }

  save(part: PartWriter): void {
    saveNumbers(part, this.#memory);
  }

  restore(part: PartReader): void {
    restoreNumbers(part, this.#memory);
  }
}
