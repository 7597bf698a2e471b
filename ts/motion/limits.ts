/** What a mesh cannot carry with it, and where it cannot go. All of it is collective. */
import { type Boundaries, type Entry, inPlaneTolerance } from '../conditions/boundaries.js';
import { hasProfile } from '../conditions/localStates.js';
import type { Site } from '../conditions/site.js';
import { stillMeshRemedy } from '../config/motionRules.js';
import { largestNormals } from '../fv/plane.js';
import { computeGeometry } from '../mesh/geometry.js';
import { allGatherData, allReduce } from '../parallel/communicator.js';
import { extent } from '../parallel/extent.js';
import { pickLists, pickRows } from '../support/arrays.js';
import { InputError, throwIfAny } from '../support/errors.js';
import { turn } from '../support/motion.js';
import { brief, cross, describePoint, dot, norm, subtract, unitAxes, type Vector } from '../support/vector.js';
import { differences, longest } from './deformation/points.js';
import type { Pose, RigidPath } from './rigidPath.js';

/** Of a boundary's size. */
const notableDrag = 1e-3;

/** Whether every face of a boundary is given the same, to round-off. */
function isEven({ communicator }: Site, { posed }: Entry): boolean {
  const rows = posed.values.map(
    ({ state: { pressure, temperature, velocity }, direction = [0, 0, 0], massFlux = 0 }) => [
      [pressure],
      [temperature],
      [...velocity],
      [...direction],
      [massFlux],
    ],
  );
  const first = allGatherData(communicator, rows.at(0)).find(Boolean);
  const differs = (part: number[], k: number): boolean =>
    Math.hypot(...part.map((value, axis) => value - first![k][axis])) > 1e-9 * Math.hypot(...part);
  return allReduce(communicator, 'sum', [Number(rows.some((row) => row.some(differs)))])[0] === 0;
}

/** What an open boundary has that is worked out once, from where its faces start. */
function fixtureOf(site: Site, entry: Entry): string | undefined {
  const { condition } = entry;
  if (!('condition' in condition)) return undefined;
  if (condition.type === 'farfield' && condition.stirring) return 'synthetic turbulence';
  return hasProfile(condition.condition) || !isEven(site, entry) ? 'a condition that varies with position' : undefined;
}

export function refuseFixtures(
  site: Site,
  { entries }: Boundaries,
  { key: carrier, motion: { spin } }: RigidPath,
): void {
  if (!carrier) return;
  const tilts = (axis: Vector): boolean => norm(cross(axis, spin)) > inPlaneTolerance * norm(axis) * norm(spin);
  throwIfAny(
    entries.flatMap((entry) => {
      const { key, condition, posed, faces } = entry;
      const entersAlongNormal =
        condition.type === 'inflow' && posed.kind === 'riemann' && !condition.condition.relative?.direction;
      const axes =
        posed.exit?.kind === 'radial'
          ? [posed.exit.axis]
          : entersAlongNormal && faces.faces.length > 0
            ? [faces.normal(0)]
            : [];
      const [tilted] = allReduce(site.communicator, 'sum', [Number(axes.some(tilts))]);
      const what = fixtureOf(site, entry) ?? (tilted > 0 && 'a condition with an axis of its own');
      const message = `${what} cannot be on a mesh that ${carrier} moves`;
      return what ? { file: site.settings.source, where: key, message, remedy: stillMeshRemedy } : [];
    }),
  );
}

/** Gives a check, for a mesh's own nodes, that warns once of each boundary whose values a deformation leaves behind. */
export function watchDrag(site: Site, { entries }: Boundaries): (nodes: Float64Array, time: number) => void {
  const { mesh, communicator, note } = site;
  let watched = entries
    .filter(
      (entry) =>
        fixtureOf(site, entry) ??
        (entry.posed.exit?.kind === 'radial' || (entry.condition.type === 'inflow' && entry.posed.rate)),
    )
    .map(({ key, faces }) => {
      const corners = pickLists(mesh.faceStart, mesh.faceNodes, faces.faces).items;
      const first = pickRows(mesh.nodes, corners, 3);
      const size = Math.max(
        ...unitAxes.map((axis) => extent(communicator, first, axis).reduce((low, high) => high - low)),
      );
      return { key, corners, first, size };
    });
  return (nodes, time) => {
    watched = watched.filter(({ key, corners, first, size }) => {
      const [gone] = allReduce(communicator, 'maximum', [longest(differences(pickRows(nodes, corners, 3), first))]);
      if (gone <= notableDrag * size) return true;
      note(
        'warning',
        `${key}: by ${brief(time)} s its boundary has moved ${brief(gone)} m, and each face keeps the values or the flux that it began with. Put it in 'fixed zones'.`,
      );
      return false;
    });
  };
}

/** Gives a check that a function's velocity keeps the mesh's symmetries. */
export function watchVelocity(
  { communicator, mesh, conditions, settings }: Site,
  { func }: RigidPath,
  planeNormal?: Vector,
): (pose: Pose) => void {
  if (!func) return () => undefined;
  const mirrors = conditions.map(({ type }) => type === 'symmetry');
  const normals = largestNormals(communicator, mesh, computeGeometry(mesh).faceArea, mirrors);
  if (planeNormal) normals.push(planeNormal);
  const repeats = conditions.flatMap((each) => (each.type === 'periodic' ? each.motion : []));
  return ({ time, velocity }) => {
    const strays = [
      ...normals.map((normal) => Math.abs(dot(normal, velocity))),
      ...repeats.map((motion) => norm(subtract(turn(motion, velocity), velocity))),
    ];
    if (strays.every((stray) => stray <= inPlaneTolerance * norm(velocity))) return;
    throw new InputError({
      file: settings.source,
      where: func.key,
      message: `at ${brief(time)} s its velocity of ${describePoint(velocity)} m/s crosses a symmetry plane or a periodic axis`,
      remedy: 'Check which axes the mesh lies in.',
    });
  };
}
