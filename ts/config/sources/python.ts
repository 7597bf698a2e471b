/** Python control files. The other side of this exchange is python/zcfd/host. */
import { InputError, type Problem } from '../../support/errors.js';
import { Foreign, ProgramFunction } from '../data.js';
import type { ControlFile } from './controlFile.js';
import { excesses } from './limits.js';
import {
  CallFailure,
  type Fault,
  faultInCode,
  showPathNear,
  type Program,
  type RepeatedKey,
  type Surroundings,
} from './program.js';
import { startPython } from './pythonProcess.js';

/**
 * A value without its numbers, which cross in binary, in order; null stands for the next of them. The results of a
 * batch mostly share one shape, so it is sent once.
 */
type Shape =
  | null
  | readonly ['list', readonly Shape[]]
  | readonly ['dict', readonly string[], readonly Shape[]]
  | readonly ['literal', string | boolean | null]
  | readonly ['function', id: number, takesTime: boolean]
  | readonly ['foreign', string]
  | readonly ['excess', keyof typeof excesses];

interface Loaded {
  readonly fault?: Fault;
  readonly shape?: Shape;
  readonly repeatedKeys: RepeatedKey[];
  readonly definesRead: string[];
  /** Where each function is defined. */
  readonly functions: (readonly [path: string, line: number] | null)[];
}

/** Each result is the index of its shape, then its numbers. A fault comes after the results that preceded it. */
interface Evaluated {
  readonly fault?: Fault;
  readonly count: number;
  readonly shapes: Shape[];
}

export async function runPython(
  file: ControlFile,
  { directory, define = {}, onPrint, takePython }: Surroundings,
  variable: string,
): Promise<Program> {
  const showPath = (path?: string): string => showPathNear(file, directory, path);
  const describe = ({ message, path, line, text, hint }: Fault): Problem =>
    faultInCode(message, showPath(path), line, text, hint);

  const python = takePython?.() ?? startPython(file.shown, { directory, onPrint });
  try {
    const { header: loaded, numbers } = await python.request<Loaded>({ load: file.path, variable, define });
    if (loaded.fault) throw new InputError(describe(loaded.fault));
    return {
      parameters: loaded.shape === undefined ? undefined : rebuild(loaded.shape, numbers.values()),
      repeatedKeys: loaded.repeatedKeys,
      definesRead: loaded.definesRead,
      async evaluate(id, convention, rows, take, names) {
        const { header, numbers } = await python.request<Evaluated>({ call: id, convention, names }, rows);
        const source = numbers.values();
        for (let row = 0; row < header.count; row++) take(rebuild(header.shapes[next(source)], source), row);
        if (header.fault) throw new CallFailure(describe(header.fault), header.count);
      },
      lineOf: (id) => {
        const place = loaded.functions[id];
        return place ? { file: showPath(place[0]), number: place[1] } : undefined;
      },
      python,
      close: () => python.close(),
    };
  } catch (error) {
    await python.close();
    throw error;
  }
}

/** A prototype under which any key is ordinary. Objects with no prototype at all are slower to fill. */
const noInheritedKeys = Object.create(null) as object;

function next(numbers: Iterator<number>): number {
  return numbers.next().value as number;
}

function rebuild(shape: Shape, numbers: Iterator<number>): unknown {
  if (shape === null) return next(numbers);
  switch (shape[0]) {
    case 'list':
      return shape[1].map((item) => rebuild(item, numbers));
    case 'dict': {
      const dictionary = Object.create(noInheritedKeys) as Record<string, unknown>;
      shape[1].forEach((key, index) => (dictionary[key] = rebuild(shape[2][index], numbers)));
      return dictionary;
    }
    case 'literal':
      return shape[1];
    case 'function':
      return new ProgramFunction(shape[1], shape[2]);
    case 'foreign':
      return new Foreign(shape[1]);
    case 'excess':
      return new Foreign(excesses[shape[1]]);
  }
}
