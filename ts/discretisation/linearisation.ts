/** What an implicit integrator sees of a spatial scheme. All of it is collective. */
import type { StepSize } from './discretisation.js';

/** Lists of `others` must be consecutive vectors from one call of `create`. */
export interface VectorSpace<Vector> {
  create(count: number): Vector[];
  products(vector: Vector, others: readonly Vector[]): Float64Array;
  /** Scales `result`, and adds the others' weighted sum. */
  combine(result: Vector, ownWeight: number, others?: readonly Vector[], weights?: ArrayLike<number>): void;
}

export interface LinearSystem<Vector> {
  readonly space: VectorSpace<Vector>;
  multiply(vector: Vector, result: Vector): void;
  /** A rough inverse of `multiply`. */
  precondition(vector: Vector, result: Vector): void;
}

export interface ImplicitStep {
  readonly size: StepSize;
  /** Whether a thin cell's step follows its mean size, and not its thickness. */
  readonly byMeanSize: boolean;
  /** From 0 to 1: how far sources that feed on themselves are held back. Newton's method needs 0. */
  readonly damping: number;
  /** From 0 to 1: the share of the first-order matrix in the product, the rest being the true Jacobian. */
  readonly caution: number;
}

/** The equations of a backward Euler step, V/dt (x - state) + R(x) = 0, weighted so that all count alike. */
export interface Linearisation<State, Vector> extends LinearSystem<Vector> {
  /** An imbalance whose norm is below this may be round-off alone. */
  readonly roundOff: number;
  /** The largest share of a step's Jacobian that the first-order matrix may be. */
  readonly mostCaution: number;
  /** About `state`, which must be that of the last residual. Both stay as they are until the next call. Products may overwrite the `spare` states. */
  linearise(state: State, residual: State, step: ImplicitStep, spare: readonly [State, State]): void;
  /** What the equations lack at a state that is `taken` away; without `taken`, at the state itself. */
  imbalance(state: State, residual: State, taken: Vector | undefined, result: Vector): void;
  /** Moves along `direction`, but in each cell no further than is safe. Gives the number of cells held back. */
  advance(direction: Vector, length: number, taken: Vector, result: State): number;
  /** The last advance stands: the cells that it held back take shorter steps for a while. */
  accept(): void;
  /** Notes which cells those are, for `revert` to go back to. */
  mark(): void;
  revert(): void;
}
