/** Modes of unit mass, a + 2ζωv + ω²q = f, advanced by Newmark's (1959) method. Each list has a number for each mode. */

export type ModalState = Readonly<Record<'q' | 'v' | 'a', readonly number[]>>;

export class Newmark {
  constructor(
    /** In rad/s. */
    readonly frequencies: readonly number[],
    private readonly damping: readonly number[],
    private readonly weights: Readonly<Record<'beta' | 'gamma', number>>,
  ) {}

  /** The acceleration that these forces give in that state. */
  balance({ q, v }: Omit<ModalState, 'a'>, forces: readonly number[]): number[] {
    return this.frequencies.map((omega, k) => forces[k] - 2 * this.damping[k] * omega * v[k] - omega ** 2 * q[k]);
  }

  /** The state after a step, at whose end the acceleration is `a`. */
  after(from: ModalState, length: number, a: readonly number[]): ModalState {
    const { beta, gamma } = this.weights;
    return {
      q: a.map((end, k) => from.q[k] + length * from.v[k] + length ** 2 * ((0.5 - beta) * from.a[k] + beta * end)),
      v: a.map((end, k) => from.v[k] + length * ((1 - gamma) * from.a[k] + gamma * end)),
      a,
    };
  }

  /** What a step's last acceleration must gain to balance these forces, if they stayed as they are. */
  shortfall(end: ModalState, length: number, forces: readonly number[]): number[] {
    const { beta, gamma } = this.weights;
    return this.balance(end, forces).map((wanted, k) => {
      const phase = this.frequencies[k] * length;
      return (wanted - end.a[k]) / (1 + 2 * gamma * this.damping[k] * phase + beta * phase ** 2);
    });
  }
}
