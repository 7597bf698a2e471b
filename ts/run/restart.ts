/** Which checkpoint a run starts from, and whether it suits the mesh. */
import { dirname } from 'node:path';
import { type CaseFiles, checkpointPath } from '../output/caseFiles.js';
import { type CheckpointHeader, readCheckpointHeader } from '../output/checkpointFile.js';
import type { Clock } from '../output/observer.js';
import { checkpointPredatesReport } from '../output/status.js';
import { InputError } from '../support/errors.js';
import type { LoadedMesh } from './loadMesh.js';

export interface Restart {
  readonly path: string;
  readonly header: CheckpointHeader;
  /** Whether counters and the parts' state carry on, or only the flow. */
  readonly keepsHistory: boolean;
  /** Whether the report and the series of files carry on too, as they do from the case's own checkpoint. */
  readonly continues: boolean;
  /** Whether it is the case's own, but a later run began afresh and ended without replacing it. */
  readonly superseded: boolean;
}

export const beginning: Clock = { cycle: 0, realTimeStep: 0, time: 0 };

export function findRestart(files: CaseFiles, { settings, mesh, signature }: LoadedMesh): Restart | undefined {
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
  return { path, header, keepsHistory: !ignoreHistory, continues: isOwn && !ignoreHistory && !superseded, superseded };
}
