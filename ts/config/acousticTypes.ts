/** The settings of the acoustic solver, and of what other runs record for it. */
import type { Box } from '../support/box.js';
import type { Vector } from '../support/vector.js';
import type { FunctionHandle } from './userFunctions.js';

export type { Box };

/** A function gives it at set-up. */
export type Triple = Vector | FunctionHandle;

/** An `FRPM_n` block. */
export interface FrpmDomain {
  readonly key: string;
  readonly where: string;
  /** Whether a RANS result gives its flow, and not the initial condition. */
  readonly isMapped: boolean;
  readonly spacing: number;
  readonly cells: Triple;
  /** About x, y and z in turn, in degrees. The translation follows. */
  readonly rotation: Triple;
  readonly translation: Triple;
  /** Constant, or from k and ω within limits. */
  readonly length: number | { readonly factor: number; readonly least: number; readonly most: number };
  /** 1 if there is none. */
  readonly anisotropy: number;
  /** For xmin, xmax, ymin and so on. */
  readonly sideBlends: readonly number[];
  readonly inflows: readonly boolean[];
  readonly wallBlend?: number;
  readonly smoothing: { readonly passes: number; readonly relaxation: number };
  readonly flushCycles: number;
  readonly leastSpeed: number;
  /** The time steps between updates; absent where the particles' speed sets it. */
  readonly period?: number;
  /** Of inverse-distance mapping; absent for interpolation. */
  readonly mappingRadius?: number;
  readonly monitors: readonly Vector[];
  /** Multiplies the eddies' life; absent where they are frozen. */
  readonly lifeFactor?: number;
  readonly seed: number;
}

export interface RansResult {
  readonly caseName: string;
  readonly meshName?: string;
  /** The block that names them, for messages. */
  readonly where: string;
}

export interface Acoustics {
  /** Present if anything is mapped from it. */
  readonly rans?: RansResult;
  readonly mapsMeanFlow: boolean;
  /** False under `frpm solver only`. */
  readonly propagates: boolean;
  /** In time steps, as is `sourcePeriod`. */
  readonly microphonePeriod: number;
  readonly shortestStepsShown: number;
  readonly frpm: readonly FrpmDomain[];
  readonly sponge?: { readonly distance?: number; readonly factor: number };
  readonly volumeSource?: { readonly func: FunctionHandle; readonly box?: Box };
  readonly sourcePeriod: number;
  /** The case whose vortex sources drive this one. */
  readonly recording?: { readonly caseName: string; readonly where: string };
}

/** `write output` > `vortex sources`. */
export interface VortexRecording {
  readonly where: string;
  readonly box: Box;
  /** The share of the box, at each side, over which they fade. */
  readonly blend: number;
  readonly every: number;
  readonly start: number;
}
