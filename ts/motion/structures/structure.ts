/** A structure moves some boundaries in answer to the loads on them. All of it is collective, and in SI units. */
import type { Deformation } from '../../config/case.js';
import type { Note } from '../../config/findings.js';
import { zoneIds } from '../../config/zones.js';
import type { Stateful } from '../../discretisation/stateful.js';
import type { Patch } from '../../mesh/localMesh.js';
import type { DeformerContext } from '../deformation/deformer.js';
import type { Mover } from '../shape.js';

/** On this rank's faces of the structure's patches, along the mesh's own axes. */
export interface FaceLoads {
  readonly pressures: Float64Array;
  /** Of friction, and of the pressure above the reference. */
  readonly forces: Float64Array;
}

/** Where the run is. */
export interface Beat {
  readonly cycle: number;
  /** The cycle's place in its real time step. */
  readonly inner: number;
  /** The step's number, its length and the time at its end; all 0 before the first. */
  readonly realTimeStep: number;
  readonly timeStep: number;
  readonly time: number;
  /** Whether no further cycle can follow in this real time step. */
  readonly isLastInner: boolean;
  readonly flowConverged: boolean;
  /** The share of its motion by which a structure may still change, and count as settled. */
  readonly tolerance: number;
  /** Of the latest residual. */
  readonly loads: () => FaceLoads;
  readonly densityResidual: () => number;
}

/** Its checkpoint holds what was there at the last `settle`. */
export interface Structure extends Mover, Stateful {
  readonly patches: readonly Patch[];
  /** What it adds to the report. */
  readonly columns: readonly string[];
  values(): readonly number[];
  /** Before the first cycle. */
  begin(beat: Beat, isRestart: boolean): void;
  beginStep(beat: Beat): void;
  /** Says whether it agrees with the flow. */
  afterCycle(beat: Beat): boolean;
  /** A real time step or a steady cycle is over. */
  settle(): void;
  /** The run has failed just after a whole step. The checkpoint is not to hold an answer to it that may be at fault. */
  retract?(): void;
  finish(beat: Beat): Note[];
}

export function patchesOf({ mesh, zones }: DeformerContext, deformation: Deformation): Patch[] {
  const ids = zoneIds(deformation.zones, zones);
  return mesh.patches.filter(({ zone }) => ids.includes(zone));
}
