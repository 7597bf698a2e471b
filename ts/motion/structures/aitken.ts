/** Aitken's relaxation (Irons and Tuck, 1969), without which a structure lighter than the gas that it moves would diverge. */

const leastFactor = 0.01;

export class Aitken {
  #factor: number;
  #last?: readonly number[];
  #estimates = 0;

  /** `opening` is the factor with which a step begins. Later iterations' are swamped by the flow's own convergence. */
  constructor(public opening: number) {
    this.#factor = opening;
  }

  /** The share of this residual to take. */
  next(residual: readonly number[]): number {
    const last = this.#last;
    this.#last = residual;
    if (!last) return this.#factor;
    const change = residual.map((value, k) => value - last[k]);
    const estimate = (-this.#factor * change.reduce((sum, value, k) => sum + value * last[k], 0)) / Math.hypot(...change) ** 2;
    if (estimate > 0) this.#factor = Math.min(Math.max(estimate, leastFactor), 1);
    if (this.#estimates++ === 0) this.opening = this.#factor;
    return this.#factor;
  }

  /** The last residual was not acted on. */
  forget(): void {
    this.#last = undefined;
  }
}
