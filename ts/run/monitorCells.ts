/** Finds monitors' cells in a mesh that is spread over ranks. */
import type { Case } from '../config/case.js';
import type { Units } from '../config/units.js';
import type { LocalMesh } from '../mesh/localMesh.js';
import type { Communicator } from '../parallel/communicator.js';
import { locateAcross } from '../parallel/locateAcross.js';
import type { Problem } from '../support/errors.js';
import { describePoint, type Vector } from '../support/vector.js';

/** Collective. Each monitor's cell on the one rank that reports it, and -1 on the others. */
export function locateMonitors(
  communicator: Communicator,
  mesh: LocalMesh,
  settings: Case,
  units: Units,
): { cells: Int32Array; problems: Problem[] } {
  const { cells, inside } = locateAcross(communicator, mesh, monitorPositions(settings, units));
  const { order = 0, curvedZones = [] } = settings.equations.highOrder ?? {};
  // Walls that are yet to be bent may take a point in.
  return { cells, problems: order > 0 && curvedZones.length > 0 ? [] : monitorsOutside(settings, inside) };
}

export function monitorPositions({ report }: Case, units: Units): Vector[] {
  return report.monitors.map(({ point }) => units.solverPosition(point));
}

export function monitorsOutside({ report: { monitors }, source }: Case, inside: Int32Array): Problem[] {
  return monitors
    .filter((_, k) => !inside[k])
    .map(({ key, point }) => ({
      file: source,
      where: `report > monitor > ${key} > point`,
      message: `${describePoint(point)} is outside the mesh`,
      remedy: "Give a point in the fluid, in metres after 'scale'. mesh_info prints the mesh's bounds.",
    }));
}
