/** What time integrators see of a spatial scheme. Its vectors are opaque, so that each integrator is written once. */
import type { EddyVariable } from '../config/eddyVariables.js';
import type { PartReader, PartWriter } from './stateful.js';

export interface CflNumbers {
  readonly flow: number;
  /** Of the turbulence equations. */
  readonly transport: number;
  /** On multigrid's coarse meshes. */
  readonly coarse: number;
  /** Of the turbulence equations there; by default in the same proportion. */
  readonly coarseTransport?: number;
}

/** In the solver's units. */
export type StepSize =
  /** Each cell takes its own step. */
  | { readonly kind: 'local'; readonly cfl: CflNumbers }
  /** Every cell takes this one. */
  | { readonly kind: 'global'; readonly timeStep: number };

/** A stage gives `start + latestWeight (latest - start) - stepWeight dt R / V`. */
export interface Stage {
  readonly latestWeight: number;
  readonly stepWeight: number;
  /** The shares of the step that have passed at `latest`, and at the result. */
  readonly from: number;
  readonly to: number;
}

/** A value that no flow can have, in the solver's units. */
export interface Fault {
  readonly variable: 'density' | 'pressure' | EddyVariable;
  readonly value: number;
  /** In this rank's numbering of that one of the run's meshes. */
  readonly cell: number;
  readonly mesh: number;
}

/** What changes by `latest` in this step and by `earlier` in the last does so at `rate (latest - lead earlier)`. */
export interface Difference {
  readonly rate: number;
  readonly lead: number;
}

/** What backward differences in physical time need. Each mesh has its own past. */
export interface History<State> {
  createState(): State;
  copy(from: State, to: State): void;
  saveState(part: PartWriter, name: string, state: State): void;
  restoreState(part: PartReader, name: string, state: State): void;
  /** From now on residuals also hold the volume times `rate` times the state's distance from `last + lead (last - beforeLast)`. */
  setTimeTerm(rate: number, lead: number, last: State, beforeLast: State): void;
}

export interface Discretisation<State> {
  createState(): State;
  /** Tells the scheme which cycle comes next, and says whether that changes its residual. */
  beginCycle(cycle: number): boolean;
  /**
   * The net flux out of each cell. Collective: it fills the ghosts of `state`, which `result` may be. A later stage of an
   * explicit step may keep some terms from that step's start.
   */
  residual(state: State, time: number, result: State, isStage?: boolean): void;
  /** The least step over all ranks at a CFL number of 1, for the state of the last residual. */
  leastUnitStep(): number;
  /** Sets the steps that stages take, for the state of the last residual. */
  setStep(size: StepSize): void;
  /** `result` may be `latest` or `residual`. */
  takeStage(stage: Stage, start: State, latest: State, residual: State, result: State): void;
  /**
   * Does `work`, which may only find residuals and take stages, or has the device replay it. Times are not replayed, and
   * `key` must start with a name for the work, and hold whatever else of the caller's decides it.
   */
  repeat(key: readonly unknown[], work: () => void): void;
  /** Holds the limiter at its next values, if there is one that still moves, and says whether there was. */
  freezeLimiter(): boolean;
  /** Undoes that. */
  thawLimiter(): void;
  /** Looks at this rank's cells only. */
  findFault(state: State): Fault | undefined;
}

/** A coarser mesh, whose equations are forced so that they correct a finer one's (Brandt's full approximation scheme). */
export interface CoarseLevel<State> {
  readonly scheme: Discretisation<State>;
  /** Sets `state` and its `residual` from the finer level's, which must be those of its last evaluation. */
  restrict(finerState: State, finerResidual: State, state: State, residual: State): void;
  /** Adds to the finer state what `state` has gained since `restrict`. */
  correct(state: State, finerState: State): void;
}
