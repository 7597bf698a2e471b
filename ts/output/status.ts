/** `<case>_status.txt`: JSON that post-processing scripts read to find a run's files and how it stands. */
import { basename } from 'node:path';
import { replaceText } from '../support/files.js';
import { version } from '../support/installation.js';

export type RunState = 'running' | 'completed' | 'converged' | 'stopped' | 'diverged' | 'failed';

export interface RunIdentity {
  readonly caseName: string;
  readonly meshPath: string;
  readonly ranks: number;
  readonly md5: string;
  readonly started: Date;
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
    state,
  };
  replaceText(path, `${JSON.stringify(status, null, 4)}\n`);
}

function stamp(date: Date): string {
  const join = (parts: number[], by: string): string => parts.map((part) => String(part).padStart(2, '0')).join(by);
  const time = join([date.getHours(), date.getMinutes(), date.getSeconds()], ':');
  return `${time} ${join([date.getDate(), date.getMonth() + 1, date.getFullYear()], '-')}`;
}
