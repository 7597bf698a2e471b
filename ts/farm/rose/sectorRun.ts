/** One run of a rose, in its folder, which remembers how far it got. */
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { type CaseFiles, caseFiles } from '../../output/caseFiles.js';
import { readReportEnds, type Row } from '../../output/reportFile.js';
import { readState } from '../../output/status.js';
import type { Screen } from '../../run/journal.js';
import type { RunOptions } from '../../run/options.js';
import { supervise } from '../../run/supervisor.js';
import { makeFolder, replaceText } from '../../support/files.js';
import { publishSurface } from '../shapes.js';
import type { Plan, Site } from './site.js';

/** From the best. Only the first three have numbers. `unchecked` ran its cycles with no target to meet. */
export const sectorStates = [
  'converged',
  'unchecked',
  'unconverged',
  'pending',
  'stopped',
  'diverged',
  'failed',
] as const;
export type SectorState = (typeof sectorStates)[number];

export const hasNumbers = (state: SectorState): boolean =>
  sectorStates.indexOf(state) < sectorStates.indexOf('pending');

export class SectorRun {
  state: SectorState = 'pending';
  /** The last of its report, once it has ended with numbers. */
  row?: Row;
  readonly #files: CaseFiles;
  readonly #inputsPath: string;

  constructor(
    readonly title: string,
    readonly plan: Plan,
    private readonly site: Site,
  ) {
    this.#files = caseFiles(plan.folder, site.stem, 1);
    this.#inputsPath = join(plan.folder, 'inputs.md5');
    const state = this.#isOwn() ? readState(this.#files) : undefined;
    // One that ran out of cycles goes on if it has been given more.
    const isAsWritten = textOf(join(plan.folder, plan.control)) === plan.text;
    if (state === 'converged' || (state === 'completed' && isAsWritten)) this.#finish(state);
  }

  /** Whether it holds the results of other inputs. */
  get isStale(): boolean {
    return existsSync(this.#inputsPath) && !this.#isOwn();
  }

  /** Gives the account of a divergence. `onBegin` is told when set-up has succeeded. */
  async solve(options: RunOptions, screen: Screen, onBegin: () => void): Promise<string | undefined> {
    const { folder, control, text, profiles, fingerprint } = this.plan;
    const { stem: name, meshPath: mesh, define } = this.site;
    const resume = this.#isOwn() && readState(this.#files) !== 'diverged' && existsSync(this.#files.checkpoint);
    this.state = 'failed';
    makeFolder(folder);
    for (const [file, profile] of profiles) publishSurface(join(folder, file), profile);
    replaceText(join(folder, control), text);
    const begin: Screen['begin'] = (firstCycle, lastCycle) => {
      // Or a run that was killed before its first checkpoint would resume from one of other inputs.
      if (!resume) rmSync(this.#files.checkpoint, { force: true });
      replaceText(this.#inputsPath, `${fingerprint}\n`);
      onBegin();
      screen.begin(firstCycle, lastCycle);
    };
    const own = { mesh, name, define, directory: folder, parameters: control, auto: false, resume, startFrom: null };
    const { state, divergence } = await supervise({ ...options, ...own }, { ...screen, begin });
    if (state === 'converged' || state === 'completed') this.#finish(state);
    else this.state = state;
    return divergence;
  }

  #finish(state: 'converged' | 'completed'): void {
    this.row = readReportEnds(this.#files.report)?.last;
    if (this.row) this.state = state === 'converged' ? state : this.site.hasTarget ? 'unconverged' : 'unchecked';
  }

  #isOwn(): boolean {
    return textOf(this.#inputsPath)?.trim() === this.plan.fingerprint && existsSync(this.#files.report);
  }
}

const textOf = (path: string): string | undefined => (existsSync(path) ? readFileSync(path, 'utf8') : undefined);
