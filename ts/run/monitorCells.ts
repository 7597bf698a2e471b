/** Finds monitors' cells in a mesh that is spread over ranks. */
import type { Case } from '../config/case.js';
import type { Units } from '../config/units.js';
import type { LocalMesh } from '../mesh/localMesh.js';
import type { Communicator } from '../parallel/communicator.js';
import { locateAcross } from '../parallel/locateAcross.js';
import type { Problem } from '../support/errors.js';
import { describePoint } from '../support/vector.js';

/** Collective. Each monitor's cell on the one rank that reports it, and -1 on the others. */
export function locateMonitors(
  communicator: Communicator,
  mesh: LocalMesh,
  { report: { monitors }, source }: Case,
  units: Units,
): { cells: Int32Array; problems: Problem[] } {
  const points = monitors.map(({ point }) => units.solverPosition(point));
  const { cells, inside } = locateAcross(communicator, mesh, points);
  return {
    cells,
    problems: monitors
      .filter((_, k) => !inside[k])
      .map(({ key, point }) => ({
        file: source,
        where: `report > monitor > ${key} > point`,
        message: `${describePoint(point)} is outside the mesh`,
        remedy: "Give a point in the fluid, in metres after 'scale'. mesh_info prints the mesh's bounds.",
      })),
  };
}
