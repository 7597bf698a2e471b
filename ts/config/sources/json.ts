/** JSON control files. */
import { InputError } from '../../support/errors.js';
import { decodeText } from '../../support/text.js';
import type { ControlFile } from './controlFile.js';
import { adoptDictionary } from './javascript.js';
import { dictionaryLimits as limits } from './limits.js';
import { faultInCode, type Program, type RepeatedKey } from './program.js';

export function readJson(file: ControlFile): Program {
  const text = decodeText(file.bytes);
  const repeatedKeys = scan(text, file.shown);
  return { ...adoptDictionary(JSON.parse(text)), repeatedKeys };
}

const tokens = {
  space: /[ \t\r\n]*/y,
  // eslint-disable-next-line no-control-regex -- JSON forbids these in a string
  string: /"[^"\\\x00-\x1f]*(?:\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})[^"\\\x00-\x1f]*){0,100000}"/y,
  scalar: /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y,
};

/** Each costs a count of the lines before it. */
const mostRepeatsNoted = 20;

/** Checks the syntax, because `JSON.parse` often gives no position for a fault and passes over repeated keys. */
function scan(text: string, file: string): RepeatedKey[] {
  const repeated: RepeatedKey[] = [];
  let position = 0;
  const lineNumber = (): number => text.slice(0, position).split(/\r\n?|\n/).length;
  const match = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = position;
    const found = pattern.exec(text)?.[0];
    position += found?.length ?? 0;
    return found;
  };
  const take = (token: RegExp | string): string | undefined => {
    match(tokens.space);
    if (typeof token !== 'string') return match(token);
    return text[position] === token ? text[position++] : undefined;
  };
  const fail = (expected: string): never => {
    const found = position < text.length ? JSON.stringify(text.slice(position, position + 12)) : 'the end of the file';
    const line = lineNumber();
    const hint = 'JSON needs double quotes and true or false, and allows no comments or trailing commas.';
    const message = `this is not JSON: expected ${expected}, not ${found}`;
    throw new InputError(faultInCode(message, file, line, text.split(/\r\n?|\n/)[line - 1], hint));
  };
  const items = (close: string, item: () => void): void => {
    if (take(close)) return;
    do item();
    while (take(','));
    if (!take(close)) fail(`',' or '${close}'`);
  };
  const value = (depth: number): void => {
    if (depth > limits.depth) fail(`at most ${limits.depth} levels`);
    if (take('[')) return items(']', () => value(depth + 1));
    if (!take('{')) return void (take(tokens.string) ?? take(tokens.scalar) ?? fail('a value'));
    const keys = new Set<string>();
    items('}', () => {
      const key = JSON.parse(take(tokens.string) ?? fail('a key')) as string;
      if (keys.has(key) && repeated.length < mostRepeatsNoted) repeated.push({ key, line: lineNumber() });
      keys.add(key);
      if (!take(':')) fail("':'");
      value(depth + 1);
    });
  };
  value(0);
  match(tokens.space);
  if (position < text.length) fail('the end of the file');
  return repeated;
}
