/** Joins the schemes of a run's meshes under one integrator. The host's geometry does not outlive this. */
import type { Case } from '../config/case.js';
import type { Units } from '../config/units.js';
import type { Stateful } from '../discretisation/stateful.js';
import { CoarseLevels } from '../fv/coarseLevels.js';
import { Donations } from '../fv/donations.js';
import { FlowLinearisation } from '../fv/flowLinearisation.js';
import { type FlowStates, JoinedMeshes } from '../fv/joinedMeshes.js';
import type { Integrator } from '../marching/integrator.js';
import { MultigridCycle } from '../marching/multigrid.js';
import { NewtonKrylov } from '../marching/newtonKrylov.js';
import { RungeKutta } from '../marching/rungeKutta.js';
import type { Geometry } from '../mesh/geometry.js';
import type { Problem } from '../support/errors.js';
import type { LoadedMesh } from './loadMesh.js';
import { buildMeshSolvers, type MeshSolver } from './meshSolver.js';

export interface Solver {
  readonly meshes: readonly MeshSolver[];
  readonly joined: JoinedMeshes;
  readonly integrator: Integrator<FlowStates>;
  readonly coarse?: CoarseLevels;
  /** What each mesh's checkpoint must hold of the integrator. */
  readonly parts: readonly (readonly Stateful[])[];
}

/** Refuses the meshes' faults along with the `problems` found so far. */
export function buildSolver(loaded: readonly LoadedMesh[], units: Units, problems: readonly Problem[]): Solver {
  const { solvers, geometries } = buildMeshSolvers(loaded, units, problems);
  const schemes = solvers.map(({ scheme }) => scheme);
  const joined = new JoinedMeshes(schemes, schemes[0].problem.isOverset ? new Donations(schemes) : undefined);
  return {
    meshes: solvers,
    joined,
    ...buildIntegrator(
      joined,
      geometries,
      loaded.map(({ settings }) => settings),
    ),
  };
}

function buildIntegrator(
  joined: JoinedMeshes,
  geometries: readonly Geometry[],
  cases: readonly Case[],
): Pick<Solver, 'integrator' | 'parts' | 'coarse'> {
  const { implicit, multigrid, stages } = cases[0].marching;
  if (implicit) {
    const system = new FlowLinearisation(joined, geometries, implicit.ordering);
    const integrator = new NewtonKrylov(joined, system);
    return { integrator, parts: system.meshes.map((mesh) => [mesh, integrator.continuation, integrator.freeze]) };
  }
  const finest = new RungeKutta(
    joined,
    stages,
    cases.some(({ safe }) => safe),
  );
  const coarse = multigrid && new CoarseLevels(joined.schemes, geometries, multigrid);
  return {
    integrator: coarse ? new MultigridCycle(finest, coarse.joined, stages) : finest,
    coarse,
    parts: cases.map(() => []),
  };
}
