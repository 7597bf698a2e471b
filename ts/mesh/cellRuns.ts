/** Goes through a mesh's cells in a few runs, so that a shelved one is never whole in memory. */
import { bulk, releaseGarbage } from '../support/memory.js';
import { type CellSides, listCellSides } from './cellSides.js';
import type { FaceLists, FaceTopology } from './faceMesh.js';
import type { Span } from './localMesh.js';
import { Cursor, readShelf, type ShelfFile } from './shelf.js';

export interface CellRun extends FaceLists {
  readonly cellSides: CellSides;
}

const runs = 8;
const blockFaces = 1024;

/**
 * A run numbers its cells from 0, and keeps the mesh's numbers for nodes. It has its cells' faces in the mesh's order,
 * among some that have none of them on either side. The next run writes over it.
 */
export function forEachCellRun(mesh: FaceTopology, visit: (run: CellRun, firstCell: number) => void): void {
  if (!mesh.shelf) {
    const { cellCount, faceCount, faceStart, faceNodes, faceCells } = mesh;
    return visit({ cellCount, faceCount, faceStart, faceNodes, faceCells, cellSides: listCellSides(mesh) }, 0);
  }
  const { file } = mesh.shelf;
  const length = Math.ceil(mesh.cellCount / runs);
  // Only as much as the longest run fills takes memory.
  const room = {
    faceStart: bulk(Uint32Array, file.places.faceStart.length),
    faceNodes: bulk(Int32Array, file.places.faceNodes.length),
    faceCells: bulk(Int32Array, file.places.faceCells.length),
    start: bulk(Uint32Array, length + 1),
    sides: bulk(Uint32Array, file.places.faceCells.length),
  };
  findSpans(mesh, length).forEach((spans, run) => {
    const first = run * length;
    const lists = readRun(file, room, spans, first, Math.min(length, mesh.cellCount - first));
    visit({ ...lists, cellSides: listCellSides(lists, room) }, first);
  });
  releaseGarbage(mesh);
}

/** For each run, the blocks of faces that it touches. Faces are in the order of their cells, so most touch one. */
function findSpans(mesh: FaceTopology, runLength: number): Span[][] {
  const [{ cellCount, faceCount }, sides] = [mesh, new Cursor(mesh, 'faceCells')];
  const spans = Array.from({ length: Math.ceil(cellCount / runLength) }, (): Span[] => []);
  for (let begin = 0; begin < faceCount; begin += blockFaces) {
    const end = Math.min(begin + blockFaces, faceCount);
    let touched = 0;
    for (let side = 2 * begin; side < 2 * end; side++) {
      const cell = sides.at(side);
      if (cell >= 0 && cell < cellCount) touched |= 1 << Math.floor(cell / runLength);
    }
    for (const own of spans.filter((_, run) => touched & (1 << run)))
      own.push({ begin: own.at(-1)?.end === begin ? own.pop()!.begin : begin, end });
  }
  return spans;
}

function readRun(
  file: ShelfFile,
  room: Pick<FaceLists, 'faceStart' | 'faceNodes' | 'faceCells'>,
  spans: readonly Span[],
  firstCell: number,
  cellCount: number,
): FaceLists {
  const faceCount = spans.reduce((count, { begin, end }) => count + end - begin, 0);
  const [faceStart, faceCells] = [room.faceStart.subarray(0, faceCount + 1), room.faceCells.subarray(0, 2 * faceCount)];
  let at = 0;
  const corners = spans.map(({ begin, end }) => {
    const [to, starts] = [faceStart[at], faceStart.subarray(at, at + end - begin + 1)];
    const [from] = readShelf(file, 'faceStart', begin, starts);
    for (let k = 0; k < starts.length; k++) starts[k] += to - from;
    readShelf(file, 'faceCells', 2 * begin, faceCells.subarray(2 * at, 2 * (at += end - begin)));
    return { from, begin: to, end: faceStart[at] };
  });
  for (let side = 0; side < faceCells.length; side++) faceCells[side] -= firstCell;
  const faceNodes = room.faceNodes.subarray(0, faceStart[faceCount]);
  for (const { from, begin, end } of corners) readShelf(file, 'faceNodes', from, faceNodes.subarray(begin, end));
  return { cellCount, faceCount, faceStart, faceNodes, faceCells };
}
