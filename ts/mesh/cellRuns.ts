/** Goes through a mesh's cells in a few runs, so that a shelved one is never whole in memory. */
import { bulk, releaseGarbage } from '../support/memory.js';
import { pickFaceNodes } from './arrangePart.js';
import { type FaceLists, type FaceTopology, noCell } from './faceMesh.js';
import { Cursor } from './shelf.js';

/** Each costs a pass over the faces. */
const runs = 4;

/** A run numbers its cells from 0, and has their faces in the mesh's order, with the mesh's numbers for nodes. */
export function forEachCellRun(mesh: FaceTopology, visit: (run: FaceLists, firstCell: number) => void): void {
  if (!mesh.shelf) return visit(mesh, 0);
  const length = Math.ceil(mesh.cellCount / runs);
  for (let first = 0; first < mesh.cellCount; first += length) {
    visit(pickCells(mesh, first, Math.min(length, mesh.cellCount - first)), first);
    releaseGarbage(mesh);
  }
}

function pickCells(mesh: FaceTopology, first: number, cellCount: number): FaceLists {
  const sides = new Cursor(mesh, 'faceCells');
  // Only the part that is filled takes memory.
  const faces = bulk(Int32Array, mesh.faceCount);
  const faceCells = bulk(Int32Array, sides.length);
  let faceCount = 0;
  for (let face = 0; face < faces.length; face++) {
    const left = sides.at(2 * face) - first;
    const right = sides.at(2 * face + 1) - first;
    const hasLeft = left >= 0 && left < cellCount;
    const hasRight = right >= 0 && right < cellCount;
    if (!hasLeft && !hasRight) continue;
    faceCells[2 * faceCount] = hasLeft ? left : noCell;
    faceCells[2 * faceCount + 1] = hasRight ? right : noCell;
    faces[faceCount++] = face;
  }
  const lists = pickFaceNodes(mesh, faces.subarray(0, faceCount));
  return { ...lists, cellCount, faceCount, faceCells: faceCells.subarray(0, 2 * faceCount) };
}
