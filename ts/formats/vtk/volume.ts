/** Writes cells and their fields as a VTK unstructured grid (.vtu). */
import { closeSync, openSync, readSync } from 'node:fs';
import { type CellRun, forEachCellRun } from '../../mesh/cellRuns.js';
import { type CellShape, CellShapeReader } from '../../mesh/cellShapes.js';
import { faceOf, pointsInward } from '../../mesh/cellSides.js';
import type { FaceTopology } from '../../mesh/faceMesh.js';
import { Cursor } from '../../mesh/shelf.js';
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
  const nodes = new Cursor(mesh, 'nodes');
  writePiece(path, {
    type: 'UnstructuredGrid',
    counts: { NumberOfPoints: nodes.length / 3, NumberOfCells: mesh.cellCount },
    sections: {
      Points: [pointArray(nodes, options)],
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
  const { cellCount } = mesh;
  const types = new Uint8Array(cellCount);
  const nodeCounts = new Uint32Array(cellCount);
  /** Of each polyhedron's list of faces. */
  const listLengths = new Uint32Array(cellCount);

  const connectivity = generated('connectivity', 'Int32', (push) =>
    forEachCellRun(mesh, (run, first) => {
      const reader = new CellShapeReader(run);
      for (let cell = 0; cell < run.cellCount; cell++) {
        const shape = reader.read(cell);
        types[first + cell] = vtkType[shape];
        nodeCounts[first + cell] = reader.nodeCount;
        for (let k = 0; k < reader.nodeCount; k++) push(reader.nodes[shape === 'prism' ? wedgeOrder[k] : k]);
      }
    }),
  );
  const offsets = generated('offsets', 'Int64', (push) => {
    for (let cell = 0, end = 0; cell < cellCount; cell++) push((end += nodeCounts[cell]));
  });

  const faces = generated('faces', 'Int64', (push) =>
    forEachCellRun(mesh, (run, first) => {
      for (let cell = 0; cell < run.cellCount; cell++) {
        if (types[first + cell] === vtkType.polyhedron) listLengths[first + cell] = listFaces(run, cell, push);
      }
    }),
  );
  const faceOffsets = generated('faceoffsets', 'Int64', (push) => {
    for (let cell = 0, end = 0; cell < cellCount; cell++)
      push(types[cell] === vtkType.polyhedron ? (end += listLengths[cell]) : -1);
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

/** The number of faces, then the size and the nodes of each, turned outwards. Gives how many numbers those are. */
function listFaces(
  { faceStart, faceNodes, cellSides: { start, sides } }: CellRun,
  cell: number,
  push: (value: number) => void,
): number {
  let length = 1;
  push(start[cell + 1] - start[cell]);
  for (let at = start[cell]; at < start[cell + 1]; at++) {
    const from = faceStart[faceOf(sides[at])];
    const size = faceStart[faceOf(sides[at]) + 1] - from;
    push(size);
    for (let k = 0; k < size; k++) push(faceNodes[from + (pointsInward(sides[at]) ? size - 1 - k : k)]);
    length += 1 + size;
  }
  return length;
}
