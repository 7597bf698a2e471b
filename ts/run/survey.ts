/** Questions about positions in a mesh that is spread over ranks. All are collective. */
import type { BoundaryCondition, Case } from '../config/case.js';
import type { Units } from '../config/units.js';
import type { Geometry } from '../mesh/geometry.js';
import { facesOf, type LocalMesh } from '../mesh/localMesh.js';
import { locatePoints } from '../mesh/locate.js';
import { triangulateFaces } from '../mesh/triangles.js';
import { allReduce, type Communicator } from '../parallel/communicator.js';
import { distancesToWalls } from '../parallel/wallDistance.js';
import type { Problem } from '../support/errors.js';
import { seenFrom } from '../support/motion.js';
import { describePoint } from '../support/vector.js';
import type { LoadedMesh } from './loadMesh.js';

/** From the walls that hold the fluid still, or in inviscid flow from all walls. */
export function findWallDistance(
  communicator: Communicator,
  { mesh, settings, conditions }: LoadedMesh,
  { cellCentre }: Geometry,
  { origin }: Units,
): Float64Array {
  const counts = (condition: BoundaryCondition): boolean =>
    condition.type === 'wall' && (settings.equations.set === 'euler' || condition.kind !== 'slip');
  const triangles = triangulateFaces(mesh, facesOf(mesh.patches.filter((_, k) => counts(conditions[k]))));
  const periods = conditions.flatMap((each) => (each.type === 'periodic' ? seenFrom(origin, each.motion) : []));
  return distancesToWalls(communicator, triangles, cellCentre, periods);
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
