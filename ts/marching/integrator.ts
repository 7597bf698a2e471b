/** What the time loop sees of a way of marching. */
import type { CflNumbers, Fault, StepSize } from '../discretisation/discretisation.js';

/** Says whether any rank has a fault. */
export type Poll = (faulty: boolean) => boolean;

export interface Step {
  readonly cycle: number;
  /** At its start, in the solver's units. */
  readonly time: number;
  /** Absent where the integrator chooses. */
  readonly size?: StepSize;
  readonly usesMultigrid: boolean;
}

/** How an implicit step went. */
export interface ImplicitEffort {
  /** Those used, unless all cells took one step. */
  readonly cfl?: CflNumbers;
  readonly linearIterations: number;
  readonly linearReduction: number;
  /** The share of the update that was taken, and the number of cells in which it was shortened further. */
  readonly length: number;
  readonly shortenedCells: number;
  /** Attempts that were thrown away. */
  readonly retries: number;
  /** Present if the limits were frozen afresh. `fall` is then the true equations' residual over its peak. */
  readonly freeze?: { readonly first: boolean; readonly final: boolean; readonly fall: number };
  /** Whether the equations are yet to change, so that a small residual does not mean an answer. */
  readonly provisional: boolean;
}

export type StepOutcome<State> =
  | { readonly accepted: true; readonly effort?: ImplicitEffort }
  /** `fault` is present on the ranks that hold one, in the state `failed`. */
  | { readonly accepted: false; readonly fault?: Fault; readonly failed: State };

/** Between steps `residual` belongs to `state`: observers read it, and the next step starts from it. */
export interface Integrator<State> {
  readonly state: State;
  readonly residual: State;
  evaluate(time: number): void;
  /** The equations have changed, and with them the answer. */
  reopen?(): void;
  /** A step of physical time begins, from near its answer. */
  beginTimeStep?(): void;
  /** Forgets what it has learnt since, for a checkpoint of that step's start. */
  abandonTimeStep?(): void;
  step(step: Step, poll: Poll): StepOutcome<State>;
}
