/** The cells of a mesh that may set an explicit time step, as a mesh of their own. */
import { indicesWhere, pickRows } from '../support/arrays.js';
import { pickElements } from './elementMesh.js';
import { boundaryCode, type FaceMesh, noCell } from './faceMesh.js';
import { computeGeometry, lengthAt } from './geometry.js';
import { keepUsedNodes } from './spareNodes.js';
import { nextZone } from './zoneNaming.js';

/** That many of the thinnest, and all that touch a wall, since curving changes those. Cut faces become a far field. */
export function thinnestPart(mesh: FaceMesh, count: number): FaceMesh {
  if (mesh.cellCount <= count) return mesh;
  const { faceCount, faceCells, faceCode, faceStart, faceNodes, nodes } = mesh;
  const { faceArea, faceCentre, cellCentre } = computeGeometry(mesh);
  const nodesOf = (face: number): Int32Array => faceNodes.subarray(faceStart[face], faceStart[face + 1]);
  const isOnWall = new Uint8Array(nodes.length / 3);
  for (let face = 0; face < faceCount; face++)
    if (faceCode[face] === boundaryCode.wall) for (const node of nodesOf(face)) isOnWall[node] = 1;

  // A cell is as thin as its centre is near a face. The planes of a 2D mesh do not count.
  const [heights, isKept] = [new Float64Array(mesh.cellCount).fill(Infinity), new Uint8Array(mesh.cellCount)];
  const isFlat = faceCode.filter((code) => code === boundaryCode.symmetry).length >= 2 * mesh.cellCount;
  faceCells.forEach((cell, side) => {
    const face = side >> 1;
    if (cell === noCell || (isFlat && faceCode[face] === boundaryCode.symmetry)) return;
    let volume = 0;
    for (let k = 0; k < 3; k++)
      volume += faceArea[3 * face + k] * (faceCentre[3 * face + k] - cellCentre[3 * cell + k]);
    heights[cell] = Math.min(heights[cell], Math.abs(volume) / lengthAt(faceArea, face));
    if (nodesOf(face).some((node) => isOnWall[node])) isKept[cell] = 1;
  });
  const bound = heights.slice().sort()[count];
  const cells = indicesWhere(mesh.cellCount, (cell) => isKept[cell] === 1 || (count > 0 && heights[cell] <= bound));
  const places = new Int32Array(mesh.cellCount).fill(noCell);
  cells.forEach((cell, place) => (places[cell] = place));

  const sides = faceCells.map((cell) => (cell === noCell ? noCell : places[cell]));
  const faces = indicesWhere(faceCount, (face) => sides[2 * face] !== noCell || sides[2 * face + 1] !== noCell);
  const picked = pickElements({ start: faceStart, nodes: faceNodes }, faces);
  const part = {
    cellCount: cells.length,
    faceCount: faces.length,
    nodes: keepUsedNodes(nodes, [picked.nodes]),
    faceStart: picked.start,
    faceNodes: picked.nodes,
    faceCells: pickRows(sides, faces, 2),
    faceZone: pickRows(mesh.faceZone, faces),
    faceCode: pickRows(faceCode, faces),
    zoneNames: mesh.zoneNames,
  };
  const cutZone = nextZone(new Set(mesh.faceZone));
  faces.forEach((face, k) => {
    if (faceCells[2 * face + 1] === noCell || (sides[2 * face] !== noCell && sides[2 * face + 1] !== noCell)) return;
    [part.faceZone[k], part.faceCode[k]] = [cutZone, boundaryCode.farfield];
    if (sides[2 * face] !== noCell) return;
    part.faceCells.subarray(2 * k, 2 * k + 2).reverse();
    picked.nodes.subarray(picked.start[k], picked.start[k + 1]).reverse();
  });
  return part;
}
