/** Puts the discretisation and its integrator on the device. The host's geometry does not outlive this. */
import { checkAltitudes } from '../conditions/altitudes.js';
import { poseGravity } from '../conditions/atmosphere.js';
import { Boundaries } from '../conditions/boundaries.js';
import type { EddyLevels } from '../conditions/eddyLevels.js';
import { FieldFiles, findFileFaults } from '../conditions/fieldFiles.js';
import type { Site } from '../conditions/site.js';
import { Stirrer } from '../conditions/stirrer.js';
import { WallSurvey } from '../conditions/wallSurvey.js';
import type { Case } from '../config/case.js';
import { lineOf } from '../config/schema/context.js';
import type { Units } from '../config/units.js';
import type { Stateful } from '../discretisation/stateful.js';
import { Averages } from '../fv/averages.js';
import { buildCoarseLevels } from '../fv/coarseLevels.js';
import { FiniteVolume, type FlowState } from '../fv/finiteVolume.js';
import { FlowLinearisation } from '../fv/flowLinearisation.js';
import { uploadGrid } from '../fv/grid.js';
import { DualTime } from '../marching/dualTime.js';
import type { Integrator } from '../marching/integrator.js';
import { MultigridCycle } from '../marching/multigrid.js';
import { NewtonKrylov } from '../marching/newtonKrylov.js';
import { RungeKutta } from '../marching/rungeKutta.js';
import { findMeshFaults } from '../mesh/faults.js';
import { computeGeometry, type Geometry } from '../mesh/geometry.js';
import { Halo } from '../parallel/halo.js';
import type { Problem } from '../support/errors.js';
import { Frames } from '../zones/frames.js';
import { chooseMembers } from '../zones/members.js';
import { gatherTerms } from '../zones/terms.js';
import { poseProblem, shownVariables } from './flowProblem.js';
import type { LoadedMesh } from './loadMesh.js';
import { refuseTogether } from './preflight.js';
import type { RankContext } from './rankContext.js';

export interface Solver {
  readonly scheme: FiniteVolume;
  readonly integrator: Integrator<FlowState>;
  readonly site: Site;
  readonly boundaries: Boundaries;
  readonly frames?: Frames;
  readonly eddies?: EddyLevels;
  readonly stirrers: readonly Stirrer[];
  readonly dualTime?: DualTime<FlowState>;
  readonly averages?: Averages;
  /** How many each fluid zone has. */
  readonly zoneCells: readonly number[];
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
  const { device, communicator, meshPath, link, directory } = context;
  const { mesh, settings, conditions } = loaded;
  const files = new FieldFiles(settings, directory);
  const shapes = computeGeometry(mesh);
  const faults = findMeshFaults(mesh, shapes, { file: meshPath, cellIds: mesh.cellIds, origin: units.origin });
  refuseTogether(communicator, [...problems, ...findFileFaults(settings, files), ...faults]);
  const walls = new WallSurvey(communicator, loaded, units.origin);
  const gravity = poseGravity(settings, conditions, units);
  const site: Site = {
    settings,
    mesh,
    conditions,
    units,
    communicator,
    functions: link,
    files,
    walls,
    gravity,
    note: link.note.bind(link),
  };
  checkAltitudes(site);
  const wallDistance = needsWallDistance(settings) ? walls.distances(shapes.cellCentre) : new Float64Array();
  const place = { device, communicator, halo: new Halo(device, communicator, mesh), mesh };

  const members = settings.fluidZones.map((zone) => chooseMembers(site, zone, shapes.cellCentre, wallDistance));
  const frames = Frames.among(site, place, members);
  const { faceSweep, cellSweep } = frames?.sweep(shapes) ?? {};
  const geometry = { ...shapes, faceSweep };
  const zones =
    members.length > 0 ? gatherTerms(site, members, { ...shapes, wallDistance, cellSweep }, frames) : undefined;
  const boundaries = new Boundaries(site, geometry, frames);
  const { problem, eddies } = poseProblem(site, device, geometry, boundaries, zones);
  const grains = boundaries.roughness();
  const proximity = {
    distance: wallDistance,
    roughness: grains && eddies && walls.nearestValues(shapes.cellCentre, grains),
    frameVelocity: settings.equations.turbulence?.transition && frames?.velocities(shapes.cellCentre),
  };
  const scheme = new FiniteVolume(place, uploadGrid(device, place.halo, mesh, geometry, problem), problem, proximity);
  const { parts, ...marching } = buildIntegrator(scheme, geometry, settings);
  const stirrers = boundaries.entries.flatMap((entry) => {
    const { condition } = entry;
    return condition.type === 'farfield' && condition.stirring
      ? new Stirrer(site, device, entry, condition.stirring, geometry, problem.plane)
      : [];
  });
  const { stepping } = settings.marching;
  const dualTime = stepping.kind === 'dual' ? new DualTime(scheme, stepping.order) : undefined;
  const { averagesFrom } = settings.output;
  const averages = averagesFrom === undefined ? undefined : new Averages(scheme, averagesFrom);
  const zoneCells = members.map(({ totalCells }) => totalCells);
  return {
    ...marching,
    scheme,
    site,
    boundaries,
    frames,
    eddies,
    zoneCells,
    wallDistance,
    stirrers,
    dualTime,
    averages,
    parts: [scheme.flow.plan, ...parts, ...stirrers, dualTime, averages].filter((part) => part !== undefined),
  };
}

function needsWallDistance(settings: Case): boolean {
  const { equations, initial, restart, fluidZones } = settings;
  const toStart =
    !restart && (initial.func ?? lineOf(initial.condition).some(({ profile }) => profile?.usesWallDistance));
  const hasCanopy = fluidZones.some(({ model }) => model.type === 'canopy');
  return (
    Boolean(equations.turbulence ?? toStart) ||
    hasCanopy ||
    equations.lowDissipation?.sensor === 'fd' ||
    shownVariables(settings).includes('walldistance')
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
