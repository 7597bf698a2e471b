/** One mesh and case of a run, with all that reports on it. */
import type { ZoneReference } from '../config/case.js';
import { zoneIds } from '../config/zones.js';
import { NodalScheme } from '../dg/nodalScheme.js';
import { Polynomials } from '../dg/pictures/polynomials.js';
import { FlowReader, type Solution } from '../fv/flowReader.js';
import { facesOf, type Patch } from '../mesh/localMesh.js';
import { FarField } from '../output/acoustics/farField/farField.js';
import { VortexRecorder } from '../output/acoustics/vortexRecorder.js';
import { type CaseFiles, vortexFolder } from '../output/caseFiles.js';
import { restoreParts } from '../output/checkpointFile.js';
import { ConvergenceWatch } from '../output/convergence.js';
import { DuctWatch } from '../output/ductWatch.js';
import type { Clock, Observer, Scene } from '../output/observer.js';
import { FarmView } from '../output/page/farmView.js';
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
import { WallWatch } from '../output/wallWatch.js';
import { throwIfAny } from '../support/errors.js';
import { DiscWatch } from './discWatch.js';
import { Driving } from './driving.js';
import type { MeshSolver } from './meshSolver.js';
import { monitorPositions, monitorsOutside } from './monitorCells.js';
import { findColumnFaults } from './preflight.js';
import type { RankContext } from './rankContext.js';
import type { Restart } from './restart.js';

/** What is settled for each case before its solver is built. */
export interface Outset {
  readonly files: CaseFiles;
  readonly restart?: Restart;
  readonly monitorCells: Int32Array;
}

export interface ReportedMesh extends MeshSolver, Outset {
  readonly context: RankContext;
  readonly solution: Solution;
  readonly scene: Scene;
  readonly reporter: Reporter;
  readonly convergence: ConvergenceWatch;
  readonly driving: Driving;
  readonly discWatch?: DiscWatch;
}

export interface Member extends ReportedMesh {
  readonly ductWatch: DuctWatch;
  readonly wallWatch: WallWatch;
  readonly visualisation: Visualisation;
  readonly photographer: Photographer;
  readonly walls: readonly Patch[];
  /** Those that record sound, or its sources. */
  readonly recorders: readonly Observer[];
}

export const paintersOf = ({ visualisation, photographer }: Member): Observer[] => [visualisation, photographer];

export function addReports(
  solver: MeshSolver,
  outset: Outset,
  { solution, start, ...motion }: { solution: Solution; start: Clock } & Pick<Scene, 'moves' | 'roles' | 'owners'>,
): ReportedMesh {
  const { loaded, site, scheme, wallDistance, averages, boundaries } = solver;
  const [{ context, settings, mesh }, { units, communicator }] = [loaded, site];
  const polynomials =
    scheme instanceof NodalScheme
      ? new Polynomials(scheme, solution, solver.rowDistance, averages?.statistics)
      : undefined;
  const scene = {
    settings,
    time: start.time,
    units,
    mesh,
    flow: polynomials?.means ?? new FlowReader(scheme, solution, averages?.statistics),
    polynomials,
    communicator,
    ...motion,
    wallDistance,
    distancesToWalls: (points: Float64Array) => site.walls.distances(points),
    continues: outset.restart?.continues ? start : undefined,
  };
  const driving = new Driving(context, settings, boundaries);
  const discWatch = solver.discs && new DiscWatch(scene, solver.discs, solution, site.note);
  const groups = [...reportColumns(solver, scene, outset.monitorCells), ...(discWatch ? [discWatch] : []), driving];
  const reporter = new Reporter(scene, outset.files, groups, (row) => context.link.tell({ kind: 'row', row }));
  driving.reporter = reporter;
  const convergence = new ConvergenceWatch(scene, reporter);
  return { ...solver, ...outset, context, solution, scene, reporter, convergence, driving, discWatch };
}

/** Collective, once an acoustic run has its mean flow. */
export function startFarFields({ scene, site, files, loaded, restart }: ReportedMesh, start: Clock): FarField[] {
  const run = { scene, site, files, zones: loaded.zones, start };
  const farFields = scene.settings.report.soundSurfaces.map((surface) => new FarField(run, surface));
  if (restart?.keepsHistory && farFields.length > 0)
    restoreParts(restart.path, scene.communicator, scene.mesh, farFields);
  return farFields;
}

/** Once the mesh is where the run starts, and is connected. */
export function addPictures(reported: ReportedMesh, listeners: readonly Observer[] = []): Member {
  const { context, scene, site, files, boundaries, discs } = reported;
  const [{ link, meshPath }, { mesh, conditions, note }] = [context, site];
  const walls = mesh.patches.filter((_, patch) => conditions[patch].type === 'wall');
  const { name, output } = scene.settings;
  const vortices = output.vortices && new VortexRecorder(scene, vortexFolder(context.directory, name), output.vortices);
  return {
    ...reported,
    recorders: [...listeners, ...(vortices ? [vortices] : [])],
    ductWatch: new DuctWatch(scene, boundaries, note),
    wallWatch: new WallWatch(scene, conditions, note),
    visualisation: new Visualisation(scene, {
      files,
      meshPath,
      types: conditions.map(({ type }) => type),
      surfaces: scene.settings.output.probes.map((probe) => site.files.surface(probe)),
      note,
      runScripts: (step) => link.ask('scripts', step),
    }),
    photographer: new Photographer(
      scene,
      walls,
      note,
      (picture) => link.tell({ kind: 'picture', picture }),
      discs && new FarmView(site, discs.rotors),
    ),
    walls,
  };
}

function reportColumns({ loaded, frames, motion }: MeshSolver, scene: Scene, monitorCells: Int32Array): ColumnGroup[] {
  const { context, settings, mesh, zones } = loaded;
  const { forces, monitors, massFlows } = settings.report;
  const patchesOf = (report: { readonly zones: readonly ZoneReference[] }): Patch[] => {
    const ids = zoneIds(report.zones, zones);
    return mesh.patches.filter(({ zone }) => ids.includes(zone));
  };
  const spins = forces.map((force) => {
    const touched = frames?.beside(facesOf(patchesOf(force))) ?? [];
    return touched.find(({ rotates }) => rotates)?.spin;
  });
  const structures = loaded.course?.structures ?? [];
  throwIfAny(
    findColumnFaults(
      settings,
      (force) => spins[forces.indexOf(force)] !== undefined,
      structures.flatMap(({ columns }) => columns),
    ),
  );
  const spots = scene.polynomials?.at(monitorPositions(settings, scene.units));
  if (spots) throwIfAny(monitorsOutside(settings, spots.inside));
  return [
    residualColumns(scene),
    ...forces.map((force, k) =>
      forceColumns(scene, force, patchesOf(force), context.link, {
        spin: spins[k],
        pivot: motion && (() => motion.carry(force.referencePoint, zoneIds(force.zones, zones))),
      }),
    ),
    monitorColumns(scene, monitors, spots?.cells ?? monitorCells, spots?.selection),
    ...massFlows.map((flow) => massFlowColumns(scene, flow, patchesOf(flow))),
    ...structures.map((structure) => ({
      columns: structure.columns.map((name) => ({ name, logged: true })),
      values: () => structure.values(),
    })),
  ];
}
