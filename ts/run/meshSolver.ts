/** Puts the scheme of each of a run's meshes on the device. All of it is collective. */
import { AcousticScheme } from '../acoustics/acousticScheme.js';
import { checkAltitudes } from '../conditions/altitudes.js';
import { poseGravity } from '../conditions/atmosphere.js';
import { Boundaries } from '../conditions/boundaries.js';
import type { EddyLevels } from '../conditions/eddyLevels.js';
import { FieldFiles, findFileFaults } from '../conditions/fieldFiles.js';
import type { Site } from '../conditions/site.js';
import { Stirrer } from '../conditions/stirrer.js';
import { WallSurvey } from '../conditions/wallSurvey.js';
import type { Case } from '../config/case.js';
import type { Units } from '../config/units.js';
import { lineOf } from '../config/schema/context.js';
import { shownVariables } from '../config/shownVariables.js';
import { slips } from '../config/zones.js';
import { Galerkin } from '../dg/galerkin.js';
import { Storage } from '../dg/storage.js';
import type { Stateful } from '../discretisation/stateful.js';
import { Averages } from '../fv/averages.js';
import { FiniteVolume, type FlowState } from '../fv/finiteVolume.js';
import { type DeviceGrid, uploadGrid } from '../fv/grid.js';
import type { Place } from '../fv/place.js';
import { findPlane } from '../fv/plane.js';
import type { FlowProblem, Plane, WallProximity, ZoneProblem } from '../fv/problem.js';
import { DualTime } from '../marching/dualTime.js';
import { findMeshFaults } from '../mesh/faults.js';
import { computeGeometry, type Geometry } from '../mesh/geometry.js';
import type { MidPlane } from '../mesh/midPlane.js';
import { shelve } from '../mesh/shelf.js';
import { refuseFixtures } from '../motion/limits.js';
import { MeshMotion } from '../motion/meshMotion.js';
import { extent } from '../parallel/extent.js';
import { Halo } from '../parallel/halo.js';
import type { Problem } from '../support/errors.js';
import { bulk, releaseGarbage } from '../support/memory.js';
import { Discs } from '../zones/discs/discs.js';
import { type Spread, spreadDiscs } from '../zones/discs/spread.js';
import { discsOf, isDisc } from '../zones/discs/zone.js';
import { Frames } from '../zones/frames.js';
import { chooseMembers } from '../zones/members.js';
import { gatherTerms } from '../zones/terms.js';
import { poseProblem, type RunTraits, typicalSpeedOf } from './flowProblem.js';
import { type Nodal, raiseOrder } from './highOrderMesh.js';
import type { LoadedMesh } from './loadMesh.js';
import { warnOfMillimetres } from './meshUnits.js';
import { refuseTogether } from './preflight.js';

/** A smaller mesh takes less memory than Node does. */
const leastShelvedCells = 250_000;

/** A mesh, measured. */
interface Survey {
  readonly loaded: LoadedMesh;
  readonly site: Site;
  readonly geometry: Geometry;
  /** If it is one cell thick. */
  readonly plane?: Plane & MidPlane;
}

/** With its conditions and zones. */
export interface PosedMesh extends Survey {
  readonly place: Place;
  readonly boundaries: Boundaries;
  readonly frames?: Frames;
  readonly zones?: ZoneProblem;
  readonly spread?: Spread;
  /** How many each fluid zone has. */
  readonly zoneCells: readonly number[];
  /** For each owned cell; empty if nothing needs it. It is changed in place as meshes move. */
  readonly wallDistance: Float64Array;
  /** Present above order 0. The geometry, place, boundaries and zones are then its subcells'. */
  readonly nodal?: Nodal;
}

export interface MeshSolver extends Omit<PosedMesh, 'geometry' | 'zones' | 'spread' | 'place' | 'nodal'> {
  readonly scheme: FiniteVolume;
  /** For each row of the scheme's states. */
  readonly rowDistance: Float64Array;
  /** Present where those rows are nodes. */
  readonly storage?: Storage;
  readonly eddies?: EddyLevels;
  readonly stirrers: readonly Stirrer[];
  readonly discs?: Discs;
  readonly dualTime?: DualTime<FlowState>;
  readonly averages?: Averages;
  readonly motion?: MeshMotion;
  /** What the checkpoint must hold of them. */
  readonly parts: readonly Stateful[];
}

/** On the device, but without its scheme. */
interface UploadedMesh extends Omit<PosedMesh, 'geometry' | 'zones'>, Pick<MeshSolver, 'eddies' | 'stirrers'> {
  readonly problem: FlowProblem;
  readonly walls: WallProximity;
  /** Absent if it is `nodal`. */
  readonly grid?: DeviceGrid;
}

/**
 * Refuses the meshes' faults along with the `problems` found so far. The geometries are large, so they are given only
 * to the set-up of implicit steps and multigrid, and are otherwise gone before the schemes' fields take their memory.
 */
export function buildMeshSolvers(
  meshes: readonly LoadedMesh[],
  units: Units,
  problems: readonly Problem[],
): { solvers: MeshSolver[]; geometries: Geometry[] } {
  const { uploaded, geometries } = uploadMeshes(meshes, units, problems);
  for (const { mesh } of meshes) releaseGarbage(mesh);
  return { solvers: uploaded.map(addScheme), geometries };
}

function uploadMeshes(
  meshes: readonly LoadedMesh[],
  units: Units,
  problems: readonly Problem[],
): { uploaded: UploadedMesh[]; geometries: Geometry[] } {
  const surveys = meshes.map((loaded) => survey(loaded, units));
  const faults = surveys.flatMap(({ loaded: { context, mesh, settings }, site, geometry }) => [
    ...findFileFaults(settings, site.files),
    ...findMeshFaults(mesh, geometry, { file: context.meshPath, cellIds: mesh.cellIds, origin: units.origin }),
  ]);
  refuseTogether(meshes[0].context.communicator, [...problems, ...faults]);
  const walls = surveys.map(({ site }) => site.walls);
  for (const own of walls) own.others = walls.filter((other) => other !== own);

  const posed = surveys.map(pose);
  const traits = {
    typicalSpeed: Math.max(...posed.map(({ site, boundaries }) => typicalSpeedOf(site, boundaries))),
    isOverset: meshes.length > 1 || meshes[0].conditions.some(({ type }) => type === 'overset'),
  };
  for (const { loaded, nodal } of posed) {
    if (loaded.mesh.cellCount < leastShelvedCells || loaded.course || nodal || traits.isOverset) continue;
    shelve(loaded.mesh);
    releaseGarbage(loaded.mesh);
  }
  const { implicit, multigrid } = meshes[0].settings.marching;
  return {
    uploaded: posed.map((mesh) => upload(mesh, traits)),
    geometries: (implicit ?? multigrid) ? posed.map(({ geometry }) => geometry) : [],
  };
}

function survey(loaded: LoadedMesh, units: Units): Survey {
  const { context, mesh, settings, conditions, course } = loaded;
  const { communicator, link, directory } = context;
  const geometry = computeGeometry(mesh);
  const flat = findPlane(communicator, mesh, geometry, conditions.map(slips));
  const plane = flat && { ...flat, offset: extent(communicator, mesh.nodes, flat.normal).reduce((a, b) => a + b) / 2 };
  const site: Site = {
    settings: course
      ? { ...settings, fluidZones: settings.fluidZones.map((zone) => course.path.asFrame(zone)) }
      : settings,
    mesh,
    conditions,
    units,
    communicator,
    functions: link,
    files: new FieldFiles(settings, directory),
    walls: new WallSurvey(communicator, loaded, units.origin, plane),
    moves: course !== undefined,
    gravity: poseGravity(settings, conditions, units),
    note: link.note.bind(link),
  };
  warnOfMillimetres(site, plane);
  return { loaded, site, geometry, plane };
}

function pose(surveyed: Survey): PosedMesh {
  const { loaded, site, geometry: shapes } = surveyed;
  const [{ device, communicator }, { mesh, settings, moves }] = [loaded.context, site];
  checkAltitudes(site);
  const wallDistance = needsWallDistance(settings) ? site.walls.distances(shapes.cellCentre) : new Float64Array();
  const place = { device, communicator, halo: new Halo(device, communicator, mesh), mesh };

  const members = settings.fluidZones.flatMap((zone) =>
    isDisc(zone) ? [] : chooseMembers(site, zone, shapes.cellCentre, wallDistance),
  );
  const frames = Frames.among(site, place, members);
  const spread = settings.fluidZones.some(isDisc) ? spreadDiscs(site, discsOf(settings), shapes, frames) : undefined;
  const { faceSweep, cellSweep } = frames?.sweep(shapes) ?? {};
  const readsVelocity =
    moves || settings.equations.turbulence?.transition || shownVariables(settings).includes('cell_velocity');
  const atRest = (length: number): Float64Array | undefined => (moves ? bulk(Float64Array, length) : undefined);
  const geometry = {
    ...shapes,
    faceSweep: faceSweep ?? atRest(mesh.faceCount),
    cellVelocity: readsVelocity && frames ? frames.velocities(shapes.cellCentre) : atRest(3 * mesh.cellCount),
  };
  const zones =
    members.length > 0 ? gatherTerms(site, members, { ...shapes, wallDistance, cellSweep }, frames) : undefined;
  const boundaries = new Boundaries(site, geometry, frames);
  if (loaded.course) refuseFixtures(site, boundaries, loaded.course.path);
  const counted = [...members, ...(spread?.discs ?? []).map(({ zone, totalCells }) => ({ ...zone, totalCells }))];
  const zoneCells = settings.fluidZones.map(({ key }) => counted.find((zone) => zone.key === key)!.totalCells);
  const posed = { ...surveyed, geometry, place, boundaries, frames, zones, spread, zoneCells, wallDistance };
  const { highOrder } = settings.equations;
  return highOrder ? raiseOrder(posed, members, highOrder) : posed;
}

function upload({ geometry, zones, ...posed }: PosedMesh, traits: RunTraits): UploadedMesh {
  const { boundaries, plane, place, nodal } = posed;
  const [{ site, wallDistance }, { device }] = [nodal ?? posed, place];
  const { problem, eddies } = poseProblem(site, device, { boundaries, zones, plane }, traits);
  const grains = boundaries.roughness();
  const grainOn = (face: number): number => grains!(nodal?.subcells.firstPoint[face] ?? face);
  const walls = {
    distance: wallDistance,
    roughness: grains && eddies && site.walls.nearestValues(geometry.cellCentre, grainOn),
  };
  const stirrers = boundaries.entries.flatMap((entry) => {
    const { condition } = entry;
    return condition.type === 'farfield' && condition.stirring
      ? new Stirrer(site, device, entry, condition.stirring, geometry, problem.plane)
      : [];
  });
  const grid = nodal ? undefined : uploadGrid(place, geometry, problem);
  return { ...posed, problem, eddies, walls, stirrers, grid };
}

function addScheme({ problem, walls, grid, spread, place, nodal, ...posed }: UploadedMesh): MeshSolver {
  const [{ loaded, boundaries, stirrers }, { site, wallDistance }] = [posed, nodal ?? posed];
  const [{ communicator }, { settings }] = [place, site];
  const scheme = nodal
    ? new (settings.equations.acoustics ? AcousticScheme : Galerkin)(
        place,
        nodal.subcells,
        nodal.shapes,
        problem,
        walls,
      )
    : new FiniteVolume(place, grid!, problem, walls);
  const storage =
    nodal &&
    new Storage(
      communicator,
      nodal.subcells,
      settings.equations.highOrder!,
      Boolean(settings.equations.acoustics),
      problem.gravity?.atmosphere,
    );
  const discs = spread && new Discs(site, scheme, spread);
  const { stepping } = settings.marching;
  const dualTime = stepping.kind === 'dual' ? new DualTime(scheme, stepping.order) : undefined;
  const { averagesFrom } = settings.output;
  const averages = averagesFrom === undefined ? undefined : new Averages(scheme, averagesFrom);
  const motion = loaded.course && new MeshMotion(site, boundaries, scheme, loaded.course);
  const parts = [
    scheme.flow.plan,
    ...stirrers,
    ...(discs?.parts ?? []),
    dualTime,
    averages,
    ...(loaded.course?.structures ?? []),
    motion,
  ].filter((part) => part !== undefined);
  return {
    ...posed,
    scheme,
    rowDistance: wallDistance,
    storage,
    discs,
    dualTime,
    averages,
    motion,
    parts,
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
