/**
 * One step of Newmark's (1959) method for modes of unit mass, a + 2ζωv + ω²q = f. Each list has a number for each mode.
 *
 * The modes' own equations are solved exactly, for a guess of the flow's force, and that guess is iterated. Taking the whole
 * of each new force would diverge for a structure lighter than the gas that it moves. So each mode takes a share that suits
 * a rough added mass, and Aitken's method (Irons and Tuck, 1969) corrects the shares by how the last ones did.
 */

type List = readonly number[];

export type ModalState = Readonly<Record<'q' | 'v' | 'a', List>>;

export interface Oscillators {
  /** In rad/s. */
  readonly frequencies: List;
  readonly damping: List;
  readonly beta: number;
  readonly gamma: number;
  /** How far each moves the surface, at a coordinate of 1. */
  readonly reaches: List;
}

const leastFactor = 0.01;

export function accelerations(
  { frequencies, damping }: Oscillators,
  { q, v }: Omit<ModalState, 'a'>,
  forces: List,
): number[] {
  return frequencies.map((omega, k) => forces[k] - 2 * damping[k] * omega * v[k] - omega ** 2 * q[k]);
}

/** How far modal amplitudes could move the surface. */
export const extentOf = ({ reaches }: Oscillators, amplitudes: List): number =>
  amplitudes.reduce((sum, amplitude, k) => sum + Math.abs(amplitude) * reaches[k], 0);

export class ModalStep {
  /** What the added masses should be multiplied by, as the first answer showed. Later ones are swamped by the flow's own convergence. */
  correction = 1;
  /** The greatest share of a change of the guess that may come back as force. */
  readonly feedback: number;
  /** The force that gives each mode a unit acceleration at the step's end. */
  readonly #inertias: List;
  readonly #shares: List;
  #factor = 1;
  #last?: List;
  #estimates = 0;

  constructor(
    private readonly modes: Oscillators,
    private readonly from: ModalState,
    private readonly length: number,
    /** Those of `forcing`, at the step's end. */
    private readonly applied: List,
    addedMasses: List,
  ) {
    const { frequencies, damping, beta, gamma } = modes;
    this.#inertias = frequencies.map(
      (omega, k) => 1 + 2 * gamma * damping[k] * omega * length + beta * (omega * length) ** 2,
    );
    this.#shares = addedMasses.map((mass, k) => 1 / (1 + mass / this.#inertias[k]));
    this.feedback = 1 - Math.min(...this.#shares);
  }

  /** The first guess: the last forces, less the added masses' share of what those would change in the acceleration. */
  predict(last: List): number[] {
    const { a } = this.end(last);
    return last.map((force, k) => force - (1 - this.#shares[k]) * this.#inertias[k] * (a[k] - this.from.a[k]));
  }

  /** The state at the step's end, if the flow's forces are these. */
  end(guess: List): ModalState {
    const coasting = this.#after(guess.map(() => 0));
    const wanted = accelerations(
      this.modes,
      coasting,
      guess.map((force, k) => force + this.applied[k]),
    );
    return this.#after(wanted.map((a, k) => a / this.#inertias[k]));
  }

  /** How far off a guess is, as a share of the motion. `floor` is a displacement that is round-off. */
  miss(guess: List, forces: List, tolerance: number, floor: number): number {
    const [{ a, v }, { frequencies }] = [this.end(guess), this.modes];
    const size = (values: List): number =>
      extentOf(
        this.modes,
        values.map((value, k) => value / this.#inertias[k]),
      );
    // A small vibration about a large static shape is judged on its own size, but not to beyond the flow's accuracy.
    const least = tolerance * size(forces) + floor / (tolerance * this.length ** 2);
    return (
      size(forces.map((force, k) => force - guess[k])) /
      (size(a) + size(v.map((speed, k) => speed * frequencies[k])) + least)
    );
  }

  /** The next guess, from the forces that the flow gave for this one. */
  improve(guess: List, forces: List): number[] {
    const pulls = forces.map((force, k) => this.#shares[k] * (force - guess[k]));
    const [last, residual] = [this.#last, pulls.map((pull, k) => (pull * this.modes.reaches[k]) / this.#inertias[k])];
    this.#last = residual;
    if (last) {
      const change = residual.map((value, k) => value - last[k]);
      const estimate =
        (-this.#factor * change.reduce((sum, value, k) => sum + value * last[k], 0)) / Math.hypot(...change) ** 2;
      if (estimate > 0) this.#factor = Math.min(Math.max(estimate, leastFactor), 1 / (1 - this.feedback));
      const share = this.#shares[last.map(Math.abs).indexOf(Math.max(...last.map(Math.abs)))];
      if (this.#estimates++ === 0 && share < 0.9) this.correction = (1 / (this.#factor * share) - 1) / (1 / share - 1);
    }
    return pulls.map((pull, k) => guess[k] + Math.min(this.#factor, 1 / this.#shares[k]) * pull);
  }

  /** The last improvement was not put to the flow. */
  forget(): void {
    this.#last = undefined;
  }

  #after(a: List): ModalState {
    const [{ from, length }, { beta, gamma }] = [this, this.modes];
    return {
      q: a.map((end, k) => from.q[k] + length * from.v[k] + length ** 2 * ((0.5 - beta) * from.a[k] + beta * end)),
      v: a.map((end, k) => from.v[k] + length * ((1 - gamma) * from.a[k] + gamma * end)),
      a,
    };
  }
}
