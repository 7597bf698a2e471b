/** What a run gives to the hooks of a generic structure, and takes from them. Units are SI, in the mesh's own frame. */

export type HookName = 'post init' | 'start real time cycle' | 'post advance' | 'post solve';

/** The whole of the coupled zones, undeformed, with its faces in the mesh file's order. They point out of the fluid. */
export interface HookSurface {
  readonly points: Float64Array;
  readonly faceStart: Uint32Array;
  readonly faceNodes: Int32Array;
  /** The mesh file's number for each point. */
  readonly nodeIds: Int32Array;
}

export interface HookCall {
  readonly hook: HookName;
  /** Given with 'post init'. `state` is the last reply's in the run that wrote the checkpoint. */
  readonly opening?: { readonly surface: HookSurface; readonly meshPath: string; readonly state?: string };
  /** Over all the runs of the case, and within the real time step. */
  readonly totalCycles: number;
  readonly solveCycle: number;
  /** The number of the real time step, its length and the time at its end. All are 0 in a steady run. */
  readonly realTimeCycle: number;
  readonly timeStep: number;
  readonly time: number;
  /** Whether the flow meets its convergence target on the present shape. */
  readonly flowConverged: boolean;
  /** Of each point from its undeformed place, as the hooks last asked. */
  readonly displacements: Float64Array;
  /** For each face: its absolute pressure, and the force of the friction and of the pressure above the reference. */
  readonly pressures: Float64Array;
  readonly forces: Float64Array;
}

export interface HookReply {
  /** Present if the hook deformed the mesh. They are finite, and count from the undeformed surface. */
  readonly displacements?: Float64Array;
  /** What the hooks want in the checkpoint, as JSON. */
  readonly state?: string;
}
