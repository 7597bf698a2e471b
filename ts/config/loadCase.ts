/** Runs a control file, or takes a dictionary, and checks all of it. */
import { createHash } from 'node:crypto';
import type { ZoneSummary } from '../mesh/zones.js';
import { InputError, throwIfAny } from '../support/errors.js';
import { automate } from './automatic.js';
import type { Case } from './case.js';
import { type Dictionary, Foreign, isDictionary, ProgramFunction, showValue } from './data.js';
import { findUnread } from './definitions.js';
import { Drivers } from './driven.js';
import { attempt, Findings, type Note } from './findings.js';
import { hostFunctions } from './functionHost.js';
import { hooksFinder } from './hooks/hooksFile.js';
import { HookHost } from './hooks/hookHost.js';
import { findControlFile } from './sources/controlFile.js';
import { adoptDictionary, fingerprint } from './sources/javascript.js';
import { isExcess } from './sources/limits.js';
import type { Program, Surroundings } from './sources/program.js';
import { noteRepeatedKeys, runFile } from './sources/runFile.js';
import { fold, keyFor } from './spelling.js';
import type { FunctionHost, ReportValues } from './userFunctions.js';
import { checkOverlaps, checkZones } from './zones.js';

export type { Note };

export interface LoadOptions extends Surroundings {
  /** The name of the case: by default the control file's, or 'case' for a dictionary. */
  readonly name?: string;
  readonly auto?: boolean;
  /** Other files read `define` too, so this one need not read all of it. */
  readonly sharesDefine?: boolean;
  /** Keys that replace those of `write output`, in lower case and with spaces. */
  readonly output?: Dictionary;
  /** The mesh's zones, so that their problems are reported with the rest. `assignBoundaries` gives their notes. */
  readonly zones?: readonly ZoneSummary[];
}

export interface LoadedCase {
  readonly settings: Case;
  readonly notes: Note[];
  /** Of the control file, if there is one. */
  readonly path?: string;
  /** After `auto` and `define`. */
  readonly parameters: Dictionary;
  /** The same as JSON. */
  readonly dictionary: string;
  /** Of the control file's bytes, or of a dictionary's contents. */
  readonly md5: string;
  readonly definesRead: readonly string[];
  readonly functions: FunctionHost;
  /** Calls the driven conditions, and gives the case that they make if that has changed. */
  drive(row: ReportValues): Promise<Case | undefined>;
  /** Of `settings.fsi`. Their file runs at the first call. */
  readonly hooks?: HookHost;
  /** Settles when the process of a Python file ends, for any reason. */
  readonly ended?: Promise<Error>;
  /** Ends the programs that hold the functions and the hooks. */
  close(): Promise<void>;
}

/** Throws one `InputError` with every problem found, and then leaves nothing to close. */
export async function loadCase(source: string | object, options: LoadOptions): Promise<LoadedCase> {
  const file = typeof source === 'string' ? findControlFile(source, options.directory) : undefined;
  const findings = new Findings(file?.shown ?? 'parameters');
  const program = file ? await runFile(file, options, 'parameters') : adoptDictionary(source);
  try {
    if (!options.sharesDefine)
      findings.problems.push(...findUnread(options.define ?? {}, program.definesRead, findings.file));
    const given = withOutput(program.parameters, options.output);
    const parameters = options.auto && isDictionary(given) ? automate(given, findings) : given;
    const name = options.name ?? file?.stem ?? 'case';
    const dictionary = dictionaryOf({ ...program, parameters }, findings);
    const drivers = new Drivers(program, dictionary, name, findings.file, hooksFinder(options.directory, file?.path));
    const settings = await drivers.start(findings);
    check(settings, options.zones, findings);
    const json = JSON.stringify(parameters, showUnstorable, 2);
    const hooks = settings.fsi && new HookHost(settings.fsi.hooks, { ...options, name, json, python: program.python });
    return {
      settings,
      notes: findings.notes,
      path: file?.path,
      parameters: dictionary,
      dictionary: `${json}\n`,
      md5: digest(file?.bytes ?? fingerprint(program)),
      definesRead: program.definesRead,
      functions: hostFunctions(program, findings.file),
      drive: (row) => drivers.answer(row),
      hooks,
      ended: program.python?.ended,
      close: async () => void (await Promise.all([hooks?.close(), program.close()])),
    };
  } catch (error) {
    await program.close();
    throw error;
  }
}

function withOutput(parameters: unknown, output?: Dictionary): unknown {
  if (!output || !isDictionary(parameters)) return parameters;
  const key = keyFor(parameters, 'write output');
  const kept = Object.entries(isDictionary(parameters[key]) ? parameters[key] : {}).filter(
    ([name]) => !(fold(name).replaceAll('_', ' ') in output),
  );
  return { ...parameters, [key]: { ...Object.fromEntries(kept), ...output } };
}

export function digest(contents: Buffer | string): string {
  return createHash('md5').update(contents).digest('hex');
}

function showUnstorable(_key: string, value: unknown): unknown {
  return value instanceof ProgramFunction || value instanceof Foreign ? `<${showValue(value)}>` : value;
}

function dictionaryOf({ parameters, repeatedKeys }: Program, findings: Findings): Dictionary {
  noteRepeatedKeys(repeatedKeys, findings);
  if (isDictionary(parameters)) return parameters;
  findings.problem(
    undefined,
    parameters === undefined
      ? "there is no dictionary named 'parameters'"
      : `expected a dictionary of parameters, not ${showValue(parameters)}`,
    isExcess(parameters)
      ? 'Make it smaller. docs/control-files.md gives the limits.'
      : "Write 'parameters = {...}' in Python, 'export const parameters = {...}' in a module, or one object in JSON.",
  );
  throw new InputError(findings.problems);
}

function check(settings: Case, zones: LoadOptions['zones'], findings: Findings): void {
  const zoneFindings = new Findings(findings.file);
  attempt(() => (zones ? checkZones(settings, zones, zoneFindings) : checkOverlaps(settings.boundaries, zoneFindings)));
  throwIfAny([...findings.problems, ...zoneFindings.problems]);
}
