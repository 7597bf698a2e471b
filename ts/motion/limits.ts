/** What a mesh cannot carry with it, and where it cannot go. All of it is collective. */
import { type Boundaries, inPlaneTolerance } from '../conditions/boundaries.js';
import type { Site } from '../conditions/site.js';
import { stillMeshRemedy } from '../config/motionRules.js';
import { largestNormals } from '../fv/plane.js';
import { computeGeometry } from '../mesh/geometry.js';
import { InputError, throwIfAny } from '../support/errors.js';
import { turn } from '../support/motion.js';
import { brief, describePoint, dot, norm, subtract } from '../support/vector.js';
import type { Pose, RigidPath } from './rigidPath.js';

/** These are worked out once, for where the mesh starts. */
export function refuseFixtures({ settings }: Site, { entries }: Boundaries, { key: carrier }: RigidPath): void {
  if (!carrier) return;
  const fixtures = entries.flatMap(({ key, condition, posed }) => {
    if (condition.type === 'farfield' && condition.stirring) return [[key, 'synthetic turbulence']];
    const varies = posed.varies || posed.exit?.kind === 'radial';
    return 'condition' in condition && varies ? [[key, 'a condition that varies with position']] : [];
  });
  throwIfAny(
    fixtures.map(([where, what]) => ({
      file: settings.source,
      where,
      message: `${what} cannot be on a mesh that ${carrier} moves`,
      remedy: stillMeshRemedy,
    })),
  );
}

/** Gives a check that a function's velocity keeps the mesh's symmetries. */
export function watchVelocity(
  { communicator, mesh, conditions, settings }: Site,
  { func }: RigidPath,
): (pose: Pose) => void {
  if (!func) return () => undefined;
  const mirrors = conditions.map(({ type }) => type === 'symmetry');
  const normals = largestNormals(communicator, mesh, computeGeometry(mesh).faceArea, mirrors);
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
