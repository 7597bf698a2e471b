/** Calls the hooks of a generic structure, in a process apart, whatever their language. */
import { basename, extname } from 'node:path';
import { InputError, type Problem, SystemError, throwIfAny } from '../../support/errors.js';
import { packagePath } from '../../support/installation.js';
import type { Dictionary } from '../data.js';
import type { HookCall, HookName, HookReply } from '../hookCalls.js';
import { HostProcess } from '../sources/hostProcess.js';
import type { Message } from '../sources/messages.js';
import { faultInCode, showPathNear, type Surroundings } from '../sources/program.js';
import { startPython } from '../sources/pythonProcess.js';
import { fold, keyFor, listed, nearest, quoted } from '../spelling.js';
import type { Called, Calling, Failed, Opened, Opening } from './exchange.js';
import type { HooksFile } from './hooksFile.js';

export interface HookCase extends Surroundings {
  readonly name: string;
  /** The control dictionary. */
  readonly json: string;
  /** The process that ran the control file. Python hooks join it, and so see the dictionary's own objects. */
  readonly python?: HostProcess;
}

interface Entry {
  readonly key: string;
  readonly line?: number | null;
}

const hookNames: readonly HookName[] = ['post init', 'start real time cycle', 'post advance', 'post solve'];
const hookKeys = hookNames.map((name) => `${name} hook`);

export class HookHost {
  readonly #file: HooksFile;
  readonly #case: HookCase;
  #process?: HostProcess;
  /** By the keys in `hookKeys`. */
  readonly #entries = new Map<string, Entry>();
  #state?: string;

  constructor(file: HooksFile, hookCase: HookCase) {
    this.#file = file;
    this.#case = hookCase;
  }

  async call(call: HookCall): Promise<HookReply> {
    const { hook, opening, displacements, pressures, forces, ...moment } = call;
    if (opening) await this.#open(opening);
    const entry = this.#entries.get(`${hook} hook`);
    if (!entry) return { state: this.#state };
    const step = moment.realTimeCycle > 0 ? ` (real time step ${moment.realTimeCycle})` : '';
    const { header, numbers } = await this.#ask<Called>(
      { ...moment, entry: entry.key },
      [displacements, pressures, forces],
      `the '${hook} hook' failed at cycle ${moment.totalCycles}${step}`,
      entry.line,
    );
    this.#state = header.state;
    return { state: this.#state, ...(numbers.length > 0 && { displacements: numbers }) };
  }

  async close(): Promise<void> {
    if (this.#process !== this.#case.python) await this.#process?.close();
  }

  async #open({ surface, meshPath, state }: NonNullable<HookCall['opening']>): Promise<void> {
    const { name, json, python } = this.#case;
    const { points, faceStart, faceNodes, nodeIds } = surface;
    const mesh = basename(meshPath, extname(meshPath));
    const parameters = JSON.parse(json) as Dictionary;
    const fsi = keyFor(parameters, 'fsi');
    this.#process ??= this.#start();
    this.#state = state;
    const { header } = await this.#ask<Opened>(
      {
        hooks: this.#file.path,
        points: nodeIds.length,
        faces: faceStart.length - 1,
        parameters: this.#process === python ? undefined : json,
        names: { 'case name': name, 'problem name': mesh, 'mesh name': mesh },
        keys: [fsi, keyFor(parameters[fsi] as Dictionary, 'user variables')],
        state,
      },
      [points, faceStart, faceNodes, nodeIds],
      'the file of hooks failed to load',
    );
    this.#adopt(header);
  }

  #start(): HostProcess {
    const { path, shown } = this.#file;
    const { python, directory, onPrint } = this.#case;
    if (extname(path).toLowerCase() === '.py') return python ?? startPython(shown, this.#case, 'file of hooks');
    const failure = (why: string): Error => new SystemError(`the process for ${shown} could not run (${why})`);
    const args = [packagePath('dist/bundles/hookServer.js')];
    return new HostProcess(
      { program: process.execPath, args, cannotStart: ({ message }) => failure(message), lost: failure },
      directory,
      onPrint,
    );
  }

  #adopt({ entries }: Opened): void {
    const file = this.#file.shown;
    const keys = `Its keys are ${listed(hookKeys.map(quoted), 'and')}, each with a function of the solver.`;
    if (!entries)
      throw new InputError({
        file,
        message: "there is no dictionary named 'generic_fsi_coupling'",
        remedy: `Define it, and in a module export it. ${keys}`,
      });
    const problems: Problem[] = [];
    this.#entries.clear();
    for (const [key, kind, line] of entries) {
      const where = `generic_fsi_coupling > ${key}`;
      const refuse = (message: string, remedy: string): unknown => problems.push({ file, where, message, remedy });
      const meant = nearest(key, hookKeys);
      if (!hookKeys.includes(fold(key))) refuse('unknown hook', meant ? `Did you mean '${meant}'?` : keys);
      else if (this.#entries.has(fold(key))) refuse('this hook is given twice', 'Keep one of the two.');
      else if (kind === 'other') refuse('expected a function', "Give the function's name, without quotes or brackets.");
      else if (kind === 'function') this.#entries.set(fold(key), { key, line });
    }
    throwIfAny(problems);
  }

  async #ask<Reply extends Failed>(
    request: Opening | Calling,
    parts: readonly ArrayLike<number>[],
    failing: string,
    line?: number | null,
  ): Promise<Message<Reply>> {
    const host = this.#process!;
    const fail = (problem: Problem): never => {
      const where = problem.where ?? (line ? `line ${line}` : undefined);
      throw new InputError({ ...problem, where, message: `${failing}: ${problem.message}` });
    };
    const reply = await host.request<Reply>(request, joined(parts)).catch((error: unknown) => {
      if (host.ending === undefined) throw error;
      const remedy = 'Look in the log at what it printed last, and at the libraries and programs that it calls.';
      return fail({ file: this.#file.shown, message: `its process ended (${host.ending})`, remedy });
    });
    const { fault, problem } = reply.header;
    if (problem) fail({ ...problem, file: this.#file.shown });
    if (fault) {
      const file = showPathNear(this.#file, this.#case.directory, fault.path);
      fail(faultInCode(fault.message, file, fault.line, fault.text, fault.hint));
    }
    return reply;
  }
}

function joined(parts: readonly ArrayLike<number>[]): Float64Array {
  const all = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
  parts.reduce((start, part) => (all.set(part, start), start + part.length), 0);
  return all;
}
