/** What a reader tells the builder, whether its format lists cells or faces. Every index counts from 0. */
import type { Problem } from '../support/errors.js';
import type { FaceTopology } from './faceMesh.js';

/** What a file says of some faces. Labels of one name and code form one zone. */
export interface Label {
  readonly name: string;
  /** A `boundaryCode`. Without it the name decides, and then `guess`, which by default is a wall. */
  readonly code?: number;
  readonly guess?: number;
  /** For formats that number their own zones. */
  readonly zone?: number;
  /** It holds only for faces that stay on the outside and have no other label, and has no zone if there are none. */
  readonly provisional?: boolean;
}

export interface SourceMesh {
  readonly dimensions: 2 | 3;
  /** x, y and z of each node. A 2D mesh has one z, or else one y. */
  readonly nodes: Float64Array;
  readonly cellZone?: Int32Array;
  readonly cellZoneNames?: ReadonlyMap<number, string>;
  /** Whether it is in blocks, each with nodes of its own, which must be joined where they meet. */
  readonly inBlocks?: boolean;
  /** For a format that puts both planes of a 2D mesh in one zone. */
  readonly planeZone?: number;
  readonly warnings?: readonly Problem[];
}

/** A boundary face's cell may be on either side, and in 2D a face is an edge that runs either way. */
export interface FacedMesh extends SourceMesh, FaceTopology {
  /** A place in `labels`, or `noLabel`. */
  readonly faceLabel: Int32Array;
  readonly labels: readonly Label[];
  /** Whether each cell lists its own faces, so that a sound file may lack some. */
  readonly mayHaveHoles?: boolean;
}

export const noLabel = -1;
