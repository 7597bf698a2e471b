/** What the finite-volume scheme is asked to solve, in the solver's units. */
import type { Equations, Turbulence } from '../config/case.js';
import type { Field } from '../device/device.js';
import type { Atmosphere, IdealGas, LowMach, Patch, TurbulenceModel } from '../device/generated/kernels.js';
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

/** What sets an exit's pressure. */
export type Exit =
  /** A driven condition changes the rate in place. */
  | { readonly kind: 'massFlow'; rate: number }
  | {
      readonly kind: 'radial';
      readonly axis: Vector;
      readonly origin: Vector;
      /** Where the given pressure holds. */
      readonly radius: number;
      /** Of each face. */
      readonly radii: Float64Array;
      readonly areas: Float64Array;
    };

/** One boundary condition. Where it varies, its rows follow the faces of its patches. */
export interface BoundaryProblem extends Pick<Patch, 'kind' | 'sheared' | 'varies' | 'given'> {
  readonly patches: readonly number[];
  readonly hasWallLaw: boolean;
  /** Whether it is a wall with a velocity of its own. */
  readonly slides: boolean;
  readonly exit?: Exit;
  readonly rise: Field<1> | undefined;
}

/** The owned cells to which fluid zones add something, with a `ZoneTerms` for each. */
export interface ZoneProblem {
  readonly cells: Int32Array;
  readonly terms: Float64Array;
  /** Whether reconstruction allows for a drag. The same on every rank. */
  readonly resists: boolean;
  readonly hasCanopy: boolean;
}

export interface GravityProblem {
  readonly atmosphere: Atmosphere;
  readonly temperature: number;
  /** The part along which the mesh repeats. */
  readonly unborne: Vector;
}

/** For each owned cell: how far the nearest wall is, and the height of its sand grains if any wall is rough. */
export interface WallProximity {
  readonly distance: Float64Array;
  readonly roughness?: Float64Array;
}

export interface FlowProblem {
  readonly turbulence?: TurbulenceProblem;
  /** The speed that the boundaries and the initial condition will give the flow, roughly; that of sound if none. */
  readonly typicalSpeed: number;
  readonly lowMach: LowMach;
  readonly isImplicit: boolean;
  /** Whether explicit stages are steps of physical time, after any steady start. */
  readonly timeAccurate: boolean;
  /** Of a dual time step's backward difference, which all meshes share. */
  readonly physicalRate?: Field<1>;
  /** The typical speed over the reference length. */
  readonly typicalRate: number;
  /** Whether the solver may come to freeze the limiter of its own accord. */
  readonly mayFreeze: boolean;
  readonly equations: Equations;
  readonly gas: IdealGas;
  readonly viscousFactor: number;
  /** Where explicit stages keep their first one's diffusion: the CFL number for which that factor allows. */
  readonly frozenCfl?: number;
  /** Present where the mesh moves, and above zero once it has begun to. All levels share it. */
  readonly underWay?: Field<1>;
  /** Whether some cells may be left to other meshes. */
  readonly isOverset: boolean;
  /** Whether some rows are no cells, and only fill the tiles. */
  readonly hasIdleCells?: boolean;
  /** One for each patch that is not joined. */
  readonly boundaries: readonly (BoundaryProblem | undefined)[];
  readonly zones?: ZoneProblem;
  readonly gravity?: GravityProblem;
  readonly hasRotatedPairs: boolean;
  readonly plane?: Plane;
  /** Whether gradients are found even at first order, for viscosity or for output. */
  readonly needsGradients: boolean;
  readonly showsCellSizes: boolean;
}

export const noHybrid: TurbulenceModel['hybrid'] = {
  kind: 'none',
  nearConstant: 0,
  farConstant: 0,
  shieldFactor: 0,
  shieldPower: 0,
  wallShare: 0,
  turbulentFactor: 0,
  laminarFactor: 0,
  heedsThickness: 0,
};

export const noTransition: TurbulenceModel['sst']['transition'] = {
  present: 0,
  followsSeparation: 0,
  ca1: 0,
  ca2: 0,
  ce1: 0,
  ce2: 0,
  cThetaT: 0,
  sigmaGamma: 0,
  sigmaThetaT: 0,
};
