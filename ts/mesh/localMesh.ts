/** One rank's part of a mesh. Solvers and observers see nothing else, even on one rank. */
import type { Motion } from '../support/motion.js';
import type { FaceTopology } from './faceMesh.js';

export interface Span {
  readonly begin: number;
  readonly end: number;
}

/** The boundary faces of one zone and code. Every rank lists every patch, empty or not. */
export interface Patch extends Span {
  readonly zone: number;
  readonly code: number;
  readonly name?: string;
  /** Present where its faces have ghosts beyond them, and so count as interior. */
  readonly joined?: 'periodic' | 'overset';
}

/** What passes between this rank and another, or itself: a span of `sentCells`, and a span of the ghosts. */
export interface Link {
  readonly rank: number;
  readonly sent: Span;
  readonly ghosts: Span;
  /** Across a periodic boundary, what takes the cells to where their ghosts are. */
  readonly motion?: Motion;
}

/** A rank's links are consecutive, and the two ends list theirs in one order. */
export interface Border {
  readonly ghostCount: number;
  readonly links: readonly Link[];
  readonly sentCells: Int32Array;
  /** The last ghosts are in no link: they lie beyond an overset boundary, where each mirrors one of these cells. */
  readonly mirrored?: Int32Array;
}

export function linkedGhosts({ ghostCount, mirrored }: Border): number {
  return ghostCount - (mirrored?.length ?? 0);
}

/**
 * What a solver needs of a mesh beside its geometry. Multigrid's coarse meshes have no more than this.
 *
 * `cellCount` counts owned cells. Ghosts are numbered after them, and then each boundary face's right side.
 * Faces between owned cells come first, then those with a ghost, which end with the periodic patches and the
 * overset ones, and then the other patches. Faces keep the file's orientation, so both ranks find one flux.
 */
export interface MeshGraph extends Border, Pick<FaceTopology, 'cellCount' | 'faceCount' | 'faceCells'> {
  /** How many faces have no ghost or boundary beside them. */
  readonly innerFaceCount: number;
  readonly interiorFaceCount: number;
  readonly patches: readonly Patch[];
  readonly totalCells: number;
}

export interface LocalMesh extends MeshGraph, FaceTopology {
  /** The file's number for each owned cell, each face and each node. */
  readonly cellIds: Int32Array;
  readonly faceIds: Uint32Array;
  readonly nodeIds: Int32Array;
  readonly cellZone?: Int32Array;
  readonly cellZoneNames?: ReadonlyMap<number, string>;
  readonly totalFaces: number;
}

export function firstPatchFace({ patches, interiorFaceCount }: MeshGraph): number {
  return patches.reduce((first, { begin }) => Math.min(first, begin), interiorFaceCount);
}

/** The faces of some patches, in order. */
export function facesOf(patches: readonly Span[]): Int32Array {
  const faces = new Int32Array(patches.reduce((count, { begin, end }) => count + end - begin, 0));
  let at = 0;
  for (const { begin, end } of patches) for (let face = begin; face < end; face++) faces[at++] = face;
  return faces;
}

export function describePatch({ zone, name }: Pick<Patch, 'zone' | 'name'>): string {
  return name === undefined ? `zone ${zone}` : `zone ${zone} (${name})`;
}
