/** Finds the faces that the cells of an element mesh share. */
import { InputError, throwIfAny } from '../support/errors.js';
import { describePoint } from '../support/vector.js';
import { facesOfShape, isMirrored } from './elementShapes.js';
import { elementCount, type ElementMesh, elementMiddle } from './elementMesh.js';
import { noCell } from './faceMesh.js';
import { FaceTable } from './faceTable.js';
import { cellProblems, Tally } from './tally.js';

export function connectCells(elements: ElementMesh, file?: string): FaceTable {
  const { dimensions, cells } = elements;
  const table = emptyTable(elements, file);
  const corners = new Int32Array(4);
  const [crowded, flat] = [new Tally(), new Tally()];
  const folds: number[] = [];

  for (let cell = 0, cellCount = elementCount(cells); cell < cellCount; cell++) {
    const first = cells.start[cell];
    const shape = facesOfShape(dimensions, cells.start[cell + 1] - first) ?? [];
    const mirrored = isMirrored(elements, cell, shape);
    let sides = 0;
    let isCrowded = false;
    for (const positions of shape) {
      const size = positions.length;
      for (let i = 0; i < size; i++) corners[mirrored ? size - 1 - i : i] = cells.nodes[first + positions[i]];
      if (!table.hold(corners, 0, size)) continue;
      sides++;
      const face = table.find();
      if (face < 0) table.add(cell);
      else if (table.cells[2 * face] === cell) sides = -Infinity;
      else if (table.cells[2 * face + 1] !== noCell) isCrowded = true;
      else {
        table.cells[2 * face + 1] = cell;
        if (!table.opposes(face)) folds.push(face);
      }
    }
    if (sides <= dimensions) flat.add(cell);
    else if (isCrowded) crowded.add(cell);
  }

  const locate = (cell: number): string =>
    `cell ${cell} at ${describePoint(elementMiddle(elements.nodes, cells, cell))}`;
  const problem = cellProblems(file, locate);
  throwIfAny([
    ...problem(flat, 'flat (zero volume)', 'Remove the collapsed cells in the program that made the mesh.'),
    ...problem(crowded, 'the third on one face', 'Remove repeated or overlapping cells from the mesh.'),
    ...problem(
      foldedCells(table, folds, elementCount(cells)),
      'inverted (folded over a neighbour)',
      'Untangle the mesh there in the program that made it.',
    ),
  ]);
  return table;
}

function emptyTable({ dimensions, nodes, cells, boundaries }: ElementMesh, file?: string): FaceTable {
  const remedy = 'Export the mesh again, with linear cells.';
  const nodeCount = nodes.length / 3;
  if (elementCount(cells) < 1) throw new InputError({ file, message: 'the mesh has no cells', remedy });
  for (const list of [cells, ...boundaries.map(({ faces }) => faces)]) {
    for (let i = 0, end = list.start[elementCount(list)]; i < end; i++) {
      if (list.nodes[i] >= 0 && list.nodes[i] < nodeCount) continue;
      const message = `an element names node ${list.nodes[i]}, but nodes run from 0 to ${nodeCount - 1}`;
      throw new InputError({ file, message, remedy });
    }
  }

  let faceLimit = 0;
  let faceNodeLimit = 0;
  for (let cell = 0; cell < elementCount(cells); cell++) {
    const size = cells.start[cell + 1] - cells.start[cell];
    const shape = facesOfShape(dimensions, size);
    if (!shape)
      throw new InputError({ file, message: `cell ${cell} has ${size} nodes: no ${dimensions}D shape does`, remedy });
    faceLimit += shape.length;
    for (const positions of shape) faceNodeLimit += positions.length;
  }
  return new FaceTable(dimensions, nodeCount, faceLimit, faceNodeLimit);
}

/**
 * Any handedness is allowed, so a cell that is inside out shows only by lying on the same side of a face as its
 * neighbour. Of the two, the one with more such faces is blamed.
 */
function foldedCells(table: FaceTable, folds: readonly number[], cellCount: number): Tally {
  const tally = new Tally();
  if (folds.length === 0) return tally;
  const foldCount = new Uint32Array(cellCount);
  const blamed = new Uint8Array(cellCount);
  for (const face of folds) for (const side of [0, 1]) foldCount[table.cells[2 * face + side]]++;
  for (const face of folds) {
    const [left, right] = table.cells.subarray(2 * face, 2 * face + 2);
    blamed[foldCount[left] > foldCount[right] ? left : right] = 1;
  }
  blamed.forEach((isBlamed, cell) => isBlamed && tally.add(cell));
  return tally;
}
