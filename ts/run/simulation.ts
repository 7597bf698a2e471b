/** Builds a rank's simulation from the run's cases, finding every fault that it can before any file is touched. */
import type { Stateful } from '../discretisation/stateful.js';
import type { Solution } from '../fv/flowReader.js';
import { CflSchedule } from '../marching/cfl.js';
import { putBack } from '../mesh/shelf.js';
import { caseFiles } from '../output/caseFiles.js';
import { Checkpointer, completeCheckpoints } from '../output/checkpointer.js';
import type { StageTime } from '../output/logLines.js';
import type { Clock } from '../output/observer.js';
import { onFirstRank } from '../parallel/communicator.js';
import { nodeSignature } from '../parallel/meshSignatures.js';
import { problemsOf } from '../support/errors.js';
import { releaseGarbage } from '../support/memory.js';
import { brief } from '../support/vector.js';
import { type Sound, startSound } from './acoustics/startSound.js';
import { agreeOnStart } from './commonStart.js';
import { Coupling } from './coupling.js';
import { describeCase } from './describeCase.js';
import { startAfresh } from './initialState.js';
import { loadMeshes } from './loadMesh.js';
import { addPictures, addReports, type Member, type ReportedMesh, startFarFields } from './member.js';
import { locateMonitors } from './monitorCells.js';
import { Movement } from './movement.js';
import { findColumnFaults, findUnwritable, tryTransforms } from './preflight.js';
import type { RankContext, RankStart } from './rankContext.js';
import { findRestart, loadSolution, type Restart } from './restart.js';
import { buildSolver, type Solver } from './solver.js';
import { stopwatch } from './stopwatch.js';
import { storedParts } from './storedPolynomials.js';

export interface Simulation extends Pick<Solver, 'joined' | 'integrator'> {
  /** The first one's case sets how they all march. */
  readonly members: readonly Member[];
  /** The first one's. */
  readonly context: RankContext;
  readonly movement: Movement;
  readonly coupling: Coupling;
  /** What those two take, with the residuals that a new shape needs. */
  readonly motionTime: StageTime;
  readonly cfl: CflSchedule;
  readonly start: Clock;
  readonly checkpointer: Checkpointer;
}

export async function buildSimulation(starts: readonly RankStart[]): Promise<Simulation> {
  const meshes = await loadMeshes(starts);
  const [{ context, settings: lead }] = meshes;
  const { link, communicator, directory, ranks } = context;
  const tidy = (): void =>
    releaseGarbage(meshes.map(({ mesh }) => mesh).reduce((a, b) => (b.cellCount > a.cellCount ? b : a)));
  tidy();

  const files = meshes.map(({ settings }) => caseFiles(directory, settings.name, ranks));
  if (meshes.length > 1 && !context.extraction && !context.isRehearsal)
    onFirstRank(communicator, () => (completeCheckpoints(files.map(({ checkpoint }) => checkpoint)), true));
  const restarts = meshes.map((): Restart | undefined => undefined);
  const problems = meshes.flatMap((loaded, k) => problemsOf(() => (restarts[k] = findRestart(files[k], loaded))));
  const { units, start, problems: discord } = agreeOnStart(meshes, restarts);
  if (problems.length === 0) problems.push(...discord);
  const outsets = meshes.map(({ context: own, mesh, settings }, k) => {
    const monitors = locateMonitors(communicator, mesh, settings, units);
    problems.push(...monitors.problems, ...findColumnFaults(settings));
    if (communicator.rank === 0 && !own.extraction)
      problems.push(...tryTransforms(settings, own.link), ...(own.isRehearsal ? [] : findUnwritable(files[k])));
    return { files: files[k], restart: restarts[k], monitorCells: monitors.cells };
  });
  const identities = meshes.map((loaded) => ({
    meshSignature: loaded.signature,
    nodeSignature: nodeSignature(communicator, loaded.mesh),
    deformed: loaded.settings.transforms.length > 0,
    moves: loaded.course !== undefined,
  }));
  const solver = buildSolver(meshes, units, problems);
  const { joined, integrator } = solver;
  tidy();

  const movement = new Movement(solver);
  const solutionOn = (mesh: number): Solution => ({
    get state() {
      return integrator.state[mesh];
    },
    get residual() {
      return integrator.residual[mesh];
    },
  });
  const reported = solver.meshes.map((mesh, k) =>
    addReports(mesh, outsets[k], {
      solution: solutionOn(k),
      start,
      moves: movement.moves,
      roles: movement.assembly?.roles[k],
      owners: movement.assembly?.owners[k],
    }),
  );
  const cfl = new CflSchedule(lead.marching.cfl, (handle, solveCycle, realTimeCycle, attributes) =>
    onFirstRank(communicator, () => link.call(handle, 'ramp', { solveCycle, realTimeCycle, cfl: attributes })),
  );
  const parts = reported.map((mesh, k) => [
    ...mesh.parts,
    ...solver.parts[k],
    cfl,
    mesh.convergence,
    mesh.convergence.windowPart(Boolean(context.resume?.own)),
    mesh.driving,
    mesh.reporter,
  ]);
  const sounds: (Sound | undefined)[] = [];
  for (const [k, mesh] of reported.entries()) {
    for (const note of describeCase(mesh, solver.coarse?.cellsOf(k) ?? []))
      mesh.context.link.tell({ kind: 'note', note });
    sounds[k] = await startSound(mesh, start, parts[k]);
    if (!sounds[k]) await fill(mesh, parts[k]);
    describeAverages(mesh);
  }
  movement.start(start.time);
  movement.assembly?.summarise();
  tidy();

  const farFields = reported.map((mesh) => startFarFields(mesh, start));
  const members = reported.map((mesh, k) => addPictures(mesh, [...(sounds[k]?.observers ?? []), ...farFields[k]]));
  for (const { mesh } of meshes) putBack(mesh);
  const checkpointer = new Checkpointer(
    members.map(({ scene }, k) => ({
      scene,
      path: files[k].checkpoint,
      identity: identities[k],
      parts: storedParts(members[k], [...(sounds[k]?.parts ?? []), ...parts[k], ...farFields[k]]),
    })),
  );
  return {
    members,
    context,
    joined,
    integrator,
    movement,
    coupling: new Coupling(members),
    motionTime: stopwatch(),
    cfl,
    start,
    checkpointer,
  };
}

async function fill(mesh: ReportedMesh, parts: readonly Stateful[]): Promise<void> {
  if (mesh.restart) await loadSolution(mesh, mesh.restart, parts);
  else startAfresh(mesh, mesh.solution.state);
}

function describeAverages({ context, restart, averages }: ReportedMesh): void {
  if (!restart || !averages) return;
  const { span } = averages;
  context.link.note(
    'info',
    span > 0 ? `Averages go on from the checkpoint's, over ${brief(span)} s` : 'Averages start afresh',
  );
}
