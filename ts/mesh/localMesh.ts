/** One rank's part of a mesh, renumbered for locality. Solvers and observers see nothing else, even on one rank. */
import { bulk } from '../support/memory.js';
import { sortByKey } from '../support/sorting.js';
import { type FaceMesh, type FaceTopology, noCell } from './faceMesh.js';

interface Span {
  readonly begin: number;
  readonly end: number;
}

/** The boundary faces of one zone and code. Every rank lists every patch, empty or not. */
export interface Patch extends Span {
  readonly zone: number;
  readonly code: number;
  readonly name?: string;
}

/** What passes between this rank and a neighbour: a span of `sentCells`, and a span of the ghosts. */
export interface Link {
  readonly rank: number;
  readonly sent: Span;
  readonly ghosts: Span;
}

/**
 * `cellCount` counts owned cells. Ghosts are numbered after them, and then each boundary face's right side.
 * Interior faces come first, then the patches. Faces keep the file's orientation, so both ranks find one flux.
 */
export interface LocalMesh extends FaceTopology {
  readonly ghostCount: number;
  readonly interiorFaceCount: number;
  readonly patches: readonly Patch[];
  readonly links: readonly Link[];
  readonly sentCells: Int32Array;
  /** The file's number for each owned cell, and for each face. */
  readonly cellIds: Int32Array;
  readonly faceIds: Int32Array;
  readonly cellZone?: Int32Array;
  readonly totalCells: number;
  readonly totalFaces: number;
}

/** What a solver needs of a mesh beside its geometry. Multigrid's coarse meshes have no more than this. */
export type MeshGraph = Pick<
  LocalMesh,
  | 'cellCount'
  | 'ghostCount'
  | 'faceCount'
  | 'interiorFaceCount'
  | 'faceCells'
  | 'patches'
  | 'links'
  | 'sentCells'
  | 'totalCells'
>;

export interface Partition {
  readonly ranks: number;
  /** The rank that owns each cell. */
  readonly owner: Int32Array;
  /** Every cell, in the order in which ranks number their own. */
  readonly order: Int32Array;
}

export function extractLocalMesh(
  mesh: FaceMesh,
  partition: Partition,
  rank: number,
  boundaries: readonly Omit<Patch, keyof Span>[],
): LocalMesh {
  const cellIds =
    partition.ranks === 1 ? partition.order : partition.order.filter((cell) => partition.owner[cell] === rank);
  const cellCount = cellIds.length;
  const localCell = bulk(Int32Array, mesh.cellCount).fill(noCell);
  cellIds.forEach((id, cell) => (localCell[id] = cell));

  const { faceIds, patchStarts } = orderFaces(mesh, localCell, cellCount, boundaries);
  const interiorFaceCount = patchStarts[0];
  const { links, sentCells, ghostCount } = numberGhosts(mesh, partition, rank, localCell, cellCount);
  const faceCells = bulk(Int32Array, 2 * faceIds.length);
  faceIds.forEach((id, face) => {
    faceCells[2 * face] = localCell[mesh.faceCells[2 * id]];
    faceCells[2 * face + 1] =
      face < interiorFaceCount
        ? localCell[mesh.faceCells[2 * id + 1]]
        : cellCount + ghostCount + face - interiorFaceCount;
  });

  const { cellZone } = mesh;
  return {
    ...copyNodes(mesh, faceIds),
    cellCount,
    ghostCount,
    faceCount: faceIds.length,
    interiorFaceCount,
    faceCells,
    patches: boundaries.map(({ zone, code, name }, k) => ({
      zone,
      code,
      name,
      begin: patchStarts[k],
      end: patchStarts[k + 1],
    })),
    links,
    sentCells,
    cellIds,
    faceIds,
    cellZone: cellZone && cellIds.map((id) => cellZone[id]),
    totalCells: mesh.cellCount,
    totalFaces: mesh.faceCount,
  };
}

/** The faces of the owned cells: interior ones, then patch by patch, each kind in the order of its first cell. */
function orderFaces(
  mesh: FaceMesh,
  localCell: Int32Array,
  cellCount: number,
  boundaries: readonly Omit<Patch, keyof Span>[],
): { faceIds: Int32Array; patchStarts: Int32Array } {
  const ownedOrLast = (id: number): number => (id === noCell || localCell[id] === noCell ? cellCount : localCell[id]);
  const firstCell = bulk(Int32Array, mesh.faceCount);
  for (let face = 0; face < mesh.faceCount; face++) {
    firstCell[face] = Math.min(ownedOrLast(mesh.faceCells[2 * face]), ownedOrLast(mesh.faceCells[2 * face + 1]));
  }
  const byCell = sortByKey(firstCell, cellCount + 1);
  const own = byCell.order.subarray(0, byCell.starts[cellCount]);

  const patchOf = new Map<number, Map<number, number>>();
  boundaries.forEach(({ zone, code }, patch) => {
    patchOf.set(zone, (patchOf.get(zone) ?? new Map<number, number>()).set(code, patch));
  });
  const kinds = bulk(Int32Array, own.length);
  for (let k = 0; k < own.length; k++) {
    const face = own[k];
    if (mesh.faceCells[2 * face + 1] === noCell)
      kinds[k] = 1 + patchOf.get(mesh.faceZone[face])!.get(mesh.faceCode[face])!;
  }
  const { order, starts } = sortByKey(kinds, boundaries.length + 1);
  for (let k = 0; k < order.length; k++) order[k] = own[order[k]];
  return { faceIds: order, patchStarts: starts.subarray(1) };
}

/** Adds the ghosts to `localCell`. Both ends of a link list its cells by their file numbers, and so agree. */
function numberGhosts(
  { faceCount, faceCells }: FaceMesh,
  { owner, ranks }: Partition,
  rank: number,
  localCell: Int32Array,
  cellCount: number,
): Pick<LocalMesh, 'links' | 'sentCells' | 'ghostCount'> {
  const cut = Array.from({ length: ranks }, () => ({ own: [] as number[], theirs: [] as number[] }));
  for (let side = 0; ranks > 1 && side < 2 * faceCount; side++) {
    const own = faceCells[side];
    const theirs = faceCells[side ^ 1];
    if (own === noCell || theirs === noCell || owner[own] !== rank || owner[theirs] === rank) continue;
    cut[owner[theirs]].own.push(own);
    cut[owner[theirs]].theirs.push(theirs);
  }
  const distinct = (ids: number[]): Int32Array =>
    Int32Array.from(ids)
      .sort()
      .filter((id, k, sorted) => k === 0 || id !== sorted[k - 1]);

  const links: Link[] = [];
  const sent: number[] = [];
  let ghostCount = 0;
  cut.forEach(({ own, theirs }, neighbour) => {
    if (own.length === 0) return;
    const firstSent = sent.length;
    const firstGhost = ghostCount;
    for (const id of distinct(own)) sent.push(localCell[id]);
    for (const id of distinct(theirs)) localCell[id] = cellCount + ghostCount++;
    links.push({
      rank: neighbour,
      sent: { begin: firstSent, end: sent.length },
      ghosts: { begin: firstGhost, end: ghostCount },
    });
  });
  return { links, sentCells: Int32Array.from(sent), ghostCount };
}

/** The chosen faces' node lists, over just the nodes that they use. */
function copyNodes(mesh: FaceMesh, faceIds: Int32Array): Pick<FaceTopology, 'nodes' | 'faceStart' | 'faceNodes'> {
  const faceStart = bulk(Uint32Array, faceIds.length + 1);
  faceIds.forEach((id, face) => (faceStart[face + 1] = faceStart[face] + mesh.faceStart[id + 1] - mesh.faceStart[id]));
  const faceNodes = bulk(Int32Array, faceStart[faceIds.length]);
  const localNode = bulk(Int32Array, mesh.nodes.length / 3).fill(-1);
  let nodeCount = 0;
  for (let face = 0, to = 0; face < faceIds.length; face++) {
    for (let from = mesh.faceStart[faceIds[face]]; to < faceStart[face + 1]; from++) {
      const node = mesh.faceNodes[from];
      if (localNode[node] < 0) localNode[node] = nodeCount++;
      faceNodes[to++] = localNode[node];
    }
  }
  const nodes = bulk(Float64Array, 3 * nodeCount);
  localNode.forEach((local, node) => {
    if (local < 0) return;
    for (let axis = 0; axis < 3; axis++) nodes[3 * local + axis] = mesh.nodes[3 * node + axis];
  });
  return { nodes, faceStart, faceNodes };
}

/** The faces of some patches, in order. */
export function facesOf(patches: readonly Patch[]): Int32Array {
  const faces = new Int32Array(patches.reduce((count, { begin, end }) => count + end - begin, 0));
  let at = 0;
  for (const { begin, end } of patches) for (let face = begin; face < end; face++) faces[at++] = face;
  return faces;
}

export function describePatch({ zone, name }: Patch): string {
  return name === undefined ? `zone ${zone}` : `zone ${zone} (${name})`;
}
