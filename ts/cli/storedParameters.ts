/** The case of a run that the library was given as a dictionary, so that there is no control file to read again. */
import { readFileSync } from 'node:fs';
import { fold } from '../config/spelling.js';
import { InputError } from '../support/errors.js';
import { isFile } from '../support/paths.js';

/** What `<case>_parameters.json` has in a function's place. */
const storedFunction = '<a function>';
/** Functions on which neither the flow's equations nor a table depend. */
const needless = ['transform', 'ramp func'].map(fold);

/** As the `parameters` of a run. */
export function storedParameters(file: string): string | object {
  const text = isFile(file) ? readFileSync(file, 'utf8') : '';
  if (!text.includes(storedFunction)) return file;
  try {
    return JSON.parse(text, (key, value: unknown) => {
      if (value !== storedFunction) return value;
      if (needless.includes(fold(key))) return undefined;
      throw new InputError({
        file,
        where: key,
        message: 'the run was given this function in a dictionary, and so it cannot be read again',
        remedy: "Put the dictionary in a control file, and give that file's path to run().",
      });
    }) as object;
  } catch (error) {
    // The reader of control files says where it is damaged.
    if (error instanceof SyntaxError) return file;
    throw error;
  }
}
