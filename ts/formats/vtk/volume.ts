/** Writes cells and their fields as a VTK unstructured grid (.vtu). */
import { closeSync, openSync, readSync } from 'node:fs';
import { type CellShape, CellShapeReader } from '../../mesh/cellShapes.js';
import { faceOf, pointsInward } from '../../mesh/cellSides.js';
import type { FaceTopology } from '../../mesh/faceMesh.js';
import { generated, type StreamedArray, writePiece } from './appendedFile.js';
import { cellArrays, type DataArray, type PieceOptions, pointArray } from './dataArray.js';

export type { DataArray };

const vtkType: Record<CellShape, number> = { tetrahedron: 10, hexahedron: 12, prism: 13, pyramid: 14, polyhedron: 42 };

/**
 * Alone among VTK's shapes, the wedge has long had a base that faces outwards, and VTK 9.2 measures it so.
 * VTK 9.7 gives the same wedge a negative volume; no order suits both.
 */
const wedgeOrder = [0, 2, 1, 3, 5, 4];

export function writeVtu(
  path: string,
  mesh: FaceTopology,
  cellData: readonly DataArray[],
  options: PieceOptions = {},
): void {
  writePiece(path, {
    type: 'UnstructuredGrid',
    counts: { NumberOfPoints: mesh.nodes.length / 3, NumberOfCells: mesh.cellCount },
    sections: {
      Points: [pointArray(mesh.nodes, options)],
      Cells: topologyArrays(mesh),
      CellData: cellArrays(cellData, mesh.cellCount),
    },
  });
}

/** Whether a file from `writeVtu` has any polyhedron. One that cannot be read has none. */
export function holdsPolyhedra(path: string): boolean {
  const pastTopologyTags = 2048;
  try {
    const file = openSync(path, 'r');
    try {
      const text = Buffer.alloc(pastTopologyTags);
      readSync(file, text);
      return /Name="faces".*<\/Cells>/s.test(text.toString());
    } finally {
      closeSync(file);
    }
  } catch {
    return false;
  }
}

/** Shapes are recovered once, as the connectivity streams out; the arrays after it use what it noted. */
function topologyArrays(mesh: FaceTopology): StreamedArray[] {
  const { cellCount, faceStart, faceNodes } = mesh;
  const reader = new CellShapeReader(mesh);
  const { start, sides } = reader.cellSides;
  const types = new Uint8Array(cellCount);
  const nodeCounts = new Uint32Array(cellCount);

  const connectivity = generated('connectivity', 'Int32', (push) => {
    for (let cell = 0; cell < cellCount; cell++) {
      const shape = reader.read(cell);
      types[cell] = vtkType[shape];
      nodeCounts[cell] = reader.nodeCount;
      for (let k = 0; k < reader.nodeCount; k++) push(reader.nodes[shape === 'prism' ? wedgeOrder[k] : k]);
    }
  });
  const offsets = generated('offsets', 'Int64', (push) => {
    for (let cell = 0, end = 0; cell < cellCount; cell++) push((end += nodeCounts[cell]));
  });

  /** The number of faces, then the size and the nodes of each, turned outwards. */
  const listFaces = (cell: number, push: (value: number) => void): void => {
    push(start[cell + 1] - start[cell]);
    for (let at = start[cell]; at < start[cell + 1]; at++) {
      const from = faceStart[faceOf(sides[at])];
      const size = faceStart[faceOf(sides[at]) + 1] - from;
      push(size);
      for (let k = 0; k < size; k++) push(faceNodes[from + (pointsInward(sides[at]) ? size - 1 - k : k)]);
    }
  };
  const faces = generated('faces', 'Int64', (push) => {
    for (let cell = 0; cell < cellCount; cell++) if (types[cell] === vtkType.polyhedron) listFaces(cell, push);
  });
  const faceOffsets = generated('faceoffsets', 'Int64', (push) => {
    let end = 0;
    const count = (): void => void end++;
    for (let cell = 0; cell < cellCount; cell++) {
      if (types[cell] === vtkType.polyhedron) listFaces(cell, count);
      push(types[cell] === vtkType.polyhedron ? end : -1);
    }
  });
  const withPolyhedra = ({ name, stream }: StreamedArray): StreamedArray => ({
    name,
    stream: (write) => (types.includes(vtkType.polyhedron) ? stream(write) : undefined),
  });

  return [
    connectivity,
    offsets,
    generated('types', 'UInt8', (push) => types.forEach((type) => push(type))),
    withPolyhedra(faces),
    withPolyhedra(faceOffsets),
  ];
}
