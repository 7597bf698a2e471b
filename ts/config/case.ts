/** A validated control dictionary with its references resolved: plain, read-only data in SI units. */
import type { Vector } from '../support/vector.js';
import type { Acoustics, Box, VortexRecording } from './acousticTypes.js';
import type {
  BoundaryBlock,
  Condition,
  DrivenCondition,
  FileReference,
  FluidZone,
  ZoneReference,
} from './conditionTypes.js';
import type { GenericStructure, Placement, Transform } from './deformationTypes.js';
import type { HighOrder } from './highOrderTypes.js';
import type { RestartSettings } from './schema/restart.js';
import type { ModalModel } from './structureTypes.js';
import type { FunctionHandle } from './userFunctions.js';
import type { VariableName } from './variables.js';

export type * from './acousticTypes.js';
export type * from './conditionTypes.js';
export type * from './deformationTypes.js';
export * from './discTypes.js';
export * from './highOrderTypes.js';
export type * from './structureTypes.js';

export interface Material {
  readonly gamma: number;
  readonly gasConstant: number;
  readonly sutherlandConstant: number;
  readonly prandtl: number;
  readonly turbulentPrandtl: number;
  readonly gravity?: Vector;
}

export interface Turbulence {
  readonly model: 'sa' | 'sa-neg' | 'sst';
  /** Of convection. */
  readonly order: 1 | 2;
  readonly rotation: 'none' | 'simple' | 'full';
  readonly quadraticStress: boolean;
  /** The strength of SA's gradient limiter; 0 is off. */
  readonly gradientLimit: number;
  readonly production: 'vorticity' | 'strain' | 'compressibleStrain' | 'katoLaunder';
  readonly betaStar: number;
  readonly a1: number;
  readonly limitsViscosity: boolean;
  readonly hybrid?: Hybrid;
  readonly transition?: Transition;
}

/** Langtry and Menter's constants. */
export interface Transition extends Readonly<
  Record<'ca1' | 'ca2' | 'ce1' | 'ce2' | 'cThetaT' | 'sigmaGamma' | 'sigmaThetaT', number>
> {
  readonly followsSeparation: boolean;
}

export interface Hybrid {
  readonly kind: 'des' | 'ddes' | 'iddes' | 'sas';
  /** C_DES near a wall and far from it. */
  readonly nearConstant: number;
  readonly farConstant: number;
  readonly shieldFactor: number;
  readonly shieldPower: number;
  readonly wallShare: number;
}

export interface LowDissipation {
  /** Absent where the least holds everywhere. */
  readonly sensor?: 'fd' | 'nts' | 'des';
  readonly least: number;
}

export interface Equations {
  readonly set: 'euler' | 'viscous' | 'rans' | 'les';
  /** Present for the discontinuous Galerkin sets. */
  readonly highOrder?: HighOrder;
  /** Present for `dgcaa`, whose `set` is inviscid. */
  readonly acoustics?: Acoustics;
  readonly turbulence?: Turbulence;
  /** WALE's constant; absent in implicit LES. */
  readonly subgrid?: number;
  readonly lowDissipation?: LowDissipation;
  /** Present under `precondition`. */
  readonly lowMach?: { readonly leastMach?: number };
  readonly order: 1 | 2;
  /** 0 when absent. */
  readonly firstOrderCycles: number;
  readonly gradients: 'weighted' | 'linear' | 'leastSquares';
  readonly flux: 'hllc' | 'rusanov' | 'roe';
  readonly entropyFix: number;
  readonly limiter: 'vanAlbada' | 'barthJespersen' | 'none';
  readonly freezeLimiterCycle?: number;
}

export interface CflSettings {
  /** Whether the implicit solver chooses it, and the numbers below are not used. */
  readonly auto: boolean;
  readonly target: number;
  readonly transport: number;
  readonly coarse: number;
  /** Of the turbulence equations at order 0, where that is given. */
  readonly coarseTransport?: number;
  /** Present under `multipoly`, where a ramp function's lists count. */
  readonly byOrder?: true;
  readonly viscousFactor: number;
  readonly ramp?: { readonly initial: number; readonly growth: number };
  readonly rampFunction?: FunctionHandle;
}

export type Stepping =
  /** Pseudo-time. With `uniform`, every cell takes the smallest cell's step. */
  | { readonly kind: 'steady'; readonly cycles: number; readonly uniform: boolean }
  /** Physical time, one cycle a step, after `start` steady ones. */
  | { readonly kind: 'global'; readonly steps: number; readonly timeStep: number; readonly start: number }
  /** Physical time, with at most `cycles` of pseudo-time in each step, after `start` steady ones. */
  | {
      readonly kind: 'dual';
      readonly steps: number;
      readonly timeStep: number;
      readonly cycles: number;
      readonly order: 1 | 2;
      readonly start: number;
    };

export interface Multigrid {
  /** With the finest. */
  readonly meshes: number;
  readonly lastCycle: number;
  readonly flowFactor: number;
  readonly transportFactor: number;
}

/** A steady run, or a dual time step, ends once all that is given holds. */
export interface Convergence {
  readonly residualOrders?: number;
  readonly columns: readonly string[];
  readonly tolerance: number;
  /** In rows of the report. */
  readonly window: number;
}

export interface TimeMarching {
  /** Present for `implicit euler`. */
  readonly implicit?: { readonly ordering?: 'blocks' | 'colours' };
  readonly multigrid?: Multigrid;
  readonly convergence?: Convergence;
  /** The scheme `euler` is one stage. */
  readonly stages: 1 | 4 | 5 | 'tvd';
  readonly stepping: Stepping;
  readonly cfl: CflSettings;
  /** `moving mesh`. */
  readonly movesMesh: boolean;
}

/** Those of a run's first case count. */
export interface OversetSettings {
  readonly transfer: 'donorCell' | 'inverseDistance' | 'linear';
  readonly extraLayers: number;
  /** Whether the file has a `mapping` block. */
  readonly isGiven: boolean;
}

export interface VariableRequest {
  readonly name: VariableName;
  /** As the user spelt it, after `variable_name_alias` in visualisation files. */
  readonly label: string;
}

/** An `FR_n` block. */
export interface ForceReport {
  readonly key: string;
  readonly name: string;
  readonly zones: readonly ZoneReference[];
  readonly transform?: FunctionHandle;
  readonly referenceArea: number;
  readonly referenceLength: number;
  readonly referencePoint: Vector;
  readonly referencePressure: number;
}

/** An `MR_n` block. */
export interface Monitor {
  readonly key: string;
  readonly name: string;
  readonly point: Vector;
  readonly variables: readonly VariableRequest[];
}

/** An `MF_n` block. */
export interface MassFlowReport {
  readonly key: string;
  readonly name: string;
  readonly zones: readonly ZoneReference[];
}

/** An `FWH_n` block. */
export interface SoundSurface {
  readonly where: string;
  /** Fit for a file's name. */
  readonly name: string;
  readonly shape: { readonly zones: readonly ZoneReference[] } | { readonly box: Box } | FileReference;
  readonly spacing?: number;
  readonly span?: number;
  readonly microphones: readonly Vector[];
  /** In real time steps, as is `start`. */
  readonly every: number;
  readonly start: number;
}

export interface ReportSettings {
  readonly frequency: number;
  readonly scaleResidualsByVolume: boolean;
  readonly forces: readonly ForceReport[];
  readonly monitors: readonly Monitor[];
  readonly massFlows: readonly MassFlowReport[];
  readonly soundSurfaces: readonly SoundSurface[];
  /** Absent if there is no page. It may say where the page's slice lies. */
  readonly page?: { readonly point?: Vector; readonly normal?: Vector };
}

/** Due at each multiple of `every` from `start` on, and at the last cycle. */
export interface Schedule {
  readonly every: number;
  readonly start: number;
}

export interface OutputSettings {
  readonly format: 'vtk' | 'ensight' | 'tecplot' | 'native' | 'ply' | 'none';
  /** False under `no volume vtk`. */
  readonly writeVolume: boolean;
  readonly volumeVariables: readonly VariableRequest[];
  readonly surfaceVariables: readonly VariableRequest[];
  readonly volume: Schedule;
  readonly surface: Schedule;
  readonly interpolate: Schedule;
  readonly checkpoint: Schedule;
  /** The surfaces of `volume interpolate`, each with the name of its series. */
  readonly probes: readonly (FileReference & { readonly name: string })[];
  readonly scripts: readonly FileReference[];
  /** The first real time step that averages include, if there are any. */
  readonly averagesFrom?: number;
  readonly vortices?: VortexRecording;
}

export interface Case {
  /** The stem of every output file. */
  readonly name: string;
  /** The control file as the user named it, or 'parameters' for a dictionary, for messages. */
  readonly source: string;
  readonly material: Material;
  readonly reference: Condition;
  readonly initial: { readonly condition: Condition; readonly func?: FunctionHandle };
  readonly placement?: Placement;
  readonly scale: Vector | FunctionHandle;
  readonly transforms: readonly Transform[];
  /** Present when there is an `fsi` block and a file of hooks. */
  readonly fsi?: GenericStructure;
  /** Present when `restart` is set. */
  readonly restart?: RestartSettings;
  readonly safe: boolean;
  readonly equations: Equations;
  readonly marching: TimeMarching;
  readonly boundaries: readonly BoundaryBlock[];
  readonly fluidZones: readonly FluidZone[];
  readonly modalModels: readonly ModalModel[];
  readonly overset: OversetSettings;
  readonly driven: readonly DrivenCondition[];
  readonly report: ReportSettings;
  readonly output: OutputSettings;
}
