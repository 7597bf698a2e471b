/** Makes the faces of a mesh that lists them point from their left cell to their right. Faces are turned in place. */
import { InputError, throwIfAny } from '../support/errors.js';
import { describePoint, dot, scale, subtract, vectorAt } from '../support/vector.js';
import { capHoles } from './capHoles.js';
import { faceOf, listCellSides, pointsInward } from './cellSides.js';
import { ElementCollector, type ElementList, elementMiddle } from './elementMesh.js';
import { type FaceTopology, noCell } from './faceMesh.js';
import { findMeshFaults, findOpenCells } from './faults.js';
import { computeGeometry, type Geometry } from './geometry.js';
import { splitHangingEdges } from './hangingNodes.js';
import type { FacedMesh } from './sourceMesh.js';
import { Tally } from './tally.js';

const exportAgain = 'The file is damaged. Export the mesh again.';

function reverse({ faceStart, faceNodes }: FaceTopology, face: number): void {
  for (let low = faceStart[face], high = faceStart[face + 1] - 1; low < high; low++, high--)
    [faceNodes[low], faceNodes[high]] = [faceNodes[high], faceNodes[low]];
}

/** Refuses faces that no mesh can have, and puts each boundary face's cell on its left. */
export function turnOutward(mesh: FacedMesh, file?: string): void {
  const { dimensions, cellCount, faceCount, faceStart, faceCells, faceNodes, nodes } = mesh;
  const refuse = (message: string): InputError => new InputError({ file, message, remedy: exportAgain });
  if (cellCount < 1)
    throw new InputError({
      file,
      message: 'the mesh has no cells',
      remedy: 'Export the volume mesh, and not its surface alone.',
    });
  if (cellCount > faceCount) throw refuse(`${faceCount} faces cannot enclose ${cellCount} cells`);
  for (let face = 0; face < faceCount; face++) {
    const [left, right, size] = [faceCells[2 * face], faceCells[2 * face + 1], faceStart[face + 1] - faceStart[face]];
    if (dimensions === 2 ? size !== 2 : size < 3)
      throw refuse(`face ${face} of a ${dimensions}D mesh has ${size} nodes`);
    if (left === right) {
      const middle = describePoint(elementMiddle(nodes, { start: faceStart, nodes: faceNodes }, face));
      throw refuse(`face ${face} at ${middle} has cell ${left} on both sides`);
    }
    if (left !== noCell) continue;
    faceCells[2 * face] = right;
    faceCells[2 * face + 1] = noCell;
    reverse(mesh, face);
  }
}

/**
 * The file's own directions are kept if they are sound; else they are all turned, as for a mirrored mesh; else each is
 * found from its cells' middles, and in a concave cell from its edges. A tangled cell is sound under none of these, and is
 * refused. Cracks and holes are closed on the way.
 */
export function orientSolids(given: FacedMesh, file?: string): FacedMesh {
  let geometry = computeGeometry(given);
  if (geometry.cellVolume.reduce((sum, volume) => sum + Math.sign(volume), 0) < 0) {
    for (let face = 0; face < given.faceCount; face++) reverse(given, face);
    geometry = computeGeometry(given);
  }
  if (findMeshFaults(given, geometry).length === 0) return given;

  const split = splitHangingEdges(given, findOpenCells(given, geometry));
  const mesh = given.mayHaveHoles ? capHoles(split, file) : split;
  geometry = computeGeometry(mesh);
  const faults = findMeshFaults(mesh, geometry, { file });
  if (faults.length === 0) return mesh;

  pointAwayFromMiddles(mesh, geometry);
  geometry = computeGeometry(mesh);
  const { start, sides } = listCellSides(mesh);
  for (const cell of findOpenCells(mesh, geometry))
    followEdges(mesh, geometry, [...sides.subarray(start[cell], start[cell + 1])]);
  if (findMeshFaults(mesh, computeGeometry(mesh)).length > 0) throwIfAny(faults);
  return mesh;
}

function pointAwayFromMiddles(mesh: FaceTopology, { faceArea, faceCentre }: Geometry): void {
  const { cellCount, faceCount, faceCells } = mesh;
  const [sums, counts] = [new Float64Array(3 * cellCount), new Uint32Array(cellCount)];
  faceCells.forEach((cell, side) => {
    if (cell === noCell) return;
    counts[cell]++;
    for (let axis = 0; axis < 3; axis++) sums[3 * cell + axis] += faceCentre[3 * faceOf(side) + axis];
  });
  for (let face = 0; face < faceCount; face++) {
    const [from, to] = [faceCells[2 * face], faceCells[2 * face + 1]].map((cell) =>
      cell === noCell ? vectorAt(faceCentre, face) : scale(vectorAt(sums, cell), 1 / counts[cell]),
    );
    if (dot(subtract(to, from), vectorAt(faceArea, face)) < 0) reverse(mesh, face);
  }
}

/** Two faces of a cell run along their common edge in opposite senses, and together its faces enclose a positive volume. */
function followEdges(mesh: FaceTopology, { faceArea, faceCentre }: Geometry, sides: readonly number[]): void {
  const { faceStart, faceNodes } = mesh;
  const edges = new Map<string, { side: number; sense: number }[]>();
  for (const side of sides) {
    const ring = faceNodes.subarray(faceStart[faceOf(side)], faceStart[faceOf(side) + 1]);
    ring.forEach((to, k) => {
      const from = ring.at(k - 1)!;
      const key = `${Math.min(from, to)} ${Math.max(from, to)}`;
      edges.set(key, [...(edges.get(key) ?? []), { side, sense: from < to === pointsInward(side) ? -1 : 1 }]);
    });
  }
  const pairs = [...edges.values()].filter((users) => users.length === 2);
  const signs = new Map([[sides[0], 1]]);
  for (const [side, sign] of signs) {
    for (const [a, b] of pairs) {
      const other = a.side === side ? b.side : b.side === side ? a.side : side;
      if (!signs.has(other)) signs.set(other, -sign * a.sense * b.sense);
    }
  }
  if (signs.size < sides.length) return;
  const origin = vectorAt(faceCentre, faceOf(sides[0]));
  let volume = 0;
  for (const [side, sign] of signs) {
    const moment = dot(subtract(vectorAt(faceCentre, faceOf(side)), origin), vectorAt(faceArea, faceOf(side)));
    volume += sign * (pointsInward(side) ? -moment : moment);
  }
  for (const [side, sign] of signs) {
    if (sign * volume >= 0) continue;
    reverse(mesh, faceOf(side));
    faceArea.set(scale(vectorAt(faceArea, faceOf(side)), -1), 3 * faceOf(side));
  }
}

/** Gives the polygons of a 2D mesh, and makes each edge run anticlockwise round its left one. */
export function chainEdges(mesh: FaceTopology, file?: string): ElementList {
  const { cellCount, faceStart, faceNodes, nodes } = mesh;
  const { start, sides } = listCellSides(mesh);
  const [polygons, open, folded] = [new ElementCollector(cellCount, sides.length), new Tally(), new Tally()];
  const isAnticlockwise = new Uint8Array(cellCount);
  const runsAnticlockwise = (cell: number, at: number): boolean =>
    (endOf(sides[at], 0) === polygons.nodes.values[at]) === Boolean(isAnticlockwise[cell]);
  const endOf = (side: number, end: number): number => faceNodes[2 * faceOf(side) + end];
  for (let cell = 0; cell < cellCount; cell++) {
    const [first, last] = [start[cell], start[cell + 1]];
    const origin = endOf(sides[first], 0);
    let [node, at, area] = [origin, first, 0];
    for (; at < last; at++) {
      let next = at;
      while (next < last && endOf(sides[next], 0) !== node && endOf(sides[next], 1) !== node) next++;
      if (next === last) break;
      [sides[at], sides[next]] = [sides[next], sides[at]];
      const to = endOf(sides[at], 0) + endOf(sides[at], 1) - node;
      area +=
        (nodes[3 * node] - nodes[3 * origin]) * (nodes[3 * to + 1] - nodes[3 * origin + 1]) -
        (nodes[3 * node + 1] - nodes[3 * origin + 1]) * (nodes[3 * to] - nodes[3 * origin]);
      polygons.nodes.push(node);
      node = to;
    }
    polygons.close();
    if (at < last || node !== origin || last - first < 3) open.add(cell);
    isAnticlockwise[cell] = Number(area > 0);
    for (at = first; at < last && open.count === 0; at++)
      if (!pointsInward(sides[at]) && !runsAnticlockwise(cell, at)) reverse(mesh, faceOf(sides[at]));
  }
  for (let cell = 0; cell < cellCount && open.count === 0; cell++) {
    let at = start[cell];
    while (at < start[cell + 1] && pointsInward(sides[at]) !== runsAnticlockwise(cell, at)) at++;
    if (at < start[cell + 1]) folded.add(cell);
  }
  if (open.count + folded.count === 0) return polygons.finish();
  const locate = (cell: number): string =>
    start[cell] === start[cell + 1]
      ? `cell ${cell} has no faces`
      : `cell ${cell} at ${describePoint(elementMiddle(nodes, { start: faceStart, nodes: faceNodes }, faceOf(sides[start[cell]])))}`;
  if (folded.count > 0) {
    const message = folded.describe('cell is inverted, or beside one', 'cells are inverted, or beside one', locate);
    throw new InputError({ file, message, remedy: 'Untangle the mesh there in the program that made it.' });
  }
  throw new InputError({ file, message: open.describe('cell is open', 'cells are open', locate), remedy: exportAgain });
}
