/** TypeScript and JavaScript control files, and dictionaries given to the library. They run in this thread. */
import { isUtf8 } from 'node:buffer';
import { spawnSync } from 'node:child_process';
import { readFileSync, realpathSync } from 'node:fs';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { InputError, type Problem } from '../../support/errors.js';
import { decodeText } from '../../support/text.js';
import { isDictionary, ProgramFunction, showValue } from '../data.js';
import { type Definitions, isPadded } from '../definitions.js';
import type { Convention } from '../userFunctions.js';
import type { ControlFile } from './controlFile.js';
import { CallFailure, cflAttributeNames, cflListNames, faultInCode, type Program, rowWidths } from './program.js';
import { toData, type UserFunction } from './toData.js';

type ModuleFile = Pick<ControlFile, 'path' | 'shown' | 'suffix'>;
type Caller = (row: Float64Array) => unknown;

const atPoint =
  (f: UserFunction): Caller =>
  (row) =>
    f(row[0], row[1], row[2]);

const inTime =
  (f: UserFunction): Caller =>
  (row) =>
    f(row[0], row[1], row[2], row[3]);

const byKeyword =
  (f: UserFunction, _: Float64Array, names: readonly string[]): Caller =>
  (row) =>
    copyOf(f(Object.fromEntries(names.map((name, k) => [name, row[k]]))));

const callers: Readonly<Record<Convention, (f: UserFunction, rows: Float64Array, names: readonly string[]) => Caller>> =
  {
    scale: (f) => (row) => f([row[0], row[1], row[2]]),
    transform: atPoint,
    direction: atPoint,
    motion: (f) => (row) => f(row[0], row[1], row[2], { time: row[3], valueOf: () => row[3] }),
    velocity: (f) => (row) => f({ time: row[0], 'time step': row[1], time_step: row[1] }),
    signal: inTime,
    source: inTime,
    triple: (f) => () => f(),
    ratio: atPoint,
    leaves: (f, rows) => {
      let results: unknown[] | undefined;
      let next = 0;
      return () => (results ??= mapAll(f, rows))[next++];
    },
    driven: byKeyword,
    controller: byKeyword,
    initial: (f) => (row) =>
      f({
        pressure: row[0],
        temperature: row[1],
        velocity: [row[2], row[3], row[4]],
        wall_distance: row[5],
        location: [row[6], row[7], row[8]],
      }),
    ramp: (f) => (row) => {
      const [cfl, lists] = [{} as Record<string, unknown>, [...row.subarray(2 + cflAttributeNames.length)]];
      cflAttributeNames.forEach((name, index) => (cfl[name] = row[2 + index]));
      for (const name of cflListNames) cfl[name] = lists.splice(0, 2);
      return [f(row[0], row[1], cfl), ...[...cflAttributeNames, ...cflListNames].map((name) => cfl[name])];
    },
  };

/** Whether it has a fourth parameter. One with a default, which `length` leaves out, counts if it is named `time`. */
function takesTime(f: UserFunction): boolean {
  return f.length > 3 || (f.length === 3 && /^[^(]*\((?:[^,()]+,){3}[\s{]*time\b/.test(String(f)));
}

function mapAll(f: UserFunction, rows: Float64Array): unknown[] {
  const width = rowWidths.leaves;
  const cells = Array.from({ length: rows.length / width }, (_, k) => [...rows.subarray(k * width, (k + 1) * width)]);
  const results = copyOf(f(cells));
  if (Array.isArray(results) && results.length === cells.length) return results;
  throw new TypeError(`it must return a list with an item for each of the ${cells.length} cells`);
}

let modulesRun = 0;

export async function runModule(file: ControlFile, definitions: Definitions = {}, variable: string): Promise<Program> {
  try {
    const exports = await importAfresh(file);
    const fallback = exports.default;
    const wrapped = isDictionary(fallback) ? fallback[variable] : undefined;
    const given = exports[variable] ?? wrapped ?? fallback;
    const definesRead: string[] = [];
    const define = (name: string, otherwise: unknown): unknown => {
      definesRead.push(name);
      const value = Object.hasOwn(definitions, name) ? definitions[name] : otherwise;
      if (typeof otherwise === 'string') return String(value);
      if (isPadded(value) && typeof otherwise === 'number') return Number(value);
      if (otherwise === undefined || typeof value === typeof otherwise) return value;
      throw new TypeError(`--define ${name} must be like ${showValue(otherwise)}, not ${showValue(value)}`);
    };
    const dictionary = typeof given === 'function' ? (given as UserFunction)({ define }) : given;
    return { ...adoptDictionary(dictionary, file), definesRead };
  } catch (error) {
    throw new InputError({ ...describeThrow(error, file), file: file.shown });
  }
}

/** Each load runs the file again, so that it sees an edit and its functions start with fresh state. */
export async function importAfresh({ path, suffix }: ModuleFile): Promise<Record<string, unknown>> {
  const bytes = readFileSync(path);
  const isPlain = path.endsWith(suffix) && isUtf8(bytes);
  if (suffix === '.mjs' && isPlain)
    return (await import(`${pathToFileURL(path).href}?${++modulesRun}`)) as Record<string, unknown>;
  const { createJiti } = await import('jiti');
  const jiti = createJiti(path, { fsCache: false, moduleCache: false, interopDefault: false });
  if (isPlain) return jiti.import(path);
  // Neither loader knows a suffix in capitals, or another encoding.
  const options = { filename: path, ext: '.ts', async: true };
  return (await jiti.evalModule(decodeText(bytes), options)) as Record<string, unknown>;
}

/** Copies the dictionary, so that later changes to it do not reach the run. */
export function adoptDictionary(dictionary: unknown, file?: ControlFile): Program {
  const functions: UserFunction[] = [];
  return {
    parameters: copyOf(dictionary, functions),
    repeatedKeys: [],
    definesRead: [],
    // eslint-disable-next-line @typescript-eslint/require-await -- a throw must become a rejection
    async evaluate(id, convention, rows, take, names = []) {
      const manner = convention === 'motion' && !takesTime(functions[id]) ? 'transform' : convention;
      const call = callers[manner](synchronous(functions[id]), rows, names);
      const width = convention === 'driven' || convention === 'controller' ? names.length : rowWidths[convention];
      for (let row = 0; row * width < rows.length; row++) {
        let result: unknown;
        try {
          result = call(rows.subarray(row * width, (row + 1) * width));
        } catch (error) {
          throw new CallFailure(describeThrow(error, file), row);
        }
        take(result, row);
      }
    },
    lineOf: () => undefined,
    close: () => Promise.resolve(),
  };
}

/** Stands for a dictionary's bytes. Functions count by their place alone. */
export function fingerprint({ parameters }: Program): string {
  return JSON.stringify(parameters);
}

/** A promise is reported as a wrong result, so its own failure must not end the process as well. */
function synchronous(f: UserFunction): UserFunction {
  return (...values) => {
    const result = f(...values);
    if (result instanceof Promise) result.catch(() => undefined);
    return result;
  };
}

/** Gives each function its place in `functions`. */
function copyOf(value: unknown, functions: UserFunction[] = []): unknown {
  return toData(value, (f) => new ProgramFunction(functions.push(f) - 1, takesTime(f)));
}

export function describeThrow(error: unknown, file?: ModuleFile): Problem {
  if (!(error instanceof Error)) return faultInCode(`${showValue(error)} was thrown`);
  // jiti appends the position to a parse error, and Node the chain of imports to a missing module.
  const message = `${error.name}: ${error.message.split('\n')[0].trim()}`.replace(/^Error: (?=\w+Error)/, '');
  const frames = framesOf(`${error.message}\n${error.stack}`);
  if (!file) return faultInCode(message, frames[0]?.path, frames[0]?.line, frames[0] && lineText(frames[0]));

  const paths = [file.path, realpathSync(file.path)];
  const frame = frames.find(({ path }) => paths.includes(path)) ?? syntaxFault(error, file);
  return faultInCode(message, file.shown, frame?.line, frame && lineText(frame));
}

interface Frame {
  readonly path: string;
  readonly line: number;
}

function framesOf(stack: string): Frame[] {
  const frames = stack.matchAll(/(?:^ *(?:at (?:async )?)?|\()((?:file:\/\/)?\/.*?):(\d+)(?::\d+)?\)?$/gm);
  return [...frames].map(([, place, line]) => ({
    path: place.startsWith('file:') ? fileURLToPath(place) : place,
    line: Number(line),
  }));
}

/** Node gives no position for a syntax error in an imported module, but prints one when it checks the file. */
function syntaxFault(error: Error, { path, suffix }: ModuleFile): Frame | undefined {
  if (!(error instanceof SyntaxError) || suffix !== '.mjs') return undefined;
  return framesOf(spawnSync(process.execPath, ['--check', path], { encoding: 'utf8' }).stderr)[0];
}

function lineText({ path, line }: Frame): string | undefined {
  try {
    return decodeText(readFileSync(path)).split(/\r\n?|\n/)[line - 1];
  } catch {
    return undefined;
  }
}
