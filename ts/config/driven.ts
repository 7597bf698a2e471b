/** Conditions that are functions. The latest result of each stands in its place in the dictionary. */
import { isDeepStrictEqual } from 'node:util';
import { InputError, throwIfAny } from '../support/errors.js';
import type { Case, DrivenCondition } from './case.js';
import { type Dictionary, isDictionary, ProgramFunction, showValue } from './data.js';
import { Findings } from './findings.js';
import { hostFunctions, placeOf } from './functionHost.js';
import { resolveCase } from './resolveCase.js';
import { conditionBlock } from './schema/conditions.js';
import type { HooksFinder } from './schema/fsi.js';
import type { Program } from './sources/program.js';
import { fold, nearest } from './spelling.js';
import type { FunctionHandle, ReportValues } from './userFunctions.js';

interface Answer extends DrivenCondition {
  readonly condition: Dictionary;
  /** Keys that no condition has. */
  readonly strays: readonly string[];
}

const conditionKeys = Object.keys(conditionBlock.shape).map(fold);

export class Drivers {
  readonly #program: Program;
  readonly #parameters: Dictionary;
  readonly #name: string;
  readonly #file: string;
  readonly #findHooks: HooksFinder;
  #answers: readonly Answer[] = [];

  constructor(program: Program, parameters: Dictionary, name: string, file: string, findHooks: HooksFinder) {
    this.#program = program;
    this.#parameters = parameters;
    this.#name = name;
    this.#file = file;
    this.#findHooks = findHooks;
  }

  /** The case as it starts. */
  async start(findings: Findings): Promise<Case> {
    this.#answers = await this.#ask({ RealTimeStep: 0, Cycle: 0 });
    for (const { handle, strays } of this.#answers)
      for (const key of strays)
        findings.info(`${handle.key} > ${key}`, 'no condition has this key, so it only goes to the report');
    return this.#resolve(findings);
  }

  /** The case after this row of the report, unless it is as it was. */
  async answer(row: ReportValues): Promise<Case | undefined> {
    const [before, answers] = [this.#answers, await this.#ask(row)];
    if (isDeepStrictEqual(before, answers)) return undefined;
    this.#answers = answers;
    const findings = new Findings(this.#file);
    const settings = this.#resolve(findings);
    const { problems } = findings;
    throwIfAny(problems.map((problem) => ({ ...problem, message: `for Cycle=${row.Cycle}, ${problem.message}` })));
    return settings;
  }

  #resolve(findings: Findings): Case {
    const conditions = Object.fromEntries(this.#answers.map(({ handle, condition }) => [handle.key, condition]));
    const driven = this.#answers.map(({ handle, monitored }) => ({ handle, monitored }));
    return resolveCase({ ...this.#parameters, ...conditions }, this.#name, findings, driven, this.#findHooks);
  }

  async #ask(row: ReportValues): Promise<Answer[]> {
    const answers = [];
    for (const [key, value] of Object.entries(this.#parameters)) {
      if (!(value instanceof ProgramFunction) || !/^ic_\d+$/.test(fold(key))) continue;
      const handle = { id: value.id, key };
      const result = await hostFunctions(this.#program, this.#file).call(handle, 'driven', row);
      answers.push(this.#read(handle, result, row));
    }
    return answers;
  }

  /** The guide's own example has a number to monitor beside the condition's keys, so such a number is no fault unless its key is a near miss. */
  #read(handle: FunctionHandle, result: Dictionary, row: ReportValues): Answer {
    const refuse = (path: readonly string[], value: unknown): never => {
      throw new InputError({
        ...placeOf(this.#program, this.#file, handle),
        message: `the function gave ${showValue(value)} as ${path.join(' > ')} for Cycle=${row.Cycle}`,
        remedy:
          value instanceof ProgramFunction
            ? 'A driven condition cannot hold further functions. Give a number or a file.'
            : "Give finite numbers, or lists of them. Only the 'prefix' in 'monitor' is a name.",
      });
    };
    const isOwn = ([key, value]: [string, unknown]): boolean =>
      typeof value !== 'number' || conditionKeys.includes(fold(key)) || nearest(key, conditionKeys) !== undefined;
    const entries = Object.entries(result).filter(([key]) => fold(key) !== 'monitor');
    const monitor = Object.entries(result).find(([key]) => fold(key) === 'monitor')?.[1] ?? {};
    const listed = Object.entries(isDictionary(monitor) ? monitor : refuse(['monitor'], monitor));
    const prefix = listed.find(([key]) => fold(key) === 'prefix')?.[1] ?? handle.key;
    if (typeof prefix !== 'string') return refuse(['monitor', 'prefix'], prefix);

    const monitored: Record<string, number> = {};
    const collect = (path: readonly string[], value: unknown, allowsText: boolean): void => {
      if (Number.isFinite(value)) monitored[[prefix, ...path].join('_').replace(/\s+/g, '_')] ??= value as number;
      else if (Array.isArray(value))
        value.forEach((item, k) => collect([...path, value.length === 3 ? 'xyz'[k] : String(k)], item, allowsText));
      else if (isDictionary(value))
        for (const [key, item] of Object.entries(value)) collect([...path, key], item, allowsText);
      else if (!allowsText || typeof value === 'number' || value instanceof ProgramFunction) refuse(path, value);
    };
    for (const [key, value] of listed) if (fold(key) !== 'prefix') collect([key], value, false);
    for (const entry of entries) collect([entry[0]], entry[1], isOwn(entry));
    const strays = entries.filter((entry) => !isOwn(entry)).map(([key]) => key);
    return { handle, monitored, strays, condition: Object.fromEntries(entries.filter(isOwn)) };
  }
}
