/** Which checkpoint a run starts from, whether it suits the mesh, and loading it. */
import { dirname } from 'node:path';
import type { Note } from '../config/findings.js';
import { problemSignature } from '../config/problemSignature.js';
import type { Scales } from '../config/units.js';
import { upTo } from '../device/device.js';
import { adoptEddies } from '../device/generated/kernels.js';
import type { Stateful } from '../discretisation/stateful.js';
import { type FiniteVolume, type FlowState, flowWidth } from '../fv/finiteVolume.js';
import { type CaseFiles, checkpointPath } from '../output/caseFiles.js';
import { type CheckpointHeader, readCheckpoint, readCheckpointHeader } from '../output/checkpointFile.js';
import type { Clock, Scene } from '../output/observer.js';
import { checkpointPredatesReport } from '../output/status.js';
import { InputError } from '../support/errors.js';
import type { LoadedMesh } from './loadMesh.js';
import type { RankContext } from './rankContext.js';

export interface Restart {
  readonly path: string;
  readonly header: CheckpointHeader;
  /** Those that the run must keep, if any. */
  readonly scales?: Scales;
  readonly start: Clock;
  /** Whether counters and the parts' state carry on, or only the flow. */
  readonly keepsHistory: boolean;
  /** Whether the report and the series of files carry on too, as they do from the case's own checkpoint. */
  readonly continues: boolean;
  /** Whether it is the case's own, but a later run began afresh and ended without replacing it. */
  readonly superseded: boolean;
}

export const beginning: Clock = { cycle: 0, realTimeStep: 0, time: 0 };

export function findRestart(
  _context: RankContext,
  files: CaseFiles,
  { settings, mesh, signature }: LoadedMesh,
): Restart | undefined {
  if (!settings.restart) return undefined;
  const { caseName, ignoreHistory } = settings.restart;
  const path = checkpointPath(dirname(files.checkpoint), caseName);
  const header = readCheckpointHeader(path);
  if (header.cells !== mesh.totalCells || header.meshSignature !== signature) {
    const difference =
      header.cells === mesh.totalCells ? 'whose cells are joined or numbered differently' : `of ${header.cells} cells`;
    throw new InputError({
      file: path,
      message: `this checkpoint is for another mesh, ${difference}`,
      remedy: "Run it with the mesh that it was made on, or set 'restart' to False.",
    });
  }
  const isOwn = path === files.checkpoint;
  const superseded = isOwn && checkpointPredatesReport(files);
  return {
    path,
    header,
    scales: header.scales,
    start: ignoreHistory ? beginning : header.clock,
    keepsHistory: !ignoreHistory,
    continues: isOwn && !ignoreHistory && !superseded,
    superseded,
  };
}

const modelWidths = { sa: 1, sst: 2 };

/** Fills `state`, and restores the parts. A checkpoint of another turbulence model, or of none, gives its flow. */
export async function loadSolution(
  { link, communicator }: RankContext,
  { settings, mesh }: Scene,
  scheme: FiniteVolume,
  state: FlowState,
  { restart, parts }: { restart: Restart; parts: readonly Stateful[] },
): Promise<void> {
  const { device } = scheme.place;
  const { gas, turbulence } = scheme.problem;
  const [from, to] = [restart.header.model, turbulence?.model.name];
  const width = flowWidth + (from ? modelWidths[from] : 0);
  const signature = problemSignature(settings);
  const sameProblem = (restart.header.problemSignature ?? signature) === signature;
  const kept = restart.keepsHistory && from === to ? parts.filter((part) => sameProblem || !part.tiedToProblem) : [];
  const values = readCheckpoint(restart.path, communicator, mesh, width, kept);
  if (scheme.flow.plan.current.freezing === 'replay')
    link.note('info', 'The limiter stays frozen as the checkpoint has it');
  if (from === to && turbulence?.settings.model !== 'sa') device.upload(state, values);
  else {
    const keepsEddies = to === 'sa' && (from === 'sa' || (from === 'sst' && settings.restart?.approximatesSa));
    const stored = device.allocate(mesh.cellCount, keepsEddies ? width : flowWidth);
    device.upload(
      stored,
      values.filter((_, k) => k % width < stored.width),
    );
    const [first = 0, second = 0] = turbulence?.initial ?? [];
    device.launch(adoptEddies, { gas, initial: [first, second], stored, state }, upTo(mesh.cellCount));
    scheme.startEddies(state);
    const source = keepsEddies ? "the checkpoint's eddy viscosity" : 'the initial condition';
    if (to && from !== to)
      link.note(
        'info',
        `The checkpoint has ${from ? 'another' : 'no'} turbulence model, so this one starts from ${source}`,
      );
  }

  const fault = scheme.findFault(state);
  if (!fault) return;
  throw new InputError({
    file: restart.path,
    message: `the ${fault.variable} stored for cell ${mesh.cellIds[fault.cell]} is not physical`,
    remedy: "Restart from another checkpoint, or set 'restart' to False.",
  });
}

export function describeRestart({ path, header, superseded }: Restart): Note[] {
  const source: Note = { level: 'info', text: `Restart: ${path}, written at cycle ${header.clock.cycle}` };
  const text = 'the last run of this case wrote no checkpoint, so this one is from a run before it.';
  return superseded ? [source, { level: 'warning', text }] : [source];
}
