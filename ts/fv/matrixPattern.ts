/** Which cells an implicit step's matrix couples. A periodic image of one of the rank's own cells counts as that cell. */
import { upTo } from '../device/device.js';
import { type BlockMatrix, foldIntoDiagonals, records, turnBlocks } from '../device/generated/kernels.js';
import type { Pattern } from '../linalg/entries.js';
import type { Geometry } from '../mesh/geometry.js';
import type { MeshGraph } from '../mesh/localMesh.js';
import { graphOfSides } from '../mesh/weightedGraph.js';
import { countingFrom, indicesWhere, pickRows } from '../support/arrays.js';
import { columnsOf } from '../support/motion.js';
import { sortByKey } from '../support/sorting.js';
import type { Place } from './place.js';

/** A side is a place in `faceCells`, and stands for how the cell there depends on the other. */
export interface FacePattern extends Pattern {
  readonly graph: ReturnType<typeof graphOfSides>;
  readonly rim: ReturnType<typeof graphOfSides>;
  /** Those of cells that lie beside their own images. */
  readonly selfSides: Int32Array;
}

export function findPattern(mesh: MeshGraph, geometry: Geometry, rank: number): FacePattern {
  const { cellCount, ghostCount, links, sentCells, mirrored, faceCells } = mesh;
  const original = countingFrom(0, cellCount + ghostCount);
  for (const { sent, ghosts } of links.filter((link) => link.rank === rank)) {
    original.set(sentCells.subarray(sent.begin, sent.end), cellCount + ghosts.begin);
  }
  const cells = pickRows(original, faceCells.subarray(0, 2 * mesh.interiorFaceCount));
  const ownSides = (holds: (cell: number, other: number) => boolean): Int32Array =>
    indicesWhere(cells.length, (side) => faceCells[side] < cellCount && holds(cells[side], cells[side ^ 1]));
  const inner = ownSides((cell, other) => other < cellCount && other !== cell);
  const outer = ownSides((_, other) => other >= cellCount);
  return {
    graph: graphOfSides(cellCount, inner, cells, geometry),
    rim: graphOfSides(cellCount + ghostCount, outer, cells, geometry),
    border: { ghostCount, sentCells, mirrored, links: links.some((link) => link.rank !== rank) ? links : [] },
    selfSides: ownSides((cell, other) => other === cell),
  };
}

/** Gives what turns the assembled blocks of such images into those of their cells. `entries` has each side's. */
export function planFolding(
  { device, communicator, mesh }: Place,
  matrix: BlockMatrix,
  entries: Int32Array,
  selfSides: Int32Array,
  rowOf: Int32Array,
): () => void {
  const rimSides = countingFrom(2 * mesh.innerFaceCount, 2 * (mesh.interiorFaceCount - mesh.innerFaceCount));
  const turns = mesh.links.flatMap(({ rank, motion, ghosts }) => {
    if (rank !== communicator.rank || !motion?.rotation) return [];
    const ghostAt = (side: number): number => mesh.faceCells[side ^ 1] - mesh.cellCount;
    const sides = rimSides.filter((side) => ghostAt(side) >= ghosts.begin && ghostAt(side) < ghosts.end);
    const first = records.Primitive.velocity;
    return { matrix, entries: device.uploadIndices(pickRows(entries, sides)), first, rotation: columnsOf(motion) };
  });
  const rows = selfSides.length > 0 ? mesh.cellCount : 0;
  const { starts, order } = sortByKey(pickRows(rowOf, pickRows(mesh.faceCells, selfSides)), rows);
  const terms = device.uploadIndices(pickRows(entries, pickRows(selfSides, order)));
  const folds = { matrix, firstTerm: device.uploadIndices(starts), terms };
  return () => {
    for (const values of turns) device.launch(turnBlocks, values, upTo(values.entries.count));
    device.launch(foldIntoDiagonals, folds, upTo(rows));
  };
}
