/** Oversees a run from the main thread: the control file and its functions, the log, crashes and requests to stop. */
import { rmSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { FieldFiles } from '../conditions/fieldFiles.js';
import type { Case } from '../config/case.js';
import { type LoadedCase, loadCase } from '../config/loadCase.js';
import type { Conventions } from '../config/userFunctions.js';
import type { ZoneSummary } from '../mesh/zones.js';
import { Catalyst } from '../output/catalyst.js';
import { type Extraction, outputFor } from '../output/extraction.js';
import { writeNotebook } from '../output/notebook.js';
import { loadMpi } from '../parallel/mpiAddon.js';
import { caseFiles } from '../output/caseFiles.js';
import { checkpointDate } from '../output/status.js';
import { InputError, ShortOfMemory, SystemError, unlessRefused } from '../support/errors.js';
import { makeFolder } from '../support/files.js';
import { version } from '../support/installation.js';
import { EditWatch } from './editWatch.js';
import { Journal, type Screen } from './journal.js';
import { type Launch, mostLocalRanks, type RunOptions, settleOptions } from './options.js';
import type { Notice, Outcome, Question, Questions } from './protocol.js';
import { type Listener, Ranks } from './ranks.js';

export interface RunResult {
  readonly state: Outcome['state'];
  /** This run's rows of the report, keyed by column. */
  readonly report: Record<string, number>[];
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
  options: RunOptions,
  screen?: Screen,
  job?: Job,
  extraction?: Extraction,
): Promise<RunResult> {
  const launch = { ...settleOptions(options, job?.size), extraction };
  if (job) loadMpi();
  makeFolder(launch.directory);
  const supervisor = new Supervisor(launch, new Journal(screen), job);
  const stop = (): void => supervisor.stop();
  options.signal?.addEventListener('abort', stop);
  if (options.signal?.aborted) stop();
  try {
    return await supervisor.run();
  } finally {
    options.signal?.removeEventListener('abort', stop);
    await supervisor.close();
  }
}

class Supervisor implements Listener {
  readonly #launch: Launch;
  readonly #journal: Journal;
  readonly #job?: Job;
  #ranks?: Ranks;
  #case?: Promise<LoadedCase>;
  #abandon = (): void => undefined;
  /** Settles when a stop comes during set-up, which has nothing to save. */
  readonly #abandoned = new Promise<undefined>((resolve) => (this.#abandon = () => resolve(undefined)));
  #zones?: readonly ZoneSummary[];
  #edits?: EditWatch;
  #catalyst?: Catalyst;
  #scriptFolder?: string;
  #stopped = false;
  #loading = false;

  constructor(launch: Launch, journal: Journal, job?: Job) {
    this.#launch = launch;
    this.#job = job;
    this.#journal = journal;
  }

  async run(): Promise<RunResult> {
    const journal = this.#journal;
    if (!this.#job) this.join(0);
    try {
      const outcome = await this.#runRanks(this.#job ? undefined : this.#launch.ranks);
      if (!outcome || (outcome.state === 'stopped' && !journal.begun)) {
        journal.say('Run stopped during set-up, and no file was changed');
        return { state: 'stopped', report: [], solvingSeconds: 0 };
      }
      this.#edits?.close();
      await this.#catalyst?.close();
      journal.finish(outcome);
      const { state, divergence, outOfTime } = outcome;
      const solvingSeconds = outcome.stages.solving.seconds;
      return {
        state,
        report: journal.rows,
        solvingSeconds,
        ...(divergence && { divergence }),
        ...(outOfTime && { outOfTime }),
      };
    } catch (error) {
      const { begun } = journal;
      journal.fail(error);
      // Bad input promises that no file has changed, which no longer holds when a user's function fails part-way.
      if (begun && error instanceof InputError) throw new SystemError(error.message);
      throw error instanceof InputError && !this.#case ? await this.#withCaseProblems(error) : error;
    }
  }

  join(rank: number): void {
    if (this.#job) this.#job.rank = rank;
    if (rank > 0) this.#journal.mute();
    this.#journal.say(`zcfd-ts ${version}`);
  }

  /** The ranks of an MPI job must agree to stop, even during set-up. */
  stop(): void {
    this.#stopped = true;
    this.#catalyst?.hurry();
    if (this.#journal.begun || this.#job) this.#ranks?.stop();
    else this.#abandon();
  }

  async close(): Promise<void> {
    this.#edits?.close();
    await this.#ranks?.close();
    this.#catalyst?.hurry();
    await this.#catalyst?.close();
    if (this.#scriptFolder) rmSync(this.#scriptFolder, { recursive: true, force: true });
    const closed = this.#case?.then(
      (loaded) => loaded.close(),
      () => undefined,
    );
    // A stop does not wait for a control file that is still running, which might never end.
    if (!this.#loading) await closed;
  }

  hear(notices: readonly Notice[]): void {
    this.#journal.hear(notices);
  }

  async answer(question: Question): Promise<unknown> {
    if (question.kind === 'case') this.#zones = question.input;
    const loaded = await this.#load();
    const { settings, functions } = loaded;
    if (question.kind === 'case') return settings;
    if (question.kind === 'edit') return this.#edits!.revisions[question.input];
    if (question.kind === 'scripts') return this.#catalyst!.begin(question.input);
    if (question.kind === 'drive') return loaded.drive(question.input);
    if (question.kind === 'call') {
      const { handle, convention, input } = question.input;
      return functions.call(handle, convention, input as Conventions[typeof convention]['input']);
    }
    await this.#catalyst?.check(settings.source);
    if (this.#stopped && !this.#job) throw new Error('the run was stopped before it began');
    return this.#begin(loaded, question.input);
  }

  #begin(loaded: LoadedCase, plan: Questions['start']['input']): void {
    const { settings, md5, path } = loaded;
    const { directory, ranks, auto, define } = this.#launch;
    const { meshPath, continues } = plan;
    const fromHere = (file: string): string => relative(directory, resolve(directory, file));
    const recipe = { mesh: fromHere(meshPath), control: path && fromHere(path), auto, define };
    const files = caseFiles(directory, settings.name, ranks);
    const earlierCheckpoint = continues ? undefined : checkpointDate(files);
    const identity = { caseName: settings.name, meshPath, ranks, md5, recipe, earlierCheckpoint, started: new Date() };
    this.#journal.begin(files, identity, plan, settings.report.page !== undefined);
    this.#journal.recordSettings(loaded.dictionary);
    writeNotebook(files);
    this.#scriptFolder = this.#catalyst && files.scriptFolder;
    this.#edits = new EditWatch(loaded, {
      load: () => this.#loadCase(),
      note: (note) => this.#journal.hear([{ kind: 'note', note }]),
      accept: (dictionary) => {
        this.#ranks!.announceEdit();
        this.#journal.recordSettings(dictionary);
      },
    });
  }

  /** ParaView loads while the ranks set up. They refuse a script that is missing. */
  #startScripts(settings: Case): void {
    const { directory } = this.#launch;
    const files = new FieldFiles(settings, directory);
    const scripts = unlessRefused(() =>
      settings.output.scripts.map((script) => ({ ...script, path: files.pathOf(script) })),
    );
    if (scripts?.length && !this.#job?.rank)
      this.#catalyst = new Catalyst(scripts, directory, (note) => this.#journal.note(note));
  }

  /** Local ranks that prove too few for the case are started again, more of them. */
  async #runRanks(count?: number): Promise<Outcome | undefined> {
    const ranks = (this.#ranks = new Ranks(this.#launch, this, count));
    if (this.#stopped) this.stop();
    try {
      return await Promise.race([ranks.outcome, this.#abandoned]);
    } catch (error) {
      if (!(error instanceof ShortOfMemory) || count === undefined || this.#journal.begun) throw error;
      const more = error.ranks ?? Math.ceil(1.25 * count);
      if (more > mostLocalRanks) throw error;
      await ranks.close();
      this.#journal.say(`Ranks: ${more} instead of ${count}, since ${error.problems[0].message}`);
      return this.#runRanks(more);
    }
  }

  /** Once, however many ranks ask. */
  #load(): Promise<LoadedCase> {
    return (this.#case ??= this.#runControlFile());
  }

  #loadCase(): Promise<LoadedCase> {
    const { parameters, extraction, ...options } = this.#launch;
    return loadCase(parameters, {
      ...options,
      output: extraction && outputFor(extraction),
      zones: this.#zones,
      onPrint: (line) => this.#journal.say(line),
    });
  }

  async #runControlFile(): Promise<LoadedCase> {
    this.#loading = true;
    const loaded = await this.#loadCase().finally(() => (this.#loading = false));
    for (const note of loaded.notes) this.#journal.note(note);
    this.#startScripts(loaded.settings);
    return loaded;
  }

  /** A mesh that cannot be read should not hide what is wrong with the control file. */
  async #withCaseProblems(meshError: InputError): Promise<InputError> {
    try {
      await this.#load();
      return meshError;
    } catch (error) {
      return error instanceof InputError ? new InputError([...meshError.problems, ...error.problems]) : meshError;
    }
  }
}
