/** A run's dictionary as a control file in the base file's language, so that every command can take it up. */
import { dirname } from 'node:path';
import { type Dictionary, ProgramFunction } from '../../config/data.js';
import type { ControlFile } from '../../config/sources/controlFile.js';
import { entriesOf } from '../arguments.js';
import { literal } from '../literal.js';

const notice = 'Written by zcfd_farm, which overwrites it. Edit the base case instead.';

/** By their ids: the subscripts that lead to each function of a dictionary. */
export function functionsIn(value: unknown, path = ''): [number, string][] {
  if (value instanceof ProgramFunction) return [[value.id, path]];
  const entries = Array.isArray(value) ? [...value.entries()] : entriesOf(value);
  return entries.flatMap(([key, item]) => functionsIn(item, `${path}[${JSON.stringify(key)}]`));
}

/** Functions stay in the base file, which is then run as it would be from `directory`. */
export function controlText(parameters: Dictionary, base: Dictionary, file: ControlFile, directory: string): string {
  const functions = new Map(functionsIn(base));
  const language = file.suffix === '.py' ? 'python' : 'json';
  const dictionary = literal(parameters, language, ({ id }) => `base${functions.get(id)}`);
  const [path, folder, home] = [file.path, dirname(file.path), directory].map((each) => JSON.stringify(each));
  if (file.suffix === '.json') return `${dictionary}\n`;
  if (language === 'python') {
    const loading = `import os
import sys
import zutil

here = os.getcwd()
sys.path[:0] = [${folder}, ${home}]
os.chdir(${home})
base = zutil.get_parameters_from_file(${path})
os.chdir(here)
`;
    return `# ${notice}\n${functions.size > 0 ? loading : ''}\nparameters = ${dictionary}\n`;
  }
  if (functions.size === 0) return `// ${notice}\nexport const parameters = ${dictionary};\n`;
  return `// ${notice}
import * as file from ${path};

export function parameters(tools) {
  const given = file.parameters ?? file.default.parameters ?? file.default;
  const base = typeof given === 'function' ? given(tools) : given;
  return ${dictionary};
}
`;
}
