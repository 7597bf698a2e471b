/**
 * A rank's elements as a finite-volume mesh with a cell for each node, whose outer faces are the elements' face points.
 * States, boundary conditions, sources and time steps belong to it, and it preconditions implicit steps.
 */
import type { Border, MeshGraph } from '../mesh/localMesh.js';
import { allReduce, type Communicator } from '../parallel/communicator.js';
import { bulk } from '../support/memory.js';
import { type Elements, isOnPlane } from './elements.js';
import { type JoinedSides, joinSides } from './joinSides.js';
import { type Measures, measureSubcells } from './measure.js';
import { latticeOf } from './reference/lattice.js';

/** How the nodes and face points belong to the mesh. It is kept throughout a run. */
export interface Subcells extends Elements, Pick<Measures, 'positions' | 'weights'> {
  readonly graph: MeshGraph;
  /** The cell of each row. An idle row has that of its model. */
  readonly cellOfRow: Int32Array;
  readonly idleRows: Int32Array;
  /** For each of the mesh's faces, and then the count: its first point among the graph's faces. */
  readonly firstPoint: Uint32Array;
}

/** What only set-up needs. */
export interface SubcellShapes extends Omit<Measures, 'positions' | 'weights'> {
  /** The rows among the elements' sides of the left and right of each face, and the border of those rows. */
  readonly sideRows: Int32Array;
  readonly sideBorder: Border & { readonly cellCount: number };
  /** For each row of the sides: twice its face, plus one on the right. */
  readonly facePoints: Uint32Array;
}

/** So that an idle row's step is never the least. */
const idleVolume = 1e10;

/** Collective. */
export function cutIntoSubcells(communicator: Communicator, elements: Elements): [Subcells, SubcellShapes] {
  const { mesh, layout } = elements;
  const joined = joinSides(communicator, elements);
  const { graph, ...sides } = connect(communicator, elements, joined);
  const inner = graph.faceCount - joined.firstPoint[mesh.faceCount];
  const firstPoint = joined.firstPoint.map((point) => inner + point);
  const cellOfRow = bulk(Int32Array, graph.cellCount);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const [first, count] = [layout.firstRow('nodes', cell), layout.groupOf(cell).nodes.rows];
    for (let node = 0; node < count; node++) cellOfRow[first + node * layout.tileRows] = cell;
  }
  const { positions, weights, ...shapes } = measureSubcells(elements, graph, sides.facePoints, firstPoint);
  const idle: number[] = [];
  layout.forIdleRows((row, model) => {
    idle.push(row);
    cellOfRow[row] = cellOfRow[model];
    shapes.geometry.cellVolume[row] = idleVolume;
    positions.copyWithin(3 * row, 3 * model, 3 * model + 3);
  });
  const subcells = { ...elements, graph, cellOfRow, idleRows: Int32Array.from(idle), firstPoint, positions, weights };
  return [subcells, { ...shapes, ...sides }];
}

/** The faces within elements come first, group by group. */
function connect(
  communicator: Communicator,
  elements: Elements,
  { firstPoint, cells, numbers, border }: JoinedSides,
): { graph: MeshGraph } & Pick<SubcellShapes, 'sideRows' | 'sideBorder' | 'facePoints'> {
  const { mesh, layout } = elements;
  const { groups, rows, tileRows } = layout;
  const lattices = new Map(groups.map((group) => [group, latticeOf(group.element.space)]));
  const inner = groups.reduce((count, group) => count + group.cells.length * lattices.get(group)!.joints.length, 0);
  const start = (face: number): number => inner + firstPoint[face];
  const [faceCount, interiorFaceCount] = [start(mesh.faceCount), start(mesh.interiorFaceCount)];
  const [faceCells, sideRows] = [0, 1].map(() => bulk(Int32Array, 2 * faceCount));
  const facePoints = bulk(Uint32Array, rows.sides).fill(2 * faceCount);
  let at = 0;
  for (const [group, { joints }] of lattices) {
    for (const cell of group.cells) {
      const first = layout.firstRow('nodes', cell);
      for (const { from, to } of joints) {
        faceCells[at++] = first + from * tileRows;
        faceCells[at++] = first + to * tileRows;
      }
    }
  }

  const nodeRow = (cell: number, node: number): number => layout.firstRow('nodes', cell) + node * tileRows;
  const nearestRow = (cell: number, point: number): number =>
    nodeRow(cell, lattices.get(layout.groupOf(cell))!.nearest[point]);
  const sideRow = (cell: number, point: number): number => layout.firstRow('sides', cell) + point * tileRows;
  for (let face = 0; face < mesh.faceCount; face++) {
    const onPlane = isOnPlane(elements, face);
    for (; at < 2 * start(face + 1); at++) {
      const [cell, number] = [cells[at - 2 * inner], numbers[at - 2 * inner]];
      const isBeyond = at % 2 === 1 && face >= mesh.interiorFaceCount;
      if (isBeyond) faceCells[at] = rows.nodes + border.ghostCount + (at >> 1) - interiorFaceCount;
      else faceCells[at] = cell < 0 ? rows.nodes + number : (onPlane ? nodeRow : nearestRow)(cell, number);
      if (onPlane) continue;
      sideRows[at] = cell < 0 ? rows.sides + number : sideRow(cell, number);
      if (cell >= 0 && !isBeyond) facePoints[sideRows[at]] = at;
    }
  }

  const { sentCells, sentNumbers, links, ghostCount } = border;
  const sent = (rowOf: typeof sideRow): Int32Array => sentCells.map((cell, k) => rowOf(cell, sentNumbers[k]));
  const own = groups.reduce((count, group) => count + group.cells.length * group.nodes.rows, 0);
  return {
    graph: {
      cellCount: rows.nodes,
      totalCells: allReduce(communicator, 'sum', [own])[0],
      faceCount,
      innerFaceCount: start(mesh.innerFaceCount),
      interiorFaceCount,
      faceCells,
      patches: mesh.patches.map((patch) => ({ ...patch, begin: start(patch.begin), end: start(patch.end) })),
      links,
      ghostCount,
      sentCells: sent(nearestRow),
    },
    sideRows,
    sideBorder: { cellCount: rows.sides, links, ghostCount, sentCells: sent(sideRow) },
    facePoints,
  };
}
