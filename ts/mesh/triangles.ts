/** Triangles stored flat, nine coordinates each, and the triangles that stand for a face. */
import { cross, dot, norm, scale, subtract, add, type Vector, vectorAt } from '../support/vector.js';
import type { FaceTopology } from './faceMesh.js';

/** A face whose nodes leave its plane by less than this fraction of its size is flat. */
const flatness = 1e-12;

/**
 * The triangles that cover `faces`, nine coordinates each. Those of several ranks can be joined end to end.
 * `onTriangle` hears the place in `faces` of each.
 */
export function triangulateFaces(
  mesh: FaceTopology,
  faces: Int32Array,
  onTriangle?: (item: number) => void,
): Float64Array {
  const { nodes, faceStart, faceNodes } = mesh;
  const most = faces.reduce((sum, face) => sum + faceStart[face + 1] - faceStart[face], 0);
  const triangles = new Float64Array(9 * most);
  let length = 0;
  for (const [item, face] of faces.entries()) {
    const corners: Vector[] = [];
    for (let k = faceStart[face]; k < faceStart[face + 1]; k++) corners.push(vectorAt(nodes, faceNodes[k]));
    for (const corner of triangulatePolygon(corners)) {
      for (let axis = 0; axis < 3; axis++) triangles[length++] = corner[axis];
      if (length % 9 === 0) onTriangle?.(item);
    }
  }
  return triangles.slice(0, length);
}

/** A warped face is a fan about the mean of its nodes, which favours no diagonal, unless that fan would fold. */
export function triangulatePolygon(corners: Vector[]): Vector[] {
  if (corners.length === 3) return corners;
  const middle = scale(corners.reduce(add), 1 / corners.length);
  const spokes = corners.map((corner) => subtract(corner, middle));
  const blades = spokes.map((spoke, k) => cross(spoke, spokes[(k + 1) % spokes.length]));
  const normal = blades.reduce(add);
  const flat = spokes.every((spoke) => Math.abs(dot(spoke, normal)) <= flatness * norm(spoke) * norm(normal));
  if (flat || blades.some((blade) => dot(blade, normal) < 0)) return clipEars(corners, normal);
  return corners.flatMap((corner, k) => [middle, corner, corners[(k + 1) % corners.length]]);
}

/** Cuts off, one by one, convex corners whose triangles hold no other corner. Empties `corners`. */
function clipEars(corners: Vector[], normal: Vector): Vector[] {
  const turn = (a: Vector, b: Vector, c: Vector): number => dot(cross(subtract(b, a), subtract(c, a)), normal);
  const earAt = (k: number): Vector[] => [corners.at(k - 1)!, corners[k], corners[(k + 1) % corners.length]];
  const canClip = ([a, b, c]: Vector[]): boolean =>
    turn(a, b, c) >= 0 &&
    !corners.some((p) => p !== a && p !== b && p !== c && Math.min(turn(a, b, p), turn(b, c, p), turn(c, a, p)) >= 0);

  const triangles: Vector[] = [];
  while (corners.length >= 3) {
    // Only a polygon without area, or one that crosses itself, has no ear; then any corner serves.
    const ear = Math.max(
      corners.findIndex((_, k) => canClip(earAt(k))),
      0,
    );
    triangles.push(...earAt(ear));
    corners.splice(ear, 1);
  }
  return triangles;
}

/** Below this squared sine of its first angle a triangle's normal is mostly round-off, and its edges stand for it. */
const sliver = 1e-20;

export function squaredDistanceToTriangle(
  triangles: Float64Array,
  triangle: number,
  x: number,
  y: number,
  z: number,
): number {
  const first = 9 * triangle;
  const ux = triangles[first + 3] - triangles[first];
  const uy = triangles[first + 4] - triangles[first + 1];
  const uz = triangles[first + 5] - triangles[first + 2];
  const vx = triangles[first + 6] - triangles[first];
  const vy = triangles[first + 7] - triangles[first + 1];
  const vz = triangles[first + 8] - triangles[first + 2];
  const nx = uy * vz - uz * vy;
  const ny = uz * vx - ux * vz;
  const nz = ux * vy - uy * vx;
  const normalSquared = nx * nx + ny * ny + nz * nz;
  const hasPlane = normalSquared > sliver * (ux * ux + uy * uy + uz * uz) * (vx * vx + vy * vy + vz * vz);

  // The nearest point is on an edge that the point lies beyond, or else straight below it.
  let nearest = Infinity;
  for (let from = first + 6, to = first; to < first + 9; from = to, to += 3) {
    const ex = triangles[to] - triangles[from];
    const ey = triangles[to + 1] - triangles[from + 1];
    const ez = triangles[to + 2] - triangles[from + 2];
    const px = x - triangles[from];
    const py = y - triangles[from + 1];
    const pz = z - triangles[from + 2];
    if (hasPlane && nx * (ey * pz - ez * py) + ny * (ez * px - ex * pz) + nz * (ex * py - ey * px) > 0) continue;
    const along = ex * px + ey * py + ez * pz;
    const lengthSquared = ex * ex + ey * ey + ez * ez;
    const t = along <= 0 ? 0 : along >= lengthSquared ? 1 : along / lengthSquared;
    const dx = px - t * ex;
    const dy = py - t * ey;
    const dz = pz - t * ez;
    const squared = dx * dx + dy * dy + dz * dz;
    if (squared < nearest) nearest = squared;
  }
  if (nearest < Infinity) return nearest;
  const height = nx * (x - triangles[first]) + ny * (y - triangles[first + 1]) + nz * (z - triangles[first + 2]);
  return (height * height) / normalSquared;
}
