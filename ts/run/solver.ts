/** Puts the discretisation and its integrator on the device. The host's geometry does not outlive this. */
import type { Case } from '../config/case.js';
import type { Units } from '../config/units.js';
import type { Stateful } from '../discretisation/stateful.js';
import { buildCoarseLevels } from '../fv/coarseLevels.js';
import { FiniteVolume, type FlowState } from '../fv/finiteVolume.js';
import { FlowLinearisation } from '../fv/flowLinearisation.js';
import { uploadGrid } from '../fv/grid.js';
import type { Integrator } from '../marching/integrator.js';
import { MultigridCycle } from '../marching/multigrid.js';
import { NewtonKrylov } from '../marching/newtonKrylov.js';
import { RungeKutta } from '../marching/rungeKutta.js';
import { findMeshFaults } from '../mesh/faults.js';
import { computeGeometry, type Geometry } from '../mesh/geometry.js';
import { Halo } from '../parallel/halo.js';
import type { Problem } from '../support/errors.js';
import { poseProblem, shownVariables } from './flowProblem.js';
import type { LoadedMesh } from './loadMesh.js';
import { refuseTogether } from './preflight.js';
import type { RankContext } from './rankContext.js';
import { findWallDistance } from './survey.js';

export interface Solver {
  readonly scheme: FiniteVolume;
  readonly integrator: Integrator<FlowState>;
  /** What the checkpoint must hold of them. */
  readonly parts: readonly Stateful[];
  /** The cells of each mesh that multigrid uses, from the second finest. */
  readonly coarseCells: readonly number[];
  /** For each owned cell; empty if nothing needs it. */
  readonly wallDistance: Float64Array;
}

/** Refuses the mesh's faults along with the `problems` found so far. */
export function buildSolver(
  context: RankContext,
  loaded: LoadedMesh,
  units: Units,
  problems: readonly Problem[],
): Solver {
  const { device, communicator, meshPath } = context;
  const { mesh, settings } = loaded;
  const geometry = computeGeometry(mesh);
  const faults = findMeshFaults(mesh, geometry, { file: meshPath, cellIds: mesh.cellIds, origin: units.origin });
  refuseTogether(communicator, [...problems, ...faults]);
  const problem = poseProblem(context, loaded, geometry, units);
  const wallDistance = needsWallDistance(settings)
    ? findWallDistance(communicator, loaded, geometry, units)
    : new Float64Array();
  const halo = new Halo(device, communicator, mesh);
  const grid = uploadGrid(device, halo, mesh, geometry, problem.plane);
  const scheme = new FiniteVolume({ device, communicator, halo, mesh }, grid, problem, wallDistance);
  const { parts, ...marching } = buildIntegrator(scheme, geometry, settings);
  return { ...marching, scheme, wallDistance, parts: [scheme.flow.plan, ...parts] };
}

function needsWallDistance(settings: Case): boolean {
  const { equations, initial, restart } = settings;
  return (
    Boolean(equations.turbulence ?? (initial.func && !restart)) || shownVariables(settings).includes('walldistance')
  );
}

function buildIntegrator(
  scheme: FiniteVolume,
  geometry: Geometry,
  { marching: { implicit, multigrid, stages }, safe }: Case,
): Pick<Solver, 'integrator' | 'parts' | 'coarseCells'> {
  if (implicit) {
    const system = new FlowLinearisation(scheme, geometry, implicit.ordering);
    const integrator = new NewtonKrylov(scheme, system);
    return { integrator, parts: [system, integrator.continuation, integrator.freeze], coarseCells: [] };
  }
  const finest = new RungeKutta(scheme, stages, safe);
  if (!multigrid) return { integrator: finest, parts: [], coarseCells: [] };
  const levels = buildCoarseLevels(scheme, geometry, multigrid);
  const coarseCells = levels.map((level) => level.scheme.place.mesh.totalCells);
  return { integrator: new MultigridCycle(finest, levels, stages), parts: [], coarseCells };
}
