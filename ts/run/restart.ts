/** Which checkpoint a run starts from, whether it suits the mesh, and loading it. */
import { existsSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Case } from '../config/case.js';
import { kindOf } from '../config/eddyVariables.js';
import type { Note } from '../config/findings.js';
import { problemSignature } from '../config/problemSignature.js';
import type { RestartSettings } from '../config/schema/restart.js';
import type { Scales } from '../config/units.js';
import { upTo } from '../device/device.js';
import { adoptEddies } from '../device/generated/kernels.js';
import { Galerkin } from '../dg/galerkin.js';
import type { Stateful } from '../discretisation/stateful.js';
import { type FiniteVolume, type FlowState, flowWidth } from '../fv/finiteVolume.js';
import { Continuation } from '../marching/continuation.js';
import { type CaseFiles, checkpointPath } from '../output/caseFiles.js';
import {
  readCheckpointHeader,
  readSolution,
  restoreParts,
  type StoredHeader,
  type StoredSolution,
} from '../output/checkpointFile.js';
import { ConvergenceWatch } from '../output/convergence.js';
import type { Clock } from '../output/observer.js';
import { column, columnsOf } from '../output/solutionColumns.js';
import { checkpointPredatesReport } from '../output/status.js';
import { onFirstRank } from '../parallel/communicator.js';
import { nodeSignature } from '../parallel/meshSignatures.js';
import { firstColumns } from '../support/columns.js';
import { InputError } from '../support/errors.js';
import { describeMismatch } from './checkpointMesh.js';
import { findDonorMesh } from './interpolation/donor.js';
import { interpolateSolution, type Mapping, mappingOnto } from './interpolation/interpolate.js';
import type { LoadedMesh } from './loadMesh.js';
import type { ReportedMesh } from './member.js';
import type { RankContext } from './rankContext.js';
import { keepInPlane } from './storedFlow.js';
import { readPolynomials } from './storedPolynomials.js';

export interface Restart {
  readonly path: string;
  readonly header: StoredHeader;
  /** Those that the run must keep, if any. */
  readonly scales?: Scales;
  readonly start: Clock;
  /** Whether the parts' state carries on, or only the flow. */
  readonly keepsHistory: boolean;
  /** Whether the report and the series of files carry on too, as they do from the case's own checkpoint. */
  readonly continues: boolean;
  /** Present when the checkpoint is another mesh's. */
  readonly mapping?: Mapping;
  readonly warnings: readonly string[];
}

export const beginning: Clock = { cycle: 0, realTimeStep: 0, time: 0 };

/** Collective. */
export function findRestart(files: CaseFiles, loaded: LoadedMesh): Restart | undefined {
  const { context, settings, mesh, signature } = loaded;
  const { communicator, resume } = context;
  if (!settings.restart) return undefined;
  const { caseName, interpolation, warmStart } = settings.restart;
  const path = checkpointPath(dirname(files.checkpoint), caseName);
  const header = onFirstRank(communicator, () => readHeader(path, settings.restart!));
  const isOwn = path === files.checkpoint;
  const mismatch = describeMismatch(header, mesh.totalCells, signature);
  const sameNodes = header.nodeSignature === nodeSignature(communicator, mesh, header.scales?.origin);
  const resumes = isOwn && Boolean(resume?.own);
  const warnings = [];
  if (context.extraction && (mismatch || (header.nodeSignature !== undefined && !sameNodes))) {
    throw new InputError({
      file: context.meshPath,
      message: "this mesh, after 'scale', is not the one on which the checkpoint was written",
      remedy: "Name the run's own mesh with -p, undo the edit, or run the case again.",
    });
  }

  if (interpolation) {
    // A run that interpolates from a checkpoint of its own name replaces it with one of this mesh.
    const replaced = isOwn && !mismatch && sameNodes;
    const donorPath =
      replaced && resumes
        ? undefined
        : findDonorMesh(context, interpolation.meshName, { file: settings.source, where: 'restart meshname' });
    if (donorPath && (!replaced || resolve(donorPath) === resolve(context.meshPath))) {
      const { realTimeStep } = header.clock;
      const keepsTime =
        !settings.restart.ignoreHistory && settings.marching.stepping.kind !== 'steady' && realTimeStep > 0;
      return {
        path,
        header,
        start: keepsTime ? clockOf(header, settings) : beginning,
        keepsHistory: false,
        continues: false,
        mapping: mappingOnto(loaded, donorPath, interpolation.smoothCycles),
        warnings:
          header.deformed || header.moves
            ? [
                "the checkpoint's mesh had been deformed or moved, and its flow is interpolated from where the mesh file has it.",
              ]
            : [],
      };
    }
    if (!resumes) warnings.push("the checkpoint is already this mesh's, so it is not interpolated again.");
  }

  if (mismatch) {
    throw new InputError({
      file: path,
      message: `this checkpoint is for another mesh, ${mismatch}`,
      remedy: "Run it on its own mesh, or set 'interpolate restart' to True and name that mesh in 'restart meshname'.",
    });
  }
  if (header.nodeSignature !== undefined && !sameNodes && !warmStart) {
    warnings.push(
      "the checkpoint's mesh had the same cells, but its nodes were elsewhere. Each cell keeps its flow; 'interpolate restart' would map it by position.",
    );
  }
  if (header.moves && (!loaded.course || warmStart))
    warnings.push(
      "the checkpoint's mesh had moved, and this one is back at its start. Each cell keeps its flow, which is not turned back.",
    );
  const superseded = isOwn && checkpointPredatesReport(files);
  if (superseded) warnings.push('the last run of this case wrote no checkpoint, so this one is from a run before it.');
  const keepsHistory = resumes || !settings.restart.ignoreHistory;
  return {
    path,
    header,
    scales: warmStart ? undefined : header.scales,
    start: keepsHistory ? clockOf(header, settings) : beginning,
    keepsHistory,
    continues: isOwn && keepsHistory && !superseded,
    warnings,
  };
}

function readHeader(path: string, { interpolation, warmStart }: RestartSettings): StoredHeader {
  if (existsSync(path)) return readCheckpointHeader(path);
  const key = warmStart ? 'startFrom' : interpolation ? 'interpolate restart' : 'restart';
  throw new InputError({
    file: path,
    message: `'${key}' is set, but there is no such checkpoint`,
    remedy: warmStart
      ? 'Name a case that has been run in this folder.'
      : `Set '${key}' to False for a first run, or name the case to start from in 'restart casename'.`,
  });
}

/** zCFD's layout has no time, so its steps are taken to have been as long as this case's. */
function clockOf({ clock: { cycle, realTimeStep, time } }: StoredHeader, { marching: { stepping } }: Case): Clock {
  if (time !== undefined) return { cycle, realTimeStep, time };
  return stepping.kind === 'steady'
    ? { ...beginning, cycle }
    : { cycle, realTimeStep, time: realTimeStep * stepping.timeStep };
}

/** Collective. Fills the mesh's state, and restores the parts. */
export async function loadSolution(
  reported: ReportedMesh,
  restart: Restart,
  parts: readonly Stateful[],
): Promise<void> {
  const [{ context, scene, scheme, storage }, { state }] = [reported, reported.solution];
  const { link, communicator } = context;
  const { settings, mesh } = scene;
  const { path, header, mapping } = restart;
  const { turbulence, plane } = scheme.problem;
  const solution = mapping
    ? await interpolateSolution(context, scene, scheme.toCells(scheme.centres(), 3), { path, header, ...mapping })
    : readSolution(path, communicator, { ids: mesh.cellIds, total: mesh.totalCells }, header.model);
  // Nothing would damp a flow through the planes.
  if (plane && (mapping || !header.scales)) keepInPlane(solution, plane.normal);
  const width = columnsOf(solution.model);
  const polynomials = mapping ? undefined : readPolynomials(reported, path, solution.values, width);
  upload(context, settings, scheme, state, {
    ...solution,
    values: polynomials ?? scheme.fromCellStates(solution.values, width),
  });
  // Some nodes lie so much nearer to a wall than their cell's centre that its mean omega would let k run away.
  if (storage && !polynomials && width > column.omega) scheme.startEddies(state);

  const kept = keptParts(restart, settings, solution.model === kindOf(turbulence?.settings), parts);
  restoreParts(
    path,
    communicator,
    mesh,
    kept.map((part) => storage?.around(part) ?? part),
  );
  if (scheme.flow.plan.current.freezing === 'replay')
    link.note('info', 'The limiter stays frozen as the checkpoint has it');

  // Another order's nodes may lie where the stored polynomial has no pressure.
  if (polynomials && scheme instanceof Galerkin && scheme.findFault(state)) scheme.keepPositive(state);
  const fault = scheme.findFault(state);
  if (!fault) return;
  throw new InputError({
    file: path,
    message: `the ${fault.variable} stored for cell ${mesh.cellIds[fault.cell]} is not physical`,
    remedy: "Restart from another checkpoint, or set 'restart' to False.",
  });
}

/**
 * Convergence and the freezing of limiters are judged by the fall from a peak, and a run that starts near its answer has
 * low ones. So a part that is otherwise dropped keeps the checkpoint's peaks where they still mean the same: the implicit
 * solver's on any mesh, and the residuals' on this one.
 */
function keptParts(
  { header, keepsHistory, mapping }: Restart,
  settings: Case,
  sameModel: boolean,
  parts: readonly Stateful[],
): Stateful[] {
  const { ignoreHistory, warmStart } = settings.restart!;
  const signature = problemSignature(settings);
  const sameProblem = (header.problemSignature ?? signature) === signature;
  return parts.flatMap((part) => {
    if (part.tiedToFlow) return mapping || warmStart ? [] : part;
    if (keepsHistory && sameModel && (sameProblem || !part.tiedToProblem)) return part;
    if (part instanceof Continuation && (warmStart || !ignoreHistory)) return peaksOnly(part);
    return part instanceof ConvergenceWatch && warmStart && sameModel ? peaksOnly(part) : [];
  });
}

function peaksOnly(part: Stateful): Stateful {
  return {
    partName: part.partName,
    save: (writer) => part.save(writer),
    restore: (reader, cycle) =>
      part.restore({ ...reader, has: (name) => name.startsWith('peak') && reader.has(name) }, cycle),
  };
}

/** A solution of another turbulence model, or of none, gives its flow. */
function upload(
  { link, device }: RankContext,
  { restart }: Case,
  scheme: FiniteVolume,
  state: FlowState,
  { model: from, values }: StoredSolution,
): void {
  const { gas, turbulence } = scheme.problem;
  const { cellCount } = scheme.place.mesh;
  const to = kindOf(turbulence?.settings);
  if (from === to && turbulence?.settings.model !== 'sa') return device.upload(state, values);
  const keepsEddies = from && to && (to === 'sa' ? from === 'sa' || restart?.approximatesSa : from !== 'sa');
  const stored = device.allocate(cellCount, keepsEddies ? columnsOf(from) : flowWidth);
  device.upload(stored, firstColumns(values, columnsOf(from), stored.width));
  const initial = [0, 1, 2, 3].map((k) => turbulence?.initial[k] ?? 0);
  device.launch(adoptEddies, { gas, initial, stored, state }, upTo(cellCount));
  if (!keepsEddies) scheme.startEddies(state);
  const source = keepsEddies ? "the checkpoint's eddy viscosity" : 'the initial condition';
  if (to && from !== to)
    link.note(
      'info',
      `The checkpoint has ${from ? 'another' : 'no'} turbulence model, so this one starts from ${source}`,
    );
}

export function describeRestart({ path, header, mapping, warnings }: Restart): Note[] {
  const facts = [
    path,
    `written at cycle ${header.clock.cycle}`,
    ...(header.scales ? [] : ["in zCFD's plain layout, scaled by the reference condition"]),
    ...(mapping ? [`interpolated from ${mapping.meshPath}`] : []),
  ];
  return [
    { level: 'info', text: `Restart: ${facts.join(', ')}` },
    ...warnings.map((text): Note => ({ level: 'warning', text })),
  ];
}
