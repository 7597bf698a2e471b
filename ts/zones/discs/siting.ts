/** Refuses a disc that the mesh does not hold. */
import type { Site } from '../../conditions/site.js';
import { hasBlades } from '../../config/case.js';
import { locateAcross } from '../../parallel/locateAcross.js';
import { type Problem, throwIfAny } from '../../support/errors.js';
import { add, describePoint, scale, type Vector } from '../../support/vector.js';
import type { Placement } from './footprints.js';
import { describeDisc, type DiscZone } from './zone.js';

/** A disc is tried at points that each stand for an equal area, along a spiral. */
const trials = 100;
const goldenAngle = Math.PI * (3 - Math.sqrt(5));
/** A pylon or a hub may take this share. */
export const mostMissing = 0.1;

export function trialPoints({ centre, first, second, elements: { edges } }: Placement): Vector[] {
  const [inner, outer] = [edges[0] ** 2, edges.at(-1)! ** 2];
  return Array.from({ length: trials }, (_, k) => {
    const radius = Math.sqrt(inner + ((k + 0.5) / trials) * (outer - inner));
    const [along, across] = [Math.cos(k * goldenAngle), Math.sin(k * goldenAngle)];
    return add(centre, add(scale(first, radius * along), scale(second, radius * across)));
  });
}

/** Collective. */
export function checkSiting(site: Site, zones: readonly DiscZone[], placements: readonly Placement[]): void {
  const { communicator, mesh, units, settings, files, note } = site;
  const references = zones.map(({ model: { rotor } }) => (hasBlades(rotor) ? undefined : rotor.reference));
  const points = placements.map((placement, k) => {
    const centre = references[k] ? units.solverPosition(references[k].point) : placement.centre;
    return [...trialPoints(placement), ...trialPoints({ ...placement, centre }), centre];
  });
  const { inside } = locateAcross(communicator, mesh, points.flat());
  const bounds = "Positions are in metres after 'scale', and mesh_info prints the mesh's bounds.";
  const problems = zones.flatMap((zone, k): Problem[] => {
    const [{ key, surface }, name] = [zone, describeDisc(zone)];
    const found = inside.subarray(k * (2 * trials + 1));
    const refuse = (where: string, message: string, remedy: string): Problem[] => [
      { file: settings.source, where, message, remedy },
    ];
    const [missing, buried] = [0, trials].map(
      (first) => found.subarray(first, first + trials).filter((isInside) => !isInside).length / trials,
    );
    const [place, percent] = [describePoint(zone.model.centre), Math.round(100 * missing)];
    if (missing === 1) return refuse(`${key} > centre`, `${name} at ${place} is outside the mesh`, bounds);
    if (missing > mostMissing)
      return refuse(
        key,
        `${percent} % of ${name} at ${place} is outside the mesh, and the rest would bear all its load`,
        `Check its height above the ground, and its radii. A disc needs the whole of a 3D model. ${bounds}`,
      );
    if (missing > 0)
      note('warning', `${key}: ${percent} % of ${name} is outside the mesh. The rest bears all its load.`);
    if (references[k] && !found[2 * trials])
      return refuse(`${key} > reference point`, `${describePoint(references[k].point)} is outside the mesh`, bounds);
    if (references[k]?.isPlane && buried > mostMissing)
      note(
        'warning',
        `${key}: ${Math.round(100 * buried)} % of its reference plane is outside the mesh, and the rest gives the speed.`,
      );
    if (!surface) return [];
    const enclosure = files.enclosure(surface, true);
    const left = points[k].slice(0, trials).filter((point) => !enclosure.contains(...units.worldPosition(point)));
    return left.length > mostMissing * trials
      ? refuse(
          surface.key,
          `${Math.round((100 * left.length) / trials)} % of ${name} at ${place} is outside '${surface.file}'`,
          "Give a tube round the disc, in metres after 'scale', or leave 'def' out.",
        )
      : [];
  });
  throwIfAny(problems);
}
