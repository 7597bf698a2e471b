/** Finds the shape and corners of each cell of a face-based mesh, in a way that does not depend on the partition. */
import { CellShapeReader } from '../mesh/cellShapes.js';
import { faceOf } from '../mesh/cellSides.js';
import { facesOfShape } from '../mesh/elementShapes.js';
import { facesOf, type LocalMesh, type Patch } from '../mesh/localMesh.js';
import { bulk } from '../support/memory.js';
import { cornersOf, mostCorners, type ShapedCells, shapes } from './shapes.js';

export interface RecoveredCells extends ShapedCells {
  /** For each place in `faceCells` that holds an owned cell: which of that cell's sides the face is. */
  readonly sideNumbers: Uint8Array;
  /** The cells that have none of the shapes. */
  readonly others: readonly number[];
}

/** In a 2D case each cell's base is on one of the `planes`. */
export function recoverCells(mesh: LocalMesh, planes: readonly Patch[]): RecoveredCells {
  const { cellCount, faceCount, faceIds, faceStart, faceNodes, nodeIds } = mesh;
  const onPlane = bulk(Uint8Array, faceCount);
  for (const face of facesOf(planes)) onPlane[face] = 1;
  const reader = new CellShapeReader(mesh, (face) => faceIds[face] - onPlane[face] * mesh.totalFaces);
  const cells = {
    kinds: bulk(Uint8Array, cellCount),
    corners: bulk(Int32Array, mostCorners * cellCount),
    sideNumbers: bulk(Uint8Array, 2 * faceCount),
    others: [] as number[],
  };
  const cornerSets = shapes.map((shape) =>
    facesOfShape(3, cornersOf[shape].length)!.map((corners) => corners.reduce((set, corner) => set | (1 << corner), 0)),
  );
  const { start, sides } = reader.cellSides;
  for (let cell = 0; cell < cellCount; cell++) {
    const shape = reader.read(cell);
    if (shape === 'polyhedron') {
      cells.others.push(cell);
      continue;
    }
    const { nodes, nodeCount } = reader;
    const base = shape === 'hexahedron' || shape === 'pyramid' ? 4 : 3;
    let lowest = 0;
    for (let k = 1; k < base; k++) if (nodeIds[nodes[k]] < nodeIds[nodes[lowest]]) lowest = k;
    const corners = cells.corners.subarray(mostCorners * cell, mostCorners * cell + nodeCount);
    for (let k = 0; k < nodeCount; k++)
      corners[k] = nodes[k >= base && nodeCount === base + 1 ? k : k - (k % base) + ((k + lowest) % base)];
    const kind = (cells.kinds[cell] = shapes.indexOf(shape));

    for (let at = start[cell]; at < start[cell + 1]; at++) {
      const face = faceOf(sides[at]);
      let set = 0;
      for (let k = faceStart[face]; k < faceStart[face + 1]; k++) set |= 1 << corners.indexOf(faceNodes[k]);
      const number = cornerSets[kind].indexOf(set);
      if (number < 0 && cells.others.at(-1) !== cell) cells.others.push(cell);
      cells.sideNumbers[sides[at]] = number;
    }
  }
  return cells;
}
