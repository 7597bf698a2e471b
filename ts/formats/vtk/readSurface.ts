/** Reads a .vtp or .vtu file as a surface: all its points, and its two-dimensional cells as faces. */
import type { NamedValues, Surface } from '../../mesh/surface.js';
import { concatenated, pickRows } from '../../support/arrays.js';
import { attribute, children, type Refusal, refusalAt } from '../xmlElements.js';
import { ArrayReader } from './arrayReader.js';
import { CellFaces } from './cellFaces.js';
import { ghostTypes } from './dataArray.js';
import { parseDocument } from './document.js';
import { PieceReader } from './pieceReader.js';

type Arrays = ReadonlyMap<string, NamedValues>;

/** The bit of `vtkGhostType` that marks a copy of another piece's cell. */
const duplicateCell = 1;

export function readVtkSurface(bytes: Buffer, file: string): Surface {
  const refuse = refusalAt(file);
  const faces = new CellFaces();
  const points: Float64Array[] = [];
  const pointArrays: Arrays[] = [];
  const faceArrays: Arrays[] = [];
  let cellCount = 0;
  for (const piece of piecesOf(bytes, file)) {
    points.push(piece.points());
    if (piece.pointCount > 0) pointArrays.push(piece.namedArrays('PointData'));
    const cellArrays = piece.namedArrays('CellData');
    const ghosts = cellArrays.get(ghostTypes)?.values;
    const firstFace = faces.cells.length;
    piece.forEachCell((cell, type, cellPoints) => {
      if (!ghosts || !(ghosts[cell] & duplicateCell)) faces.add(cell, type, cellPoints, piece.refuse);
    });
    faces.firstPoint += piece.pointCount;
    cellCount += piece.cellCount;
    const cells = faces.cells.finish().subarray(firstFace);
    if (cells.length > 0) faceArrays.push(atCells(cellArrays, cells));
  }
  return {
    points: concatenated(points),
    faceStart: faces.start.finish(),
    faceNodes: faces.nodes.finish(),
    pointArrays: joinArrays(pointArrays, refuse),
    faceArrays: joinArrays(faceArrays, refuse),
    cellCount,
    otherCells: faces.otherCells(),
  };
}

function piecesOf(bytes: Buffer, file: string): PieceReader[] {
  const refuse = refusalAt(file);
  const document = parseDocument(bytes, refuse);
  const type = attribute(document.root, 'type') ?? '';
  if (type !== 'PolyData' && type !== 'UnstructuredGrid') {
    throw refuse(
      `this is a VTK file of type '${type}', and only PolyData (.vtp) and UnstructuredGrid (.vtu) are read`,
      'Open it in ParaView, apply Merge Blocks or Extract Surface, and save the result as one .vtu or .vtp file.',
    );
  }
  const arrays = new ArrayReader(document, refuse);
  const pieces = children(document.root, type).flatMap((dataSet) => children(dataSet, 'Piece'));
  if (pieces.length === 0) throw refuse(`the file has no Piece of ${type}`);
  const label = (index: number) => (pieces.length > 1 ? `piece ${index + 1}` : undefined);
  return pieces.map((piece, index) => new PieceReader(piece, type === 'PolyData', arrays, file, label(index)));
}

function atCells(arrays: Arrays, cells: Int32Array): Arrays {
  const picked = new Map<string, NamedValues>();
  for (const [name, { components, values }] of arrays) {
    picked.set(name, { components, values: pickRows(values, cells, components) });
  }
  return picked;
}

function joinArrays(pieces: readonly Arrays[], refuse: Refusal): Arrays {
  const whole = new Map<string, NamedValues>();
  for (const [name, { components }] of new Map(pieces.flatMap((piece) => [...piece]))) {
    if (pieces.some((piece) => piece.get(name)?.components !== components)) {
      throw refuse(`the array '${name}' is not alike in every piece`, 'Give every piece the same arrays.');
    }
    whole.set(name, { components, values: concatenated(pieces.map((piece) => piece.get(name)!.values)) });
  }
  return whole;
}
