/** Finds the cells that hold given points, in one pass over the cells for all the points. */
import { cross, norm, subtract, type Vector, vectorAt } from '../support/vector.js';
import { type CellSides, faceOf, listCellSides } from './cellSides.js';
import { type FaceTopology, noCell } from './faceMesh.js';
import { PointTree } from './pointTree.js';
import { squaredDistanceToTriangle, triangulateFaces } from './triangles.js';

/** How far outside a cell a point may lie: fractions of the cell's thickness and of the size of its coordinates. */
const tolerance = { thickness: 1e-6, coordinates: 1e-13 };

/**
 * The cell that holds each point, or `noCell`. Of the cells that touch a point, within the tolerance, it gives the one
 * with the lowest id, so that every split of a mesh agrees. Cells are judged by their faces alone, and may have any shape.
 */
export function locatePoints(mesh: FaceTopology & { cellIds?: Int32Array }, points: readonly Vector[]): Int32Array {
  const cells = new Int32Array(points.length).fill(noCell);
  if (points.length === 0) return cells;
  const idOf = (cell: number): number => (cell === noCell ? Infinity : (mesh.cellIds?.[cell] ?? cell));
  const tree = new PointTree(Float64Array.from(points.flat()));
  const cellSides = listCellSides(mesh);
  const low = new Float64Array(3);
  const high = new Float64Array(3);
  const candidates: number[] = [];

  for (let cell = 0; cell < mesh.cellCount; cell++) {
    boundCell(mesh, cellSides, cell, low, high);
    tree.collect(low, high, candidates);
    if (candidates.length === 0) continue;
    const sides = cellSides.sides.subarray(cellSides.start[cell], cellSides.start[cell + 1]);
    const surface = triangulateFaces(mesh, Int32Array.from(sides, faceOf));
    const allowed = allowedGap(surface);
    for (const point of candidates.splice(0)) {
      if (idOf(cells[point]) < idOf(cell)) continue;
      if (encloses(surface, points[point]) || distanceTo(surface, points[point]) <= allowed) cells[point] = cell;
    }
  }
  return cells;
}

/** Sets `low` and `high` to a box round the cell, with room for the tolerance. */
function boundCell(
  mesh: FaceTopology,
  cellSides: CellSides,
  cell: number,
  low: Float64Array,
  high: Float64Array,
): void {
  const { nodes, faceStart, faceNodes } = mesh;
  for (let axis = 0; axis < 3; axis++) {
    low[axis] = Infinity;
    high[axis] = -Infinity;
  }
  for (let at = cellSides.start[cell]; at < cellSides.start[cell + 1]; at++) {
    const face = faceOf(cellSides.sides[at]);
    for (let k = faceStart[face]; k < faceStart[face + 1]; k++) {
      for (let axis = 0; axis < 3; axis++) {
        const value = nodes[3 * faceNodes[k] + axis];
        if (value < low[axis]) low[axis] = value;
        if (value > high[axis]) high[axis] = value;
      }
    }
  }
  let margin = 0;
  for (let axis = 0; axis < 3; axis++) {
    margin += tolerance.thickness * (high[axis] - low[axis]) + tolerance.coordinates * Math.max(-low[axis], high[axis]);
  }
  for (let axis = 0; axis < 3; axis++) {
    low[axis] -= margin;
    high[axis] += margin;
  }
}

/** The least height of any of its triangles stands for a cell's thickness. */
function allowedGap(surface: Float64Array): number {
  let thickness = Infinity;
  for (let corner = 0; corner < surface.length / 3; corner += 3) {
    const u = subtract(vectorAt(surface, corner + 1), vectorAt(surface, corner));
    const v = subtract(vectorAt(surface, corner + 2), vectorAt(surface, corner));
    const height = norm(cross(u, v)) / Math.max(norm(u), norm(v));
    if (height > 0) thickness = Math.min(thickness, height);
  }
  const magnitude = surface.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  return (thickness < Infinity ? tolerance.thickness * thickness : 0) + tolerance.coordinates * magnitude;
}

function distanceTo(surface: Float64Array, [x, y, z]: Vector): number {
  let nearest = Infinity;
  for (let triangle = 0; triangle < surface.length / 9; triangle++) {
    nearest = Math.min(nearest, squaredDistanceToTriangle(surface, triangle, x, y, z));
  }
  return Math.sqrt(nearest);
}

/** The slopes against z of a ray that runs along no face or edge of any likely mesh. */
const raySlope = { x: 1 / Math.PI, y: 1 / Math.E };

/**
 * Whether a ray from the point crosses the surface an odd number of times. The two triangles on an edge compute
 * the same number for it, but for the sign, so round-off cannot let the ray slip between them.
 */
function encloses(surface: Float64Array, point: Vector): boolean {
  const seenAlongRay = (corner: number): Vector => {
    const [x, y, z] = subtract(vectorAt(surface, corner), point);
    return [x - raySlope.x * z, y - raySlope.y * z, z];
  };
  let inside = false;
  for (let corner = 0; corner < surface.length / 3; corner += 3) {
    const a = seenAlongRay(corner);
    const b = seenAlongRay(corner + 1);
    const c = seenAlongRay(corner + 2);
    const weightA = b[0] * c[1] - b[1] * c[0];
    const weightB = c[0] * a[1] - c[1] * a[0];
    const weightC = a[0] * b[1] - a[1] * b[0];
    const pierced = weightA * weightB > 0 && weightA * weightC > 0;
    if (pierced && weightA * (weightA * a[2] + weightB * b[2] + weightC * c[2]) > 0) inside = !inside;
  }
  return inside;
}
