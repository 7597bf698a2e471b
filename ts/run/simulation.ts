/** Builds a rank's simulation from a case, finding every fault that it can before any file is touched. */
import { densityOf, Units } from '../config/units.js';
import { zoneIds } from '../config/zones.js';
import { FlowReader } from '../fv/flowReader.js';
import { CflSchedule } from '../marching/cfl.js';
import { type CaseFiles, caseFiles } from '../output/caseFiles.js';
import { Checkpointer } from '../output/checkpointer.js';
import { ConvergenceWatch } from '../output/convergence.js';
import type { Clock, Scene } from '../output/observer.js';
import { forceColumns, monitorColumns, residualColumns } from '../output/reportColumns.js';
import { Reporter } from '../output/reporter.js';
import { Visualisation } from '../output/visualisation.js';
import { onFirstRank } from '../parallel/communicator.js';
import { problemsOf } from '../support/errors.js';
import { releaseGarbage } from '../support/memory.js';
import { describeCase } from './describeCase.js';
import { initialPrimitives } from './initialState.js';
import { chooseOrigin, type LoadedMesh, loadMesh, moveOrigin } from './loadMesh.js';
import { findColumnFaults, findUnwritable, tryTransforms } from './preflight.js';
import type { RankContext, RankStart } from './rankContext.js';
import { beginning, findRestart, loadSolution, type Restart } from './restart.js';
import { buildSolver, type Solver } from './solver.js';
import { locateMonitors } from './survey.js';

export interface Simulation extends Solver {
  readonly context: RankContext;
  readonly scene: Scene;
  readonly files: CaseFiles;
  readonly cfl: CflSchedule;
  readonly start: Clock;
  readonly reporter: Reporter;
  readonly convergence: ConvergenceWatch;
  readonly checkpointer: Checkpointer;
  readonly visualisation: Visualisation;
}

export async function buildSimulation(rank: RankStart): Promise<Simulation> {
  const { link, communicator, directory } = rank;
  const loaded = await loadMesh(rank);
  const { settings, device, mesh, conditions } = loaded;
  const context = { ...rank, device };
  releaseGarbage(mesh);

  const files = caseFiles(directory, settings.name, context.ranks);
  let restart: Restart | undefined;
  const problems = [...problemsOf(() => (restart = findRestart(context, files, loaded)))];
  const units = settleUnits(context, loaded, restart);
  const monitors = locateMonitors(communicator, mesh, settings, units);
  problems.push(...monitors.problems, ...findColumnFaults(settings));
  if (communicator.rank === 0) problems.push(...tryTransforms(settings, link), ...findUnwritable(files));
  const solver = buildSolver(context, loaded, units, problems);
  const { scheme, integrator, wallDistance } = solver;
  releaseGarbage(mesh);

  const start = restart?.start ?? beginning;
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
  const reporter = buildReporter(context, loaded, scene, files, monitors.cells);
  const convergence = new ConvergenceWatch(scene, reporter);
  const cfl = new CflSchedule(settings.marching.cfl, (handle, solveCycle, attributes) =>
    onFirstRank(communicator, () => link.call(handle, 'ramp', { solveCycle, realTimeCycle: 0, cfl: attributes })),
  );
  const parts = [...solver.parts, cfl, convergence];
  for (const note of describeCase(context, loaded, solver, restart)) link.tell({ kind: 'note', note });
  if (restart) await loadSolution(context, scene, scheme, integrator.state, { restart, parts });
  else startAfresh(context, solver, scene);
  releaseGarbage(mesh);

  return {
    ...solver,
    context,
    scene,
    files,
    cfl,
    start,
    reporter,
    convergence,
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
  const scales = restart?.scales ?? {
    density: densityOf(reference, material),
    pressure: reference.pressure,
    origin: chooseOrigin(communicator, mesh),
  };
  moveOrigin(mesh, scales.origin);
  return new Units(scales, material);
}

/** A function of its own, so that its arrays are dead by the time that the garbage is released. */
function startAfresh(
  context: RankContext,
  { scheme, integrator, wallDistance }: Solver,
  { settings, units }: Scene,
): void {
  const cells = { centres: scheme.centres(), wallDistance, plane: scheme.problem.plane };
  scheme.setPrimitives(integrator.state, initialPrimitives(context, settings, units, cells));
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
