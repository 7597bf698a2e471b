/** A rank's elements cut into pieces, as a mesh for writers and slices. It has no ghosts. */
import { faceOf, listCellSides } from '../../mesh/cellSides.js';
import { FaceTable } from '../../mesh/faceTable.js';
import { firstPatchFace, type LocalMesh } from '../../mesh/localMesh.js';
import { allGatherData, type Communicator, runningTotal } from '../../parallel/communicator.js';
import { countingFrom, pickLists, pickRows } from '../../support/arrays.js';
import { bulk } from '../../support/memory.js';
import { sortByKey } from '../../support/sorting.js';
import { vectorAt } from '../../support/vector.js';
import type { Elements } from '../elements.js';
import { cutsOf, cuttingOf } from './cutting.js';
import { PieceNodes } from './pieceNodes.js';

export interface Pieces {
  /**
   * A piece has the id and the zone of its element. Each of the mesh's boundary faces has its own pieces together, in
   * the order of the cutting, and only those have ids.
   */
  readonly mesh: LocalMesh;
  readonly elementOf: Int32Array;
  /** For each element, and then the count. */
  readonly firstPiece: Uint32Array;
}

/** Collective. */
export function cutIntoPieces(communicator: Communicator, elements: Elements): Pieces {
  const { mesh: whole, layout } = elements;
  const cuttings = new Map(layout.groups.map((group) => [group, cuttingOf(group.element.space)]));
  const firstPiece = bulk(Uint32Array, whole.cellCount + 1);
  for (let cell = 0; cell < whole.cellCount; cell++)
    firstPiece[cell + 1] = firstPiece[cell] + cuttings.get(layout.groupOf(cell))!.pieces.length;
  const cellCount = firstPiece[whole.cellCount];
  const elementOf = bulk(Int32Array, cellCount);
  const mostNodes = [...cuttings].reduce((sum, [{ cells }, { points }]) => sum + cells.length * points.length, 0);
  const [nodes, table] = [new PieceNodes(elements), new FaceTable(3, mostNodes, 6 * cellCount, 24 * cellCount)];

  // The key of a face is 0 between two pieces, and otherwise follows the mesh's face that it lies on.
  const keyOf = (face: number): number => Math.max(face - whole.innerFaceCount + 1, 0);
  const [keys, held] = [bulk(Int32Array, 6 * cellCount), new Int32Array(4)];
  const { start, sides } = listCellSides(whole);
  for (let cell = 0; cell < whole.cellCount; cell++) {
    const [cutting, faces] = [cuttings.get(layout.groupOf(cell))!, [] as number[]];
    for (const side of sides.subarray(start[cell], start[cell + 1]))
      faces[elements.cells.sideNumbers[side]] = faceOf(side);
    const numbers = nodes.of(cell, cutting, faces);
    elementOf.fill(cell, firstPiece[cell], firstPiece[cell + 1]);
    cutting.pieces.forEach((piece, k) => {
      for (const { corners, side } of piece.faces) {
        for (let corner = 0; corner < corners.length; corner++) held[corner] = numbers[corners[corner]];
        table.hold(held, 0, corners.length);
        const key = side < 0 ? 0 : keyOf(faces[side]);
        const found = key === 0 ? table.find() : -1;
        if (found < 0) keys[table.add(firstPiece[cell] + k)] = key;
        else table.cells[2 * found + 1] = firstPiece[cell] + k;
      }
    });
  }

  const { order, starts } = sortByKey(keys.subarray(0, table.count), keyOf(whole.faceCount) + 1);
  const firstOn = (face: number): number => starts[keyOf(face)];
  const [listed, faceIds] = [pickLists(table.start, table.nodes, order), bulk(Uint32Array, table.count)];
  const mostOnFace = cutsOf(layout.groups[0].element.space) ** 2;
  for (let face = firstPatchFace(whole); face < whole.faceCount; face++)
    for (let at = firstOn(face); at < firstOn(face + 1); at++)
      faceIds[at] = mostOnFace * whole.faceIds[face] + at - firstOn(face);
  const positions = nodes.positions.finish();
  const mesh: LocalMesh = {
    cellCount,
    totalCells: runningTotal(communicator, cellCount).total,
    cellIds: pickRows(whole.cellIds, elementOf),
    cellZone: whole.cellZone && pickRows(whole.cellZone, elementOf),
    faceCount: table.count,
    totalFaces: mostOnFace * whole.totalFaces,
    innerFaceCount: firstOn(whole.innerFaceCount),
    interiorFaceCount: firstOn(whole.interiorFaceCount),
    faceStart: listed.start,
    faceNodes: listed.items,
    faceCells: pickRows(table.cells, order, 2),
    faceIds,
    patches: whole.patches.map((patch) => ({ ...patch, begin: firstOn(patch.begin), end: firstOn(patch.end) })),
    nodes: positions,
    nodeIds: countingFrom(runningTotal(communicator, positions.length / 3).before, positions.length / 3),
    ghostCount: 0,
    links: [],
    sentCells: new Int32Array(),
  };
  sewBoundaries(communicator, mesh, (node) => {
    const [from, to, steps] = vectorAt(nodes.onEdges.values, node);
    return `${whole.nodeIds[from]} ${whole.nodeIds[to]} ${steps}`;
  });
  return { mesh, elementOf, firstPiece };
}

/** Where ranks meet on a boundary they give a node one id and one position, so that surfaces and their cuts join up. */
function sewBoundaries(communicator: Communicator, mesh: LocalMesh, nameOf: (node: number) => string): void {
  const { faceStart, faceNodes, nodes, nodeIds } = mesh;
  const firstOnPatch = faceStart[firstPatchFace(mesh)];
  const onBoundary = bulk(Uint8Array, nodeIds.length);
  for (const node of faceNodes.subarray(firstOnPatch)) onBoundary[node] = 1;
  const onBorder = faceNodes.subarray(faceStart[mesh.innerFaceCount], firstOnPatch);
  const seam = [...new Set(onBorder.filter((node) => onBoundary[node]))];
  const own = seam.map((node) => [nameOf(node), { id: nodeIds[node], position: vectorAt(nodes, node) }] as const);
  const agreed = new Map(allGatherData(communicator, own).flat());
  for (const node of seam) {
    const { id, position } = agreed.get(nameOf(node))!;
    nodeIds[node] = id;
    nodes.set(position, 3 * node);
  }
}
