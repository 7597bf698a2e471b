/** A mesh with hanging nodes also holds the cells and faces that were split. */
import { noCell } from '../../mesh/faceMesh.js';
import { pickFaces } from '../../mesh/looseFaces.js';
import type { FacedMesh } from '../../mesh/sourceMesh.js';
import { countingFrom, pickRows } from '../../support/arrays.js';
import type { Sections } from './sections.js';

const [parentFaces, inactiveCells] = [31, 32];
/** No real tree is deeper, and a damaged one may be a loop. */
const mostGenerations = 32;

/** Leaves those out, and dead zones too. The coarse cell beside a split face gets that face's children. */
export function keepLeaves(
  mesh: FacedMesh & { readonly cellZone: Int32Array },
  { trees, faceRuns, cellRuns, zones }: Sections,
): FacedMesh {
  const [cellTree, faceTree] = [trees.cell.finish(), trees.face.finish()];
  const [deadCells, deadFaces] = [new Uint8Array(mesh.cellCount), new Uint8Array(mesh.faceCount)];
  for (const { zone, type, first, last } of cellRuns)
    if (type === inactiveCells || zones.get(zone)?.type === 'dead') deadCells.fill(1, first - 1, last);
  for (const { type, first, last, at } of faceRuns)
    if (type === parentFaces) deadFaces.fill(1, at, at! + last - first + 1);
  for (let pair = 0; pair < cellTree.length; pair += 2) deadCells[cellTree[pair] - 1] = 1;
  const placeOf = (face: number): number => {
    const run = faceRuns.find(({ first, last }) => face >= first && face <= last);
    return run?.at === undefined ? -1 : run.at + face - run.first;
  };
  const pairs = faceTree.map(placeOf);
  for (let pair = 0; pair < pairs.length; pair += 2) if (pairs[pair + 1] >= 0) deadFaces[pairs[pair]] = 1;
  if (!deadCells.includes(1) && !deadFaces.includes(1)) return mesh;

  const cells = countingFrom(0, mesh.cellCount).filter((cell) => !deadCells[cell]);
  const renumbered = new Int32Array(mesh.cellCount).fill(noCell);
  cells.forEach((cell, place) => (renumbered[cell] = place));
  const faceCells = mesh.faceCells.map((cell) => renumbered[cell] ?? noCell);
  for (let generation = 0, changed = true; changed && generation < mostGenerations; generation++) {
    changed = false;
    for (let pair = 0; pair < pairs.length; pair += 2) {
      for (const side of [0, 1]) {
        const [coarse, child] = [faceCells[2 * pairs[pair] + side] ?? noCell, 2 * pairs[pair + 1]];
        const gap = faceCells[child + side] === noCell ? side : 1 - side;
        if (coarse === noCell || faceCells[child + gap] !== noCell || faceCells[child + 1 - gap] === coarse) continue;
        faceCells[child + gap] = coarse;
        changed = true;
      }
    }
  }
  const faces = countingFrom(0, mesh.faceCount).filter(
    (face) => !deadFaces[face] && faceCells[2 * face] + faceCells[2 * face + 1] > 2 * noCell,
  );
  return pickFaces({ ...mesh, cellCount: cells.length, faceCells, cellZone: pickRows(mesh.cellZone, cells) }, faces);
}
