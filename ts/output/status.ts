/** `<case>_status.txt`: JSON that post-processing scripts read to find a run's files and how it stands. */
import { readFileSync, statSync } from 'node:fs';
import { basename } from 'node:path';
import type { Definitions } from '../config/definitions.js';
import { replaceText } from '../support/files.js';
import { version } from '../support/installation.js';
import type { CaseFiles } from './caseFiles.js';

export type RunState = 'running' | 'completed' | 'converged' | 'stopped' | 'diverged' | 'failed';

/** How a case was run, for `zcfd_extract` to build it again. Paths count from the results' folder. */
export interface Recipe {
  readonly mesh: string;
  /** Absent for a dictionary. */
  readonly control?: string;
  readonly auto?: boolean;
  readonly define?: Definitions;
  /** Every mesh and control file of an overset run, this case's among them. */
  readonly pairs?: readonly (readonly [mesh: string, control: string])[];
}

export interface RunIdentity {
  readonly recipe: Recipe;
  readonly caseName: string;
  readonly meshPath: string;
  readonly ranks: number;
  readonly md5: string;
  readonly started: Date;
  /** The `checkpointDate` of a checkpoint that this run found and does not continue. */
  readonly earlierCheckpoint?: string;
}

export function writeStatus(path: string, run: RunIdentity, state: RunState): void {
  const mesh = basename(run.meshPath).replace(/\.h5$/, '');
  const status = {
    'num processor': run.ranks,
    case: run.caseName,
    problem: mesh,
    mesh,
    version,
    date: stamp(run.started),
    'case md5': run.md5,
    'earlier checkpoint': run.earlierCheckpoint,
    recipe: run.recipe,
    state,
  };
  save(path, status);
}

/** For a run whose process died. Says whether the file was written `since` then, and had it still running. */
export function markFailed(path: string, since: number): boolean {
  if (!((statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0) >= since)) return false;
  const status = readStatus(path);
  if (status.state === 'running') save(path, { ...status, state: 'failed' });
  return status.state === 'running';
}

function save(path: string, status: object): void {
  replaceText(path, `${JSON.stringify(status, null, 4)}\n`);
}

function readStatus(path: string): Record<string, unknown> {
  return JSON.parse(readFileSync(path, 'utf8')) as Record<string, unknown>;
}

export function readRecipe({ status }: CaseFiles): Recipe | undefined {
  try {
    return readStatus(status).recipe as Recipe | undefined;
  } catch {
    return undefined;
  }
}

export function readState({ status }: CaseFiles): RunState | undefined {
  try {
    return readStatus(status).state as RunState | undefined;
  } catch {
    return undefined;
  }
}

export function checkpointDate({ checkpoint }: CaseFiles): string | undefined {
  return statSync(checkpoint, { throwIfNoEntry: false })?.mtime.toISOString();
}

/** Whether the case was started afresh since its checkpoint was written, so that the report is another run's. */
export function checkpointPredatesReport(files: CaseFiles): boolean {
  try {
    const status = readStatus(files.status);
    return 'earlier checkpoint' in status && status['earlier checkpoint'] === checkpointDate(files);
  } catch {
    return false;
  }
}

function stamp(date: Date): string {
  const join = (parts: number[], by: string): string => parts.map((part) => String(part).padStart(2, '0')).join(by);
  const time = join([date.getHours(), date.getMinutes(), date.getSeconds()], ':');
  return `${time} ${join([date.getDate(), date.getMonth() + 1, date.getFullYear()], '-')}`;
}
