/** Checks that a run's meshes can be joined, and hands them to an assembly. */
import { inPlaneTolerance } from '../conditions/boundaries.js';
import type { Site } from '../conditions/site.js';
import { Assembly } from '../motion/overset/assembly.js';
import { allReduce } from '../parallel/communicator.js';
import { InputError, type Problem, throwIfAny } from '../support/errors.js';
import { areSamePeriod, type Motion } from '../support/motion.js';
import { cross, describePoint, norm, type Vector } from '../support/vector.js';
import type { MeshSolver } from './meshSolver.js';

export function assemble(meshes: readonly MeshSolver[]): Assembly {
  const [lead, ...others] = meshes;
  const { communicator, units, settings } = lead.site;
  throwIfAny([...others.flatMap((other) => findMisfits(lead, other)), ...findUnlikePeriods(meshes)]);
  return new Assembly(
    meshes.map(({ site: { settings: own, mesh, conditions, walls }, scheme, plane, motion }) => ({
      source: own.source,
      mesh,
      conditions,
      plane: scheme.problem.plane && plane,
      images: () => walls.images(),
      depth: own.equations.gradients === 'leastSquares' ? 3 : 2,
      motion,
    })),
    {
      communicator,
      units,
      settings: settings.overset,
      note: (mesh, level, text) => meshes[mesh].site.note(level, text),
    },
  );
}

function findMisfits(lead: MeshSolver, { site, scheme, loaded }: MeshSolver): Problem[] {
  const [first, own] = [lead.scheme, scheme].map(({ problem }) => problem.plane?.normal);
  const describe = (normal?: Vector): string => (normal ? `2D, normal to ${describePoint(normal)}` : '3D');
  const problems: Problem[] = [];
  if (first && own ? norm(cross(first, own)) > inPlaneTolerance : first !== own)
    problems.push({
      file: loaded.context.meshPath,
      message: `this mesh is ${describe(own)}, and the first is ${describe(first)}`,
      remedy: 'Give 2D meshes parallel symmetry planes, one cell apart.',
    });
  if (!site.conditions.some(({ type }) => type === 'overset'))
    problems.push({
      file: site.settings.source,
      message: 'no boundary of this mesh takes its flow from the others',
      remedy: "Give its outer zones a BC_n block with 'type': 'overset'. The background mesh comes first in the list.",
    });
  return problems;
}

/** Collective. A rate or a balance that is set over a whole boundary needs all its faces. */
export function refuseSharedDucts(
  { site: { communicator, mesh, settings }, boundaries }: MeshSolver,
  owners: Uint8Array,
): void {
  for (const { key, posed, faces } of boundaries.entries) {
    if (posed.rate === undefined && !posed.exit) continue;
    const [lost] = allReduce(communicator, 'sum', [
      faces.faces.filter((face) => !owners[mesh.faceCells[2 * face]]).length,
    ]);
    if (lost === 0) continue;
    throw new InputError({
      file: settings.source,
      where: key,
      message: `another mesh or its body covers ${lost} faces of this boundary, whose condition needs them all`,
      remedy: 'End the other mesh short of it, or give it a pressure.',
    });
  }
}

function findUnlikePeriods(meshes: readonly MeshSolver[]): Problem[] {
  const [first, ...others] = meshes.map(({ site }) => site).filter(({ walls }) => walls.periods.length > 0);
  const isShared = (motion: Motion, { walls }: Site): boolean =>
    walls.periods.some((other) => areSamePeriod(motion, other));
  return others
    .filter(
      (site) =>
        !site.walls.periods.every((each) => isShared(each, first)) ||
        !first.walls.periods.every((each) => isShared(each, site)),
    )
    .map(({ settings }) => ({
      file: settings.source,
      message: `its periodic boundaries repeat otherwise than those of ${first.settings.source}`,
      remedy: 'Give the meshes one pitch, or use whole rings.',
    }));
}
