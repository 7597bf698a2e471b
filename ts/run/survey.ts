/** Questions about positions in a mesh that is spread over ranks. All are collective. */
import type { BoundaryCondition, Case } from '../config/case.js';
import type { Units } from '../config/units.js';
import { facesOf, type LocalMesh } from '../mesh/localMesh.js';
import { locatePoints } from '../mesh/locate.js';
import { distancesToTriangles, triangulateFaces } from '../mesh/wallDistance.js';
import { allGather, allReduce, type Communicator } from '../parallel/communicator.js';
import type { Problem } from '../support/errors.js';
import { add, describePoint, norm, scale, subtract, type Vector, vectorAt } from '../support/vector.js';

/** From each centre to the nearest of the chosen patches' faces, on any rank. */
export function distancesToPatches(
  communicator: Communicator,
  mesh: LocalMesh,
  chosen: readonly boolean[],
  centres: Float64Array,
): Float64Array {
  const parts = allGather(communicator, triangulateFaces(mesh, facesOf(mesh.patches.filter((_, k) => chosen[k]))));
  const triangles = new Float64Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    triangles.set(part, at);
    at += part.length;
  }
  return distancesToTriangles(triangles, centres);
}

/** The patches that wall distance counts from: those that hold the fluid still, or in inviscid flow all walls. */
export function wallPatches({ equations }: Case, conditions: readonly BoundaryCondition[]): boolean[] {
  return conditions.map(
    (condition) => condition.type === 'wall' && (equations.set === 'euler' || condition.kind !== 'slip'),
  );
}

/** In shortest edges, and along no face of a likely mesh. */
const nudge: Vector = [1e-3, 1e-3 / Math.SQRT2, 1e-3 / Math.PI];

/** Each monitor's cell on the one rank that reports it, and -1 on the others. */
export function locateMonitors(
  communicator: Communicator,
  mesh: LocalMesh,
  { report: { monitors }, source }: Case,
  units: Units,
): { cells: Int32Array; problems: Problem[] } {
  const points = monitors.map(({ point }) => units.solverPosition(point));
  const touched = locatePoints(mesh, points);
  // A point on a face or node touches several cells. A nudge settles which, in the same way on any number of ranks.
  const sizes = allReduce(communicator, 'minimum', shortestEdges(mesh, touched));
  const nudged = (sign: number): Vector[] =>
    points.map((point, k) => (sizes[k] < Infinity ? add(point, scale(nudge, sign * sizes[k])) : point));
  const found = Int32Array.of(...locatePoints(mesh, [...nudged(1), ...nudged(-1)]), ...touched);
  const ids = [...found].map((cell) => (cell < 0 ? Infinity : mesh.cellIds[cell]));
  const lowest = allReduce(communicator, 'minimum', ids);
  const chosen = points.map((_, k) => [0, 1, 2].map((n) => n * points.length + k).find((at) => lowest[at] < Infinity));
  return {
    cells: Int32Array.from(chosen, (at) => (at !== undefined && ids[at] === lowest[at] ? found[at] : -1)),
    problems: monitors
      .filter((_, k) => chosen[k] === undefined)
      .map(({ key, point }) => ({
        file: source,
        where: `report > monitor > ${key} > point`,
        message: `${describePoint(point)} is outside the mesh`,
        remedy: "Give a point in the fluid, in metres after 'scale'. mesh_info prints the mesh's bounds.",
      })),
  };
}

/** Infinity for a negative cell. */
function shortestEdges({ faceCells, faceStart, faceNodes, nodes }: LocalMesh, cells: Int32Array): number[] {
  const shortest = new Map([...cells].filter((cell) => cell >= 0).map((cell) => [cell, Infinity]));
  for (let side = 0; side < faceCells.length && shortest.size > 0; side++) {
    const cell = faceCells[side];
    if (!shortest.has(cell)) continue;
    for (let k = faceStart[side >> 1] + 1; k < faceStart[(side >> 1) + 1]; k++) {
      const length = norm(subtract(vectorAt(nodes, faceNodes[k]), vectorAt(nodes, faceNodes[k - 1])));
      if (length > 0) shortest.set(cell, Math.min(shortest.get(cell)!, length));
    }
  }
  return [...cells].map((cell) => shortest.get(cell) ?? Infinity);
}
