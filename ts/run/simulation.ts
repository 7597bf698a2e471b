/** Builds a rank's simulation from a case, finding every fault that it can before any file is touched. */
import { densityOf, Units } from '../config/units.js';
import { zoneIds } from '../config/zones.js';
import type { Stateful } from '../discretisation/stateful.js';
import { FiniteVolume, type FlowState } from '../fv/finiteVolume.js';
import { FlowReader } from '../fv/flowReader.js';
import { uploadGrid } from '../fv/grid.js';
import { CflSchedule } from '../marching/cfl.js';
import { RungeKutta } from '../marching/rungeKutta.js';
import { findMeshFaults } from '../mesh/faults.js';
import { computeGeometry } from '../mesh/geometry.js';
import { type CaseFiles, caseFiles } from '../output/caseFiles.js';
import { Checkpointer } from '../output/checkpointer.js';
import { readCheckpoint } from '../output/checkpointFile.js';
import type { Clock, Scene } from '../output/observer.js';
import { forceColumns, monitorColumns, residualColumns } from '../output/reportColumns.js';
import { Reporter } from '../output/reporter.js';
import { Visualisation } from '../output/visualisation.js';
import { onFirstRank } from '../parallel/communicator.js';
import { Halo } from '../parallel/halo.js';
import { InputError, type Problem, problemsOf } from '../support/errors.js';
import { releaseGarbage } from '../support/memory.js';
import { describeCase } from './describeCase.js';
import { poseProblem } from './flowProblem.js';
import { initialPrimitives } from './initialState.js';
import { chooseOrigin, type LoadedMesh, loadMesh } from './loadMesh.js';
import { findColumnClashes, findUnwritable, refuseTogether, tryTransforms } from './preflight.js';
import type { RankContext } from './rankContext.js';
import { beginning, findRestart, type Restart } from './restart.js';
import { distancesToPatches, locateMonitors, wallPatches } from './survey.js';

export interface Simulation {
  readonly context: RankContext;
  readonly scene: Scene;
  readonly files: CaseFiles;
  readonly scheme: FiniteVolume;
  readonly integrator: RungeKutta<FlowState>;
  readonly cfl: CflSchedule;
  readonly start: Clock;
  readonly reporter: Reporter;
  readonly checkpointer: Checkpointer;
  readonly visualisation: Visualisation;
}

export async function buildSimulation(context: RankContext): Promise<Simulation> {
  const { link, communicator, directory } = context;
  const loaded = await loadMesh(context);
  const { settings, mesh, conditions } = loaded;
  releaseGarbage(mesh);

  const files = caseFiles(directory, settings.name, communicator.size);
  let restart: Restart | undefined;
  const problems = [...problemsOf(() => (restart = findRestart(files, loaded)))];
  const units = settleUnits(context, loaded, restart);
  const monitors = locateMonitors(communicator, mesh, settings, units);
  problems.push(...monitors.problems, ...findColumnClashes(settings));
  if (communicator.rank === 0) problems.push(...tryTransforms(settings, link), ...findUnwritable(files));
  const scheme = discretise(context, loaded, units, problems);
  releaseGarbage(mesh);

  let distances: Float64Array | undefined;
  const wallDistance = (): Float64Array =>
    (distances ??= distancesToPatches(communicator, mesh, wallPatches(settings, conditions), scheme.centres()));
  const { output, report } = settings;
  const shown = [output.volumeVariables, output.surfaceVariables, ...report.monitors.map(({ variables }) => variables)];
  // Later, only the ranks that have something to show would ask for it.
  if (shown.flat().some(({ name }) => name === 'walldistance')) wallDistance();

  const integrator = new RungeKutta(scheme, settings.marching.stages);
  const cfl = new CflSchedule(settings.marching.cfl, (handle, solveCycle, attributes) =>
    onFirstRank(communicator, () => link.call(handle, 'ramp', { solveCycle, realTimeCycle: 0, cfl: attributes })),
  );
  const parts: Stateful[] = [scheme.flow.plan, cfl];
  if (restart) loadSolution(scheme, integrator.state, restart, parts);
  else startAfresh(context, scheme, integrator.state, { settings, units, wallDistance });
  releaseGarbage(mesh);

  const start = restart?.keepsHistory ? restart.header.clock : beginning;
  const flow = new FlowReader(scheme, integrator);
  const scene = {
    settings,
    units,
    mesh,
    flow,
    communicator,
    wallDistance,
    continues: restart?.continues ? start : undefined,
  };
  for (const note of describeCase(context, loaded, scheme.problem, restart)) link.tell({ kind: 'note', note });
  return {
    context,
    scene,
    files,
    scheme,
    integrator,
    cfl,
    start,
    reporter: buildReporter(context, loaded, scene, files, monitors.cells),
    checkpointer: new Checkpointer(scene, files.checkpoint, loaded.signature, parts),
    visualisation: new Visualisation(
      scene,
      files,
      conditions.map(({ type }) => type),
    ),
  };
}

/** Also moves the mesh to the origin chosen. */
function settleUnits({ communicator }: RankContext, { settings, mesh }: LoadedMesh, restart?: Restart): Units {
  const { reference, material } = settings;
  const scales = restart?.header.scales ?? {
    density: densityOf(reference, material),
    pressure: reference.pressure,
    origin: chooseOrigin(communicator, mesh),
  };
  for (let k = 0; k < mesh.nodes.length; k++) mesh.nodes[k] -= scales.origin[k % 3];
  return new Units(scales, material);
}

/** Refuses the mesh's faults along with the `problems` found so far. The host's geometry does not outlive it. */
function discretise(
  context: RankContext,
  loaded: LoadedMesh,
  units: Units,
  problems: readonly Problem[],
): FiniteVolume {
  const { device, communicator, meshPath } = context;
  const { mesh } = loaded;
  const geometry = computeGeometry(mesh);
  const faults = findMeshFaults(mesh, geometry, { file: meshPath, cellIds: mesh.cellIds, origin: units.origin });
  refuseTogether(communicator, [...problems, ...faults]);
  const problem = poseProblem(context, loaded, geometry, units);
  const halo = new Halo(device, communicator, mesh);
  const grid = uploadGrid(device, halo, mesh, geometry, problem.plane);
  return new FiniteVolume({ device, communicator, halo, mesh }, grid, problem);
}

/** A function of its own, so that its arrays are dead by the time that the garbage is released. */
function startAfresh(
  context: RankContext,
  scheme: FiniteVolume,
  state: FlowState,
  { settings, units, wallDistance }: Pick<Scene, 'settings' | 'units' | 'wallDistance'>,
): void {
  const cells = { centres: scheme.centres(), wallDistance, plane: scheme.problem.plane };
  scheme.setPrimitives(state, initialPrimitives(context, settings, units, cells));
}

function loadSolution(scheme: FiniteVolume, state: FlowState, restart: Restart, parts: readonly Stateful[]): void {
  const { device, mesh } = scheme.place;
  device.upload(state, readCheckpoint(restart.path, mesh, state.width, restart.keepsHistory ? parts : []));
  const fault = scheme.findFault(state);
  if (!fault) return;
  throw new InputError({
    file: restart.path,
    message: `the ${fault.variable} stored for cell ${mesh.cellIds[fault.cell]} is not physical`,
    remedy: "Restart from another checkpoint, or set 'restart' to False.",
  });
}

function buildReporter(
  { link }: RankContext,
  { settings, mesh, zones }: LoadedMesh,
  scene: Scene,
  files: CaseFiles,
  monitorCells: Int32Array,
): Reporter {
  const forces = settings.report.forces.map((force) => {
    const ids = zoneIds(force.zones, zones);
    const patches = mesh.patches.filter(({ zone }) => ids.includes(zone));
    return forceColumns(scene, force, patches, link);
  });
  const groups = [residualColumns(scene), ...forces, monitorColumns(scene, settings.report.monitors, monitorCells)];
  return new Reporter(scene, files, groups, (row) => link.tell({ kind: 'row', row }));
}
