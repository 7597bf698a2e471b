/** The main thread's side of one case: its control file with its functions and edits, its scripts, and its first files. */
import { rmSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { FieldFiles } from '../conditions/fieldFiles.js';
import type { Case } from '../config/case.js';
import { type LoadedCase, loadCase } from '../config/loadCase.js';
import type { HostProcess } from '../config/sources/hostProcess.js';
import { startPythonAhead } from '../config/sources/pythonProcess.js';
import type { ZoneSummary } from '../mesh/zones.js';
import { caseFiles } from '../output/caseFiles.js';
import { Catalyst } from '../output/catalyst.js';
import { outputFor } from '../output/extraction.js';
import { writeNotebook } from '../output/notebook.js';
import { microphoneFiles } from '../output/page/spectra.js';
import { checkpointDate, type Recipe } from '../output/status.js';
import { InputError, ProcessLost, unlessRefused } from '../support/errors.js';
import { callFunction } from './callFunction.js';
import { CaseLock } from './caseLock.js';
import { EditWatch } from './editWatch.js';
import type { Journal } from './journal.js';
import type { Launch } from './options.js';
import type { Lineup } from './pairs.js';
import type { Question, Questions } from './protocol.js';

export interface Charge {
  readonly launch: Launch;
  readonly lineup: Lineup;
  /** The case's place among the pairs. */
  readonly member: number;
  readonly journal: Journal;
  /** Only the first process of an MPI job does. */
  writesFiles(): boolean;
  /** Whether a failure may cost work. */
  isMarching(): boolean;
  announceEdit(): void;
  /** The control file's process has ended. */
  lose(error: Error): void;
}

export class CaseKeeper {
  readonly #charge: Charge;
  #case?: Promise<LoadedCase>;
  #lock?: CaseLock;
  #locked?: Promise<Case>;
  #zones?: readonly ZoneSummary[];
  #edits?: EditWatch;
  #catalyst?: Catalyst;
  #scriptFolder?: string;
  #loading = false;
  #isClosed = false;
  /** It starts up while the ranks read the mesh. */
  #idlePython?: HostProcess;

  constructor(charge: Charge) {
    this.#charge = charge;
    const { launch, lineup, member, journal } = charge;
    const surroundings = { directory: launch.directory, onPrint: (line: string) => journal.say(line) };
    this.#idlePython = startPythonAhead(lineup.pairs[member].parameters, surroundings);
  }

  /** Whether the control file has been run, or is running. */
  get wasRun(): boolean {
    return this.#case !== undefined;
  }

  /** Once, however many ranks ask. */
  load(): Promise<LoadedCase> {
    return (this.#case ??= this.#runControlFile());
  }

  async answer(question: Question): Promise<unknown> {
    if (question.kind === 'case') this.#zones = question.input;
    const loaded = await this.load();
    if (question.kind === 'case') return (this.#locked ??= this.#takeLock(loaded.settings));
    if (question.kind === 'start') return this.#begin(loaded, question.input);
    if (question.kind === 'edit') return this.#edits!.revisions[question.input];
    if (question.kind === 'scripts') return this.#catalyst!.begin(question.input);
    if (question.kind === 'hook') return loaded.hooks!.call(question.input);
    this.#charge.journal.overhear();
    return callFunction(loaded, question).catch((error: unknown) => {
      // The ranks keep their last step when a function fails, so that is what they are told.
      throw error instanceof ProcessLost && this.#charge.isMarching() ? new InputError(error.problem) : error;
    });
  }

  /** The last that may refuse the case. */
  async checkStart(): Promise<void> {
    this.#lock?.confirm();
    await this.#catalyst?.check((await this.load()).settings.source);
  }

  /** The run is to stop, so its scripts have little time left. */
  hurry(): void {
    this.#catalyst?.hurry();
  }

  stopWatching(): void {
    this.#edits?.close();
  }

  /** After the last step. It waits for the scripts, whose notes belong in the log. */
  async settle(): Promise<void> {
    this.stopWatching();
    await this.#catalyst?.close();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.hurry();
    await this.settle();
    await this.#takePython()?.close();
    if (this.#scriptFolder) rmSync(this.#scriptFolder, { recursive: true, force: true });
    await this.#locked?.catch(() => undefined);
    this.#lock?.release();
    const closed = this.#case?.then(
      (loaded) => loaded.close(),
      () => undefined,
    );
    // A stop does not wait for a control file that is still running, which might never end.
    if (!this.#loading) await closed;
  }

  /** Before the checkpoint is read. An extraction changes no file, and may look at a case that is running. */
  async #takeLock(settings: Case): Promise<Case> {
    const { launch } = this.#charge;
    if (!this.#isClosed && !launch.extraction && this.#charge.writesFiles())
      await (this.#lock = new CaseLock(launch.directory, settings.name)).take();
    return settings;
  }

  #begin(loaded: LoadedCase, plan: Questions['start']['input']): void {
    const { settings, md5, path } = loaded;
    const { journal, launch } = this.#charge;
    const { directory, ranks } = launch;
    const { meshPath, continues } = plan;
    const recipe = this.#recipe(meshPath, path);
    const files = caseFiles(directory, settings.name, ranks);
    const earlierCheckpoint = continues ? undefined : checkpointDate(files);
    const identity = { caseName: settings.name, meshPath, ranks, md5, recipe, earlierCheckpoint, started: new Date() };
    const microphones = microphoneFiles(settings, files);
    journal.begin(files, identity, { ...plan, microphones }, settings.report.page !== undefined);
    journal.recordSettings(loaded.dictionary);
    writeNotebook(files);
    this.#scriptFolder = this.#catalyst && files.scriptFolder;
    this.#edits = new EditWatch(loaded, {
      load: () => this.#loadCase(),
      note: (note) => {
        journal.note(note);
        journal.flush();
      },
      accept: (dictionary) => {
        this.#charge.announceEdit();
        journal.recordSettings(dictionary);
      },
    });
  }

  #recipe(meshPath: string, controlPath?: string): Recipe {
    const { launch, lineup } = this.#charge;
    const { directory, auto, define } = launch;
    const fromHere = (file: string): string => relative(directory, resolve(directory, file));
    const pairs =
      lineup.override && lineup.pairs.map(({ mesh, parameters }) => [fromHere(mesh), fromHere(parameters)] as const);
    return { mesh: fromHere(meshPath), control: controlPath && fromHere(controlPath), auto, define, pairs };
  }

  /** ParaView loads while the ranks set up. They refuse a script that is missing. */
  #startScripts(settings: Case): void {
    const { journal, launch } = this.#charge;
    const files = new FieldFiles(settings, launch.directory);
    const scripts = unlessRefused(() =>
      settings.output.scripts.map((script) => ({ ...script, path: files.pathOf(script) })),
    );
    if (scripts?.length && this.#charge.writesFiles())
      this.#catalyst = new Catalyst(scripts, launch.directory, (note) => journal.note(note));
  }

  #loadCase(): Promise<LoadedCase> {
    const { launch, lineup, member, journal } = this.#charge;
    const { directory, auto, define, extraction } = launch;
    const { parameters, name } = lineup.pairs[member];
    // The other cases of an extraction need not have its variables.
    const variables = member === (extraction?.member ?? 0) ? extraction?.variables : [];
    journal.overhear();
    return loadCase(parameters, {
      directory,
      name,
      auto,
      define,
      sharesDefine: lineup.override !== undefined,
      output: extraction && outputFor({ ...extraction, variables }),
      zones: this.#zones,
      onPrint: (line) => journal.say(line),
      takePython: () => this.#takePython(),
    });
  }

  #takePython(): HostProcess | undefined {
    const python = this.#idlePython;
    this.#idlePython = undefined;
    return python;
  }

  async #runControlFile(): Promise<LoadedCase> {
    this.#loading = true;
    const loaded = await this.#loadCase().finally(() => (this.#loading = false));
    void loaded.ended?.then((error) => this.#charge.lose(error));
    for (const note of loaded.notes) this.#charge.journal.note(note);
    this.#startScripts(loaded.settings);
    return loaded;
  }
}
