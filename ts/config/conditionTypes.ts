/** The parts of a `Case` that say what surrounds the flow: conditions, boundaries and fluid zones. */
import type { Motion } from '../support/motion.js';
import type { Vector } from '../support/vector.js';
import type { FunctionHandle } from './userFunctions.js';
import type { Disc } from './discTypes.js';

/** An `IC_n` block. */
export interface Condition {
  readonly key: string;
  readonly pressure: number;
  readonly temperature: number;
  readonly velocity: Vector;
  /** Given, or found from the Reynolds number. A viscous case's reference condition always has it. */
  readonly viscosity?: number;
  /** The length in its Reynolds number. */
  readonly length: number;
  readonly turbulence: TurbulenceLevel;
  /** The level that SST sustains. */
  readonly ambient: TurbulenceLevel;
  readonly profile?: Profile;
  readonly relative?: Relative;
}

/** A file of points with values, or a closed surface. */
export interface FileReference {
  readonly file: string;
  /** The key that names it, for messages. */
  readonly key: string;
}

/** A value that may vary from place to place. */
export type Distribution = number | FunctionHandle | (FileReference & { readonly array: string });

/** What a condition with `reference` says. Ratios multiply the static values of `base`. */
export interface Relative {
  readonly base: Condition;
  readonly pressure?: Distribution;
  readonly totalPressure?: Distribution;
  readonly totalTemperature?: Distribution;
  readonly massFlow?: { readonly rate: number } | { readonly ratio: number };
  readonly direction?: Vector | FunctionHandle;
  readonly mach?: number;
}

/** An atmospheric boundary layer. */
export interface SurfaceLayer {
  readonly roughnessLength: number;
  readonly frictionVelocity: number;
  /** Above it the profile is uniform. */
  readonly height?: number;
  /** Negative; absent in neutral air. */
  readonly obukhovLength?: number;
  /** k over the squared friction velocity. */
  readonly energyRatio?: number;
  /** Along `up`, which is a unit vector. */
  readonly groundLevel?: number;
  readonly up: Vector;
}

export interface Profile {
  readonly key: string;
  readonly layer?: SurfaceLayer;
  readonly field?: FileReference;
  readonly usesWallDistance: boolean;
}

/** An `IC_n` that is a function. */
export interface DrivenCondition {
  readonly handle: FunctionHandle;
  /** Its columns in the report, and their values. */
  readonly monitored: Readonly<Record<string, number>>;
}

/** The velocity at a point is `velocity` plus `spin` times the way from `origin`. */
export interface RigidVelocity {
  readonly velocity: Vector;
  readonly spin: Vector;
  readonly origin: Vector;
}

export interface TurbulenceLevel {
  /** A fraction of the speed. */
  readonly intensity: number;
  readonly viscosityRatio: number;
}

/** A zone's id, or its name in a mesh that keeps names. */
export type ZoneReference = number | string;

export interface Wall {
  readonly type: 'wall';
  readonly kind: 'slip' | 'noslip' | 'wallfunction';
  /** Absent where it moves with its cells' frame. */
  readonly motion?: RigidVelocity;
  readonly temperature?: Distribution;
  /** `isLength` for a roughness length, and not the height of sand grains. */
  readonly roughness?: { readonly size: Distribution; readonly isLength: boolean };
  /** Gives its speed into the fluid, as a source of sound. */
  readonly vibration?: FunctionHandle;
}

/** Synthetic turbulence. The stress is per unit mass: nine numbers, or a file. */
export interface Stirring {
  readonly key: string;
  readonly length: Distribution;
  readonly stress: readonly number[] | FileReference;
  readonly seed: number;
}

export interface FarField {
  readonly type: 'farfield';
  readonly kind: 'riemann' | 'pressure' | 'supersonic';
  readonly condition: Condition;
  readonly stirring?: Stirring;
}

export interface Outflow {
  readonly type: 'outflow';
  readonly kind: 'pressure' | 'massflow' | 'radial pressure gradient';
  readonly condition: Condition;
  /** Where the condition's pressure holds, for the last kind. */
  readonly ring?: { readonly radius: number; readonly axis?: Vector; readonly origin?: Vector };
}

export type BoundaryCondition =
  | Wall
  | Outflow
  | { readonly type: 'symmetry' }
  | { readonly type: 'overset' }
  /** `motion` takes its faces to their partners, or those to them. */
  | { readonly type: 'periodic'; readonly motion: Motion }
  | FarField
  | { readonly type: 'inflow'; readonly kind: 'pressure' | 'massflow'; readonly condition: Condition };

export interface Canopy {
  readonly type: 'canopy';
  /** Where present, only cells nearer to a wall than its `Height` have leaves. */
  readonly heights?: FileReference;
  /** Their area for each unit of volume. */
  readonly leaves: number | FunctionHandle;
  readonly drag: number;
  /** Sanz's constants: beta p and beta d, then C epsilon 4 and 5. */
  readonly constants: readonly [number, number, number, number];
}

/** An `FZ_n` block. Its cells are those inside `surface`, or else in `cellZones`, or else all. */
export interface FluidZone {
  readonly key: string;
  readonly surface?: FileReference;
  readonly cellZones?: readonly (number | string)[];
  readonly model:
    /** `func` gives the velocity of a mesh that moves, in place of the motion's own. */
    | { readonly type: 'rotating' | 'translating'; readonly motion: RigidVelocity; readonly func?: FunctionHandle }
    | { readonly type: 'porous'; readonly permeability?: number; readonly inertialLoss: number }
    | Canopy
    | Disc;
}

/** A `BC_n` block. */
export interface BoundaryBlock {
  readonly key: string;
  readonly code?: number;
  readonly zones: readonly ZoneReference[];
  readonly boundary: BoundaryCondition;
}
