/** Questions about positions in a mesh that is spread over ranks. All are collective. */
import type { BoundaryCondition, Case } from '../config/case.js';
import type { Units } from '../config/units.js';
import { facesOf, type LocalMesh } from '../mesh/localMesh.js';
import { locatePoints } from '../mesh/locate.js';
import { distancesToTriangles, triangulateFaces } from '../mesh/wallDistance.js';
import { allGather, allReduce, type Communicator } from '../parallel/communicator.js';
import type { Problem } from '../support/errors.js';
import { describePoint } from '../support/vector.js';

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

/** Each monitor's cell on the one rank that reports it, and -1 on the others. */
export function locateMonitors(
  communicator: Communicator,
  mesh: LocalMesh,
  { report: { monitors }, source }: Case,
  units: Units,
): { cells: Int32Array; problems: Problem[] } {
  const points = monitors.map(({ point }) => units.solverPosition(point));
  const found = locatePoints(mesh, points);
  const ids = [...found].map((cell) => (cell < 0 ? Infinity : mesh.cellIds[cell]));
  const lowest = allReduce(communicator, 'minimum', ids);
  return {
    cells: found.map((cell, k) => (ids[k] === lowest[k] ? cell : -1)),
    problems: monitors
      .filter((_, k) => lowest[k] === Infinity)
      .map(({ key, point }) => ({
        file: source,
        where: `report > monitor > ${key} > point`,
        message: `${describePoint(point)} is outside the mesh`,
        remedy: "Give a point in the fluid, in metres after 'scale'. mesh_info prints the mesh's bounds.",
      })),
  };
}
