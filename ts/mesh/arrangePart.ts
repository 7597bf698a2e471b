/** Renumbers the cells, faces and nodes that a rank was dealt, for locality and in the order that `MeshGraph` has. */
import { countingFrom, pickRows } from '../support/arrays.js';
import { bulk } from '../support/memory.js';
import { sortByKey } from '../support/sorting.js';
import { type FaceMesh, type FaceTopology, noCell } from './faceMesh.js';
import { computeGeometry } from './geometry.js';
import { orderByLines } from './lines.js';
import type { Border, LocalMesh, Patch, Span } from './localMesh.js';
import { cellGraph, frontalOrder } from './renumber.js';
import { areaGraph } from './weightedGraph.js';
import { Cursor, pickFrom } from './shelf.js';
import { patchFinder } from './zones.js';

/** Owned cells, and the faces that they have. Ghosts are numbered after them. */
export interface MeshPart extends FaceMesh, Border {
  /** The file's numbers, where they differ. */
  readonly cellIds?: Int32Array;
  readonly faceIds?: Uint32Array;
  readonly nodeIds?: Int32Array;
  /** Above zero for a periodic face. */
  readonly faceImage?: Int32Array;
  readonly totalCells: number;
  readonly totalFaces: number;
}

export type Boundary = Omit<Patch, keyof Span>;

/** With `byLines`, cells lie as the rows of an implicit matrix will, or most of its assembly would be waiting for memory. */
export function arrangePart(part: MeshPart, boundaries: readonly Boundary[], byLines = false): LocalMesh {
  const { cellCount, faceCount, ghostCount, links, totalCells, totalFaces } = part;
  const cells = byLines ? orderByLines(areaGraph(part, computeGeometry(part))) : frontalOrder(cellGraph(part));
  const newCell = bulk(Int32Array, cellCount);
  cells.forEach((old, cell) => (newCell[old] = cell));
  const renumbered = (old: number): number => (old < cellCount ? newCell[old] : old);

  const { faces, firstOuterFace, ...counts } = orderFaces(part, renumbered, boundaries);
  const faceCells = bulk(Int32Array, 2 * faceCount);
  for (let face = 0; face < faceCount; face++) {
    const old = faces[face];
    faceCells[2 * face] = renumbered(part.faceCells[2 * old]);
    faceCells[2 * face + 1] =
      face < firstOuterFace ? renumbered(part.faceCells[2 * old + 1]) : cellCount + ghostCount + face - firstOuterFace;
  }
  const mirrored = countingFrom(firstOuterFace, counts.interiorFaceCount - firstOuterFace).map(
    (face) => faceCells[2 * face],
  );
  return {
    ...copyNodes(part, faces),
    ...counts,
    ...(mirrored.length > 0 && { mirrored }),
    cellCount,
    ghostCount: ghostCount + mirrored.length,
    faceCount,
    faceCells,
    links,
    sentCells: pickRows(newCell, part.sentCells),
    cellIds: part.cellIds ? pickRows(part.cellIds, cells) : cells,
    faceIds: part.faceIds ? pickRows(part.faceIds, faces) : new Uint32Array(faces.buffer, faces.byteOffset, faceCount),
    cellZone: part.cellZone && pickRows(part.cellZone, cells),
    totalCells,
    totalFaces,
  };
}

/** Each kind of face is in the order of its first cell. From `firstOuterFace` on, no cell of this mesh is on the right. */
function orderFaces(
  part: MeshPart,
  renumbered: (cell: number) => number,
  boundaries: readonly Boundary[],
): { faces: Int32Array; firstOuterFace: number } & Pick<LocalMesh, 'innerFaceCount' | 'interiorFaceCount' | 'patches'> {
  const { cellCount, faceCount, faceCells, faceImage } = part;
  const keys = bulk(Int32Array, faceCount);
  for (let face = 0; face < faceCount; face++) {
    const right = faceCells[2 * face + 1];
    keys[face] = Math.min(renumbered(faceCells[2 * face]), right === noCell ? cellCount : renumbered(right));
  }
  const byCell = sortByKey(keys, cellCount).order;

  const [inner, cut, firstPatch] = [0, 1, 2];
  const [periodic, overset, others] = ['periodic', 'overset', undefined].map((kind) =>
    boundaries.filter(({ joined }) => joined === kind),
  );
  const sequence = [...periodic, ...overset, ...others];
  const patchOf = patchFinder(part, sequence);
  for (let k = 0; k < faceCount; k++) {
    const face = byCell[k];
    const right = faceCells[2 * face + 1];
    if (right === noCell || faceImage?.[face]) keys[k] = firstPatch + patchOf(face);
    else keys[k] = Math.max(faceCells[2 * face], right) < cellCount ? inner : cut;
  }
  const { order: faces, starts } = sortByKey(keys, firstPatch + sequence.length);
  for (let k = 0; k < faceCount; k++) faces[k] = byCell[faces[k]];

  const kindOf = new Map(sequence.map((boundary, k) => [boundary, firstPatch + k]));
  const patches = boundaries.map((boundary) => {
    const kind = kindOf.get(boundary)!;
    return { ...boundary, begin: starts[kind], end: starts[kind + 1] };
  });
  return {
    faces,
    patches,
    innerFaceCount: starts[cut],
    firstOuterFace: starts[firstPatch + periodic.length],
    interiorFaceCount: starts[firstPatch + periodic.length + overset.length],
  };
}

/** The node lists of the chosen faces. */
export function pickFaceNodes(
  mesh: Pick<FaceTopology, 'faceStart' | 'faceNodes' | 'shelf'>,
  faces: Int32Array,
): Pick<FaceTopology, 'faceStart' | 'faceNodes'> {
  const [starts, corners] = [new Cursor(mesh, 'faceStart'), new Cursor(mesh, 'faceNodes')];
  const faceStart = bulk(Uint32Array, faces.length + 1);
  for (let k = 0; k < faces.length; k++)
    faceStart[k + 1] = faceStart[k] - starts.at(faces[k]) + starts.at(faces[k] + 1);
  const faceNodes = bulk(Int32Array, faceStart[faces.length]);
  for (let k = 0, to = 0; k < faces.length; k++) {
    for (let from = starts.at(faces[k]); to < faceStart[k + 1];) faceNodes[to++] = corners.at(from++);
  }
  return { faceStart, faceNodes };
}

/** The same, over just the nodes that they use. */
export function copyNodes(
  mesh: FaceTopology & { readonly nodeIds?: Int32Array },
  faces: Int32Array,
): Pick<LocalMesh, 'nodes' | 'nodeIds' | 'faceStart' | 'faceNodes'> {
  const { faceStart, faceNodes } = pickFaceNodes(mesh, faces);
  const newNode = bulk(Int32Array, new Cursor(mesh, 'nodes').length / 3).fill(-1);
  const used = bulk(Int32Array, newNode.length);
  let nodeCount = 0;
  for (let k = 0; k < faceNodes.length; k++) {
    const node = faceNodes[k];
    if (newNode[node] < 0) used[(newNode[node] = nodeCount++)] = node;
    faceNodes[k] = newNode[node];
  }
  const kept = used.subarray(0, nodeCount);
  return {
    nodes: pickFrom(mesh, 'nodes', kept, 3),
    nodeIds: (mesh.shelf ?? mesh.nodeIds) ? pickFrom(mesh as LocalMesh, 'nodeIds', kept) : kept,
    faceStart,
    faceNodes,
  };
}
