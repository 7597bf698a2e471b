import type { Shelvable } from './shelf.js';

/** A mesh of arbitrary polyhedra, known only by its faces. Every index counts from 0. */
export interface FaceTopology extends Shelvable {
  readonly cellCount: number;
  readonly faceCount: number;
  /** x, y and z of each node. */
  readonly nodes: Float64Array;
  /** Face f has the nodes from `faceNodes[faceStart[f]]` up to `faceNodes[faceStart[f + 1]]`. */
  readonly faceStart: Uint32Array;
  readonly faceNodes: Int32Array;
  /**
   * The left and right cell of each face; the right-hand normal of its nodes points from left to right.
   * A side outside [0, cellCount) is no cell of this mesh. In a whole mesh that is `noCell`, on the right of a
   * boundary face; in one rank's part it may be a ghost, on either side.
   */
  readonly faceCells: Int32Array;
}

/** Without the nodes' positions. */
export type FaceLists = Omit<FaceTopology, 'nodes'>;

export interface FaceMesh extends FaceTopology {
  readonly faceZone: Int32Array;
  /** A `boundaryCode`, or whatever else the file holds. */
  readonly faceCode: Int32Array;
  readonly cellZone?: Int32Array;
  readonly cellZoneNames?: ReadonlyMap<number, string>;
  /** Names of face zones. Meshes made by zCFD have none. */
  readonly zoneNames: ReadonlyMap<number, string>;
}

/** One rank's share of a mesh file: a run of its faces, one of its nodes and one of its cells, in the file's numbers. */
export interface MeshSlice extends FaceMesh {
  readonly firstFace: number;
  readonly totalFaces: number;
  readonly totalNodes: number;
}

export const noCell = -1;

export { boundaryCode } from '../support/boundaryCodes.js';
