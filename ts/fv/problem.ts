/** What the finite-volume scheme is asked to solve, in the solver's units. */
import type { Equations } from '../config/case.js';
import type { Boundary, IdealGas } from '../device/generated/kernels.js';
import type { Vector } from '../support/vector.js';

/** A 2D case: one cell thick between two parallel planes, whose faces the scheme leaves out. */
export interface Plane {
  readonly normal: Vector;
  /** Whether each patch lies in those planes. */
  readonly patches: readonly boolean[];
}

export interface FlowProblem {
  readonly equations: Equations;
  readonly gas: IdealGas;
  readonly viscousFactor: number;
  /** One for each patch. */
  readonly boundaries: readonly Boundary[];
  readonly plane?: Plane;
  /** Whether output reads gradients, which first-order inviscid flow has no other use for. */
  readonly showsGradients: boolean;
}
