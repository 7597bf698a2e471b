/** The parts of a `Case` that place and deform its mesh. */
import type { Vector } from '../support/vector.js';
import type { ZoneReference } from './conditionTypes.js';
import type { FunctionHandle } from './userFunctions.js';

interface RadialMethod {
  readonly basis: 'c0' | 'c2' | 'c4' | 'tps' | 'gaussian';
  readonly radius: number;
}

export interface GreedyMethod extends RadialMethod {
  readonly type: 'rbf';
  readonly tolerance: number;
  readonly maxError: number;
}

export interface MultiscaleMethod extends RadialMethod {
  readonly type: 'rbf multiscale';
  readonly baseFraction: number;
}

export interface IdwMethod {
  readonly type: 'idw';
  readonly nearest: number;
  readonly distance: number;
  readonly stiffness: number;
  /** Far from the surface, near it, and of the blend between the two. */
  readonly powers: Vector;
}

export type DeformationMethod = GreedyMethod | MultiscaleMethod | IdwMethod;

/** How a mesh follows some of its boundaries. */
export interface Deformation {
  /** Of the block, for messages. */
  readonly key: string;
  readonly zones: readonly ZoneReference[];
  readonly fixedZones: readonly ZoneReference[];
  readonly method: DeformationMethod;
}

/** A `TR_n` block. */
export interface Transform extends Deformation {
  readonly func: FunctionHandle;
  readonly takesTime: boolean;
}

/** The `fsi` block. */
export interface GenericStructure extends Deformation {
  /** The file of hooks, and its name for messages. */
  readonly hooks: { readonly path: string; readonly shown: string };
}

/** The `mesh transform matrix`: a linear map, given by its rows, and then a shift. */
export interface Placement {
  readonly rows: readonly [Vector, Vector, Vector];
  readonly shift: Vector;
  readonly mirrors: boolean;
}
