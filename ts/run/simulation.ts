/** Builds a rank's simulation from a case, finding every fault that it can before any file is touched. */
import type { ZoneReference } from '../config/case.js';
import { densityOf, Units } from '../config/units.js';
import { zoneIds } from '../config/zones.js';
import { FlowReader } from '../fv/flowReader.js';
import { CflSchedule } from '../marching/cfl.js';
import { facesOf, type Patch } from '../mesh/localMesh.js';
import { type CaseFiles, caseFiles } from '../output/caseFiles.js';
import { Checkpointer } from '../output/checkpointer.js';
import { ConvergenceWatch } from '../output/convergence.js';
import { DuctWatch } from '../output/ductWatch.js';
import type { Clock, Scene } from '../output/observer.js';
import { Photographer } from '../output/page/photographer.js';
import {
  type ColumnGroup,
  forceColumns,
  massFlowColumns,
  monitorColumns,
  residualColumns,
} from '../output/reportColumns.js';
import { Reporter } from '../output/reporter.js';
import { Visualisation } from '../output/visualisation.js';
import { onFirstRank } from '../parallel/communicator.js';
import { problemsOf, throwIfAny } from '../support/errors.js';
import { releaseGarbage } from '../support/memory.js';
import { brief } from '../support/vector.js';
import { describeCase } from './describeCase.js';
import { Driving } from './driving.js';
import { startAfresh } from './initialState.js';
import { chooseOrigin, type LoadedMesh, loadMesh, moveOrigin } from './loadMesh.js';
import { locateMonitors } from './monitorCells.js';
import { findColumnFaults, findUnwritable, tryTransforms } from './preflight.js';
import type { RankContext, RankStart } from './rankContext.js';
import { beginning, findRestart, loadSolution, type Restart } from './restart.js';
import { buildSolver, type Solver } from './solver.js';

export interface Simulation extends Solver {
  readonly context: RankContext;
  readonly scene: Scene;
  readonly files: CaseFiles;
  readonly cfl: CflSchedule;
  readonly start: Clock;
  readonly reporter: Reporter;
  readonly convergence: ConvergenceWatch;
  readonly driving: Driving;
  readonly ductWatch: DuctWatch;
  readonly checkpointer: Checkpointer;
  readonly visualisation: Visualisation;
  readonly photographer: Photographer;
  readonly walls: readonly Patch[];
  readonly zones: LoadedMesh['zones'];
  readonly restart?: Restart;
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
  if (communicator.rank === 0 && !context.extraction)
    problems.push(...tryTransforms(settings, link), ...findUnwritable(files));
  const solver = buildSolver(context, loaded, units, problems);
  const { scheme, integrator, wallDistance } = solver;
  releaseGarbage(mesh);

  const start = restart?.start ?? beginning;
  const flow = new FlowReader(scheme, integrator, solver.averages?.statistics);
  const scene = {
    settings,
    time: start.time,
    units,
    mesh,
    flow,
    communicator,
    wallDistance,
    distancesToWalls: (points: Float64Array) => solver.site.walls.distances(points),
    continues: restart?.continues ? start : undefined,
  };
  const driving = new Driving(context, settings, solver.boundaries);
  const groups = [...reportColumns(context, loaded, solver, scene, monitors.cells), driving];
  const reporter = (driving.reporter = new Reporter(scene, files, groups, (row) => link.tell({ kind: 'row', row })));
  const convergence = new ConvergenceWatch(scene, reporter);
  const cfl = new CflSchedule(settings.marching.cfl, (handle, solveCycle, realTimeCycle, attributes) =>
    onFirstRank(communicator, () => link.call(handle, 'ramp', { solveCycle, realTimeCycle, cfl: attributes })),
  );
  const parts = [...solver.parts, cfl, convergence, driving];
  for (const note of describeCase(context, loaded, solver, restart)) link.tell({ kind: 'note', note });
  if (restart) await loadSolution(context, scene, scheme, integrator.state, { restart, parts });
  else startAfresh(solver);
  const span = restart && solver.averages?.span;
  if (span !== undefined)
    link.note(
      'info',
      span > 0 ? `Averages go on from the checkpoint's, over ${brief(span)} s` : 'Averages start afresh',
    );
  releaseGarbage(mesh);

  const walls = mesh.patches.filter((_, patch) => conditions[patch].type === 'wall');
  return {
    ...solver,
    context,
    scene,
    files,
    cfl,
    start,
    reporter,
    convergence,
    driving,
    ductWatch: new DuctWatch(scene, solver.boundaries, solver.site.note),
    checkpointer: new Checkpointer(scene, files.checkpoint, loaded.signature, parts),
    visualisation: new Visualisation(scene, {
      files,
      meshPath: context.meshPath,
      types: conditions.map(({ type }) => type),
      surfaces: settings.output.probes.map((probe) => solver.site.files.surface(probe)),
      note: solver.site.note,
      runScripts: (step) => link.ask('scripts', step),
    }),
    photographer: new Photographer(scene, walls, solver.site.note, (picture) =>
      link.tell({ kind: 'picture', picture }),
    ),
    walls,
    zones: loaded.zones,
    restart,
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

function reportColumns(
  { link }: RankContext,
  { settings, mesh, zones }: LoadedMesh,
  { frames }: Solver,
  scene: Scene,
  monitorCells: Int32Array,
): ColumnGroup[] {
  const { forces, monitors, massFlows } = settings.report;
  const patchesOf = (report: { readonly zones: readonly ZoneReference[] }): Patch[] => {
    const ids = zoneIds(report.zones, zones);
    return mesh.patches.filter(({ zone }) => ids.includes(zone));
  };
  const spins = forces.map((force) => {
    const touched = frames?.beside(facesOf(patchesOf(force))) ?? [];
    return touched.find(({ rotates }) => rotates)?.spin;
  });
  throwIfAny(findColumnFaults(settings, (force) => spins[forces.indexOf(force)] !== undefined));
  return [
    residualColumns(scene),
    ...forces.map((force, k) => forceColumns(scene, force, patchesOf(force), link, spins[k])),
    monitorColumns(scene, monitors, monitorCells),
    ...massFlows.map((flow) => massFlowColumns(scene, flow, patchesOf(flow))),
  ];
}
