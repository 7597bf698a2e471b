/** Values from the command line, which a control file reads with `define(name, default)`. */
import { InputError, type Problem } from '../support/errors.js';
import { toNumber } from './data.js';
import { listed, nearest, quoted } from './spelling.js';

export type Definitions = Readonly<Record<string, unknown>>;

/** From arguments such as `alpha=4`. A value that is no number, truth value or JSON list is text. */
export function parseDefinitions(given: readonly string[] = []): Definitions {
  return Object.fromEntries(given.map(splitDefinition).map(([name, text]) => [name, parseValue(text)]));
}

export function splitDefinition(argument: string): [name: string, text: string] {
  const [, name, text] = /^\s*([^=\s]+)\s*=(.+)$/s.exec(argument) ?? [];
  if (name) return [name, text.trim()];
  throw new InputError({
    where: '--define',
    message: `'${argument}' is not name=value`,
    remedy: 'Write it as --define alpha=4.',
  });
}

/** Such as 0012. It stays text until the file's default shows whether it is a number. */
export const isPadded = (value: unknown): boolean => typeof value === 'string' && /^0\d+$/.test(value);

export function parseValue(text: string): unknown {
  if (isPadded(text)) return text;
  try {
    return JSON.parse(/^(true|false)$/i.test(text) ? text.toLowerCase() : text);
  } catch {
    return toNumber(text);
  }
}

/** A value that the file never asked for is most likely misspelt, and the run would be of another case than meant. */
export function findUnread(
  definitions: Definitions,
  asked: readonly string[],
  file: string,
  reader = 'the control file',
): Problem[] {
  return Object.keys(definitions)
    .filter((name) => !asked.includes(name))
    .map((name) => {
      const meant = nearest(name, asked);
      const known =
        asked.length > 0
          ? `It reads ${listed([...new Set(asked)].map(quoted), 'and')}.`
          : `Read it there with zutil.define('${name}', default).`;
      return {
        file,
        where: `--define ${name}`,
        message: `${reader} does not read this value`,
        remedy: meant ? `Did you mean '${meant}'?` : known,
      };
    });
}
