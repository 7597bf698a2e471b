/** Writes chosen faces and their fields as VTK polygons (.vtp). */
import type { FaceTopology } from '../../mesh/faceMesh.js';
import { generated, writePiece } from './appendedFile.js';
import { cellArrays, type DataArray, type PieceOptions, pointArray } from './dataArray.js';

/** `cellData` has an entry for each of `faces`, in that order. Polygons keep the faces' normals. */
export function writeVtp(
  path: string,
  mesh: FaceTopology,
  faces: Int32Array,
  cellData: readonly DataArray[],
  options: PieceOptions = {},
): void {
  const { faceStart, faceNodes } = mesh;
  const forEachNode = (visit: (node: number) => void): void => {
    for (const face of faces) for (let k = faceStart[face]; k < faceStart[face + 1]; k++) visit(faceNodes[k]);
  };

  const pointOfNode = new Int32Array(mesh.nodes.length / 3).fill(-1);
  let pointCount = 0;
  forEachNode((node) => {
    if (pointOfNode[node] < 0) pointOfNode[node] = pointCount++;
  });
  const usedNodes = new Int32Array(pointCount);
  forEachNode((node) => (usedNodes[pointOfNode[node]] = node));

  const connectivity = generated('connectivity', 'Int32', (push) => forEachNode((node) => push(pointOfNode[node])));
  const offsets = generated('offsets', 'Int64', (push) => {
    let end = 0;
    for (const face of faces) push((end += faceStart[face + 1] - faceStart[face]));
  });
  writePiece(path, {
    type: 'PolyData',
    counts: { NumberOfPoints: pointCount, NumberOfPolys: faces.length },
    sections: {
      Points: [pointArray(mesh.nodes, options, usedNodes)],
      Polys: [connectivity, offsets],
      CellData: cellArrays(cellData, faces.length),
    },
  });
}
