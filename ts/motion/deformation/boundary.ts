/** Boundaries of the whole mesh, which every rank holds alike. */
import type { FaceTopology } from '../../mesh/faceMesh.js';
import { computeGeometry } from '../../mesh/geometry.js';
import { facesOf, type LocalMesh } from '../../mesh/localMesh.js';
import { broadcast, type Communicator } from '../../parallel/communicator.js';
import { gatherSurface } from '../../parallel/gatherSurface.js';
import { pickLists, pickRows } from '../../support/arrays.js';
import { IdTable } from '../../support/idTable.js';

export interface Polygons {
  readonly points: Float64Array;
  readonly faceStart: Uint32Array;
  readonly faceNodes: Int32Array;
}

export interface Boundary extends Polygons {
  /** The mesh file's number for each point. */
  readonly nodeIds: Int32Array;
}

/** Collective. The faces of the chosen patches, in the file's order. */
export function gatherBoundary(communicator: Communicator, mesh: LocalMesh, chosen: readonly boolean[]): Boundary {
  const faces = facesOf(mesh.patches.filter((_, patch) => chosen[patch]));
  const { start, items } = pickLists(mesh.faceStart, mesh.faceNodes, faces);
  const used = new IdTable();
  const faceNodes = used.placesOf(items);
  const points = pickRows(mesh.nodes, used.ids, 3);
  const whole = gatherSurface(
    communicator,
    { points, faceStart: start, faceNodes, pointArrays: new Map(), faceArrays: new Map() },
    pickRows(mesh.faceIds, faces),
    pickRows(mesh.nodeIds, used.ids),
  );
  return {
    points: broadcast(communicator, whole.points),
    faceStart: broadcast(communicator, whole.faceStart),
    faceNodes: broadcast(communicator, whole.faceNodes),
    nodeIds: broadcast(communicator, whole.nodeIds),
  };
}

export function areaVectors({ points: nodes, faceStart, faceNodes }: Polygons): Float64Array {
  const faceCount = faceStart.length - 1;
  const faceCells = new Int32Array(2 * faceCount);
  return computeGeometry({ nodes, faceStart, faceNodes, faceCount, faceCells, cellCount: 0 } satisfies FaceTopology)
    .faceArea;
}

export function forEachEdge(
  { faceStart, faceNodes }: Polygons,
  visit: (from: number, to: number, face: number) => void,
): void {
  for (let face = 0; face + 1 < faceStart.length; face++) {
    const [first, end] = [faceStart[face], faceStart[face + 1]];
    for (let k = first; k < end; k++) visit(faceNodes[k], faceNodes[k + 1 < end ? k + 1 : first], face);
  }
}

/** The place of each of `ids` in `known`, whose ids are distinct, or -1. */
export function placesAmong(known: Int32Array, ids: Int32Array): Int32Array {
  const table = new IdTable();
  table.placesOf(known);
  return table.placesOf(ids).map((place) => (place < known.length ? place : -1));
}
