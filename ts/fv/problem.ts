/** What the finite-volume scheme is asked to solve, in the solver's units. */
import type { Equations, Turbulence } from '../config/case.js';
import type { Boundary, IdealGas, LowMach, TurbulenceModel } from '../device/generated/kernels.js';
import type { Vector } from '../support/vector.js';

/** A 2D case: one cell thick between two parallel planes, whose faces the scheme leaves out. */
export interface Plane {
  readonly normal: Vector;
  /** Whether each patch lies in those planes. */
  readonly patches: readonly boolean[];
}

export interface TurbulenceProblem {
  readonly settings: Turbulence;
  readonly model: TurbulenceModel;
  /** The model's variables in the initial condition. */
  readonly initial: readonly number[];
}

export interface FlowProblem {
  readonly turbulence?: TurbulenceProblem;
  /** The speed that the boundaries and the initial condition will give the flow, roughly; that of sound if none. */
  readonly typicalSpeed: number;
  readonly lowMach: LowMach;
  readonly timeAccurate: boolean;
  /** Whether the solver may come to freeze the limiter of its own accord. */
  readonly mayFreeze: boolean;
  readonly equations: Equations;
  readonly gas: IdealGas;
  readonly viscousFactor: number;
  /** One for each patch that is not periodic. */
  readonly boundaries: readonly (Boundary | undefined)[];
  readonly hasRotatedPairs: boolean;
  readonly plane?: Plane;
  /** Whether gradients are found even at first order, for viscosity or for output. */
  readonly needsGradients: boolean;
}
