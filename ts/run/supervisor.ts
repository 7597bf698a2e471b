/** Oversees a run from the main thread: its cases, its ranks, crashes and requests to stop. */
import type { Extraction } from '../output/extraction.js';
import { loadMpi } from '../parallel/mpiAddon.js';
import { InputError, ShortOfMemory, SystemError, throwIfAny } from '../support/errors.js';
import { makeFolder } from '../support/files.js';
import { version } from '../support/installation.js';
import { CaseKeeper } from './caseKeeper.js';
import type { Screen } from './journal.js';
import { Journals } from './journals.js';
import {
  hasOverride,
  type Launch,
  mostLocalRanks,
  type OverrideOptions,
  type RunOptions,
  settleOptions,
} from './options.js';
import { findPairs, findUnreadByAll, type Lineup } from './pairs.js';
import type { Addressed, Outcome, Question } from './protocol.js';
import { type Listener, Ranks } from './ranks.js';

export interface RunResult {
  readonly state: Outcome['state'];
  /** This run's rows of the report, keyed by column. In an overset run, the background's. */
  readonly report: Record<string, number>[];
  /** Present with `override`: each case's rows, under its name. */
  readonly reports?: Readonly<Record<string, Record<string, number>[]>>;
  /** The time spent in cycles, without set-up and output. */
  readonly solvingSeconds: number;
  /** Present when the state is 'diverged': what, where, and what to try. */
  readonly divergence?: string;
  /** Present when the state is 'stopped' because `maxTime` was nearly over. */
  readonly outOfTime?: true;
}

/** The MPI job of which this process is a part. */
export interface Job {
  readonly size: number;
  /** Set once MPI has said. Only rank 0's supervisor speaks, and its result is the job's. */
  rank?: number;
}

export async function supervise(
  options: RunOptions | OverrideOptions,
  screen?: Screen,
  job?: Job,
  extraction?: Extraction,
): Promise<RunResult> {
  const launch = { ...settleOptions(options, job?.size), extraction };
  if (job) loadMpi();
  makeFolder(launch.directory);
  const supervisor = new Supervisor(launch, new Journals(screen), job);
  const stop = (): void => supervisor.stop();
  options.signal?.addEventListener('abort', stop);
  if (options.signal?.aborted) stop();
  try {
    return await supervisor.run(options);
  } finally {
    options.signal?.removeEventListener('abort', stop);
    await supervisor.close();
  }
}

class Supervisor implements Listener {
  readonly #launch: Launch;
  readonly #journals: Journals;
  readonly #job?: Job;
  #lineup: Lineup = { pairs: [] };
  #cases: readonly CaseKeeper[] = [];
  #ranks?: Ranks;
  #abandon = (): void => undefined;
  /** Settles when a stop comes during set-up, which has nothing to save. */
  readonly #abandoned = new Promise<undefined>((resolve) => (this.#abandon = () => resolve(undefined)));
  #stopped = false;
  /** Why the run was stopped, if a control file's process has ended. */
  #loss?: Error;

  constructor(launch: Launch, journals: Journals, job?: Job) {
    this.#launch = launch;
    this.#job = job;
    this.#journals = journals;
  }

  async run(options: RunOptions | OverrideOptions): Promise<RunResult> {
    const journals = this.#journals;
    if (!this.#job) this.join(0);
    try {
      const lineup = await Promise.race([this.#findPairs(options), this.#abandoned]);
      if (lineup) this.#openCases(lineup);
      const outcome = lineup && (await this.#runRanks(this.#job ? undefined : this.#launch.ranks));
      if (this.#loss && (outcome?.state ?? 'stopped') === 'stopped') {
        const kept = outcome && journals.begun ? `\n    A checkpoint of cycle ${outcome.cycle} was written.` : '';
        throw new SystemError(this.#loss.message + kept);
      }
      if (!outcome || (outcome.state === 'stopped' && !journals.begun)) {
        journals.say('Run stopped during set-up, and no file was changed');
        return { state: 'stopped', ...this.#reports(options), solvingSeconds: 0 };
      }
      await Promise.all(this.#cases.map((each) => each.settle()));
      journals.finish(outcome);
      const { state, divergence, outOfTime } = outcome;
      return {
        state,
        ...this.#reports(options),
        solvingSeconds: outcome.stages.solving.seconds,
        ...(divergence && { divergence }),
        ...(outOfTime && { outOfTime }),
      };
    } catch (error) {
      const { begun } = journals;
      journals.fail(error);
      // Bad input promises that no file has changed, which no longer holds when a user's function fails part-way.
      if (begun && error instanceof InputError) throw new SystemError(error.message);
      throw error instanceof InputError ? await this.#withCaseProblems(error) : error;
    }
  }

  join(rank: number): void {
    if (this.#job) this.#job.rank = rank;
    if (rank > 0) this.#journals.mute();
    this.#journals.open(`zcfd-ts ${version}`);
  }

  /** The ranks of an MPI job must agree to stop, even during set-up. */
  stop(): void {
    this.#stopped = true;
    for (const each of this.#cases) each.hurry();
    if (this.#journals.begun || this.#job) this.#ranks?.stop();
    else this.#abandon();
  }

  async close(): Promise<void> {
    this.#stopped = true;
    for (const each of this.#cases) each.stopWatching();
    await this.#ranks?.close();
    await Promise.all(this.#cases.map((each) => each.close()));
  }

  hear(notices: readonly Addressed[]): void {
    this.#journals.hear(notices);
  }

  async answer(question: Question, member: number): Promise<unknown> {
    if (question.kind === 'start' && !this.#journals.begun) {
      // Whatever may yet refuse one case must come before any other's files change.
      for (const each of this.#cases) await each.checkStart();
      if (this.#loss && !this.#job) throw this.#loss;
      if (this.#stopped && !this.#job) throw new Error('the run was stopped before it began');
    }
    const answer = await this.#cases[member].answer(question);
    if (question.kind === 'case' && member === this.#cases.length - 1) await this.#checkDefinitions();
    return answer;
  }

  #findPairs(options: RunOptions | OverrideOptions): Promise<Lineup> {
    this.#journals.overhear();
    return findPairs(options, { ...this.#launch, onPrint: (line) => this.#journals.say(line) });
  }

  #openCases(lineup: Lineup): void {
    const { pairs, override } = (this.#lineup = lineup);
    for (const note of override?.notes ?? []) this.#journals.note(note);
    this.#cases = this.#journals.divide(pairs.map(({ name }) => name)).map(
      (journal, member) =>
        new CaseKeeper({
          launch: this.#launch,
          lineup,
          member,
          journal,
          writesFiles: () => !this.#job?.rank,
          // Only the first process of an MPI job is told of the start.
          isMarching: () => this.#journals.begun || Boolean(this.#job?.rank),
          lose: (error) => {
            if (this.#stopped) return;
            this.#loss = error;
            if (this.#journals.begun || this.#job) this.stop();
          },
          announceEdit: () => this.#ranks!.announceEdit(member),
        }),
    );
  }

  /** An extraction has the run's definitions, but not the override file that may have read them. */
  async #checkDefinitions(): Promise<void> {
    if (this.#launch.extraction) return;
    const loaded = await Promise.all(this.#cases.map((each) => each.load()));
    throwIfAny(findUnreadByAll(this.#launch.define, this.#lineup, loaded));
  }

  #reports(options: RunOptions | OverrideOptions): Pick<RunResult, 'report' | 'reports'> {
    const { rows } = this.#journals;
    const named = this.#lineup.pairs.map(({ name }, member) => [name!, rows[member]] as const);
    return { report: rows[0] ?? [], ...(hasOverride(options) && { reports: Object.fromEntries(named) }) };
  }

  /** Local ranks that prove too few for the case are started again, more of them. */
  async #runRanks(count?: number): Promise<Outcome | undefined> {
    const meshes = this.#lineup.pairs.map(({ mesh }) => mesh);
    const ranks = (this.#ranks = new Ranks(this.#launch, meshes, this, count));
    if (this.#stopped) this.stop();
    try {
      return await Promise.race([ranks.outcome, this.#abandoned]);
    } catch (error) {
      if (!(error instanceof ShortOfMemory) || count === undefined || this.#journals.begun) throw error;
      const more = error.ranks ?? Math.ceil(1.25 * count);
      if (more > mostLocalRanks) throw error;
      await ranks.close();
      this.#journals.say(`Ranks: ${more} instead of ${count}, since ${error.problems[0].message}`);
      return this.#runRanks(more);
    }
  }

  /** A fault in one file should not hide what is wrong with the control files that the ranks did not come to. */
  async #withCaseProblems(first: InputError): Promise<InputError> {
    const problems = [...first.problems];
    for (const each of this.#cases.filter(({ wasRun }) => !wasRun)) {
      await each.load().catch((error: unknown) => error instanceof InputError && problems.push(...error.problems));
    }
    return problems.length > first.problems.length ? new InputError(problems) : first;
  }
}
