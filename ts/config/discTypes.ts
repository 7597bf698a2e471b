/** Actuator discs, in SI units. Angles are in degrees, as users give them. */
import type { Table } from '../support/table.js';
import type { Vector } from '../support/vector.js';
import type { FunctionHandle } from './userFunctions.js';

/** A turbine that is known by its curves against the reference speed. */
export interface CurveRotor {
  readonly kind: 'simple' | 'induction';
  readonly thrustCoefficient: Table;
  /** Absent where the wake has no swirl. */
  readonly tipSpeedRatio?: Table;
  readonly power?: Table;
  /** Absent where the disc's own mean speed serves. */
  readonly reference?: { readonly point: Vector; readonly isPlane: boolean };
}

export type TipLoss = 'none' | 'elliptic' | 'acos-fit' | 'acos shift-fit' | 'f-fit';

export interface TurbineLimits {
  readonly ratedPower: number;
  readonly tipSpeed: number;
  readonly cutIn: number;
  readonly cutOut: number;
  /** The most revolutions a minute, against the wind's speed. */
  readonly rpmRamp?: Table;
  readonly pitchRange: readonly [number, number];
  readonly pitchStep: number;
  readonly pitchTolerance: number;
  /** The rotor's moment of inertia, if it has one, and the time that each step of the controller stands for. */
  readonly moment?: number;
  readonly timeStep: number;
  readonly friction: number;
  readonly damageIntensity: number;
  readonly damageSpeed: number;
}

export interface BladeRotor {
  readonly kind: 'turbine' | 'propeller';
  readonly blades: number;
  /** Against the share of the outer radius, of which the chord is a share too. */
  readonly chord: Table;
  readonly twist: Table;
  /** Against the angle of attack. */
  readonly lift: Table;
  readonly drag: Table;
  readonly tipLoss: TipLoss;
  /** The share of the radius from which a propeller's loss begins. */
  readonly tipLossFrom: number;
  readonly thrustFactor: number;
  /** To start with. */
  readonly omega: number;
  readonly pitch: number;
  /** Present where the built-in controller runs the rotor. */
  readonly limits?: TurbineLimits;
  readonly controller?: FunctionHandle;
}

export interface Disc {
  readonly type: 'disc';
  readonly name: string;
  readonly isOn: boolean;
  readonly centre: Vector;
  /** Of unit length, before yaw and tilt. The normal points upwind. */
  readonly normal: Vector;
  readonly up: Vector;
  readonly innerRadius: number;
  readonly outerRadius: number;
  readonly segments: number;
  /** Seen from where the normal points. */
  readonly isClockwise: boolean;
  readonly tilt: number;
  readonly yaw: number;
  readonly followsWind: boolean;
  /** In cycles. At 1 the loads follow the flow within each cycle too. */
  readonly updateEvery: number;
  readonly isVerbose: boolean;
  readonly rotor: CurveRotor | BladeRotor;
}

export const hasBlades = (rotor: Disc['rotor']): rotor is BladeRotor => 'blades' in rotor;
