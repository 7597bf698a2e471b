/** JSON from a file of any size. Unlike `JSON.parse`, it gives the line of every fault and refuses a repeated key. */
import type { InputError } from '../../support/errors.js';
import type { Bytes } from '../bytes.js';
import { Scanner } from '../scanner.js';

export class JsonObject extends Map<string, Json> {
  constructor(readonly line: number) {
    super();
  }
}

/** Strings keep their escapes. */
export type Json = number | string | boolean | null | Json[] | JsonObject;

const deepestNesting = 100;
const literals: Readonly<Record<string, Json>> = { true: true, false: false, null: null };
const [quote, backslash] = [...'"\\'].map((mark) => mark.charCodeAt(0));

export function parseJson(bytes: Bytes): Json {
  const scanner = new Scanner(bytes, { punctuation: '[]{},:"' });
  const unexpected = (what: string): InputError => {
    if (!scanner.hasField()) return scanner.fault(`the file ends where ${what} should be`);
    const found = scanner.ahead(20).split(/[\r\n]/)[0];
    const remedy = 'JSON needs double quotes and finite numbers, and allows no comments or trailing commas.';
    return scanner.fault(`'${found.replace(/[^ -~]/g, '?')}' stands where ${what} should be`, remedy);
  };
  const items = (close: string, item: () => void): void => {
    if (scanner.takes(close)) return;
    do item();
    while (scanner.takes(','));
    if (!scanner.takes(close)) throw unexpected(`',' or '${close}'`);
  };
  const restOfString = (): string => {
    let isEscaped = false;
    const text = scanner.textUntil((byte) => {
      if (byte === quote && !isEscaped) return true;
      isEscaped = byte === backslash && !isEscaped;
      return false;
    });
    if (!scanner.takesAtOnce('"')) throw scanner.fault('a string has no closing quote', 'Close it on the same line.');
    return text;
  };
  const value = (depth: number): Json => {
    if (/[\d.+-]/.test(String.fromCharCode(scanner.peek()))) return scanner.number('a finite number');
    if (depth > deepestNesting) throw unexpected('a number');
    if (scanner.takes('"')) return restOfString();
    if (scanner.takes('[')) {
      const list: Json[] = [];
      items(']', () => list.push(value(depth + 1)));
      // A list that grew has room to spare, and there may be millions.
      return list.slice();
    }
    if (scanner.takes('{')) {
      const object = new JsonObject(scanner.place);
      items('}', () => {
        if (!scanner.takes('"')) throw unexpected('a key in double quotes');
        const key = restOfString();
        if (object.has(key)) throw scanner.fault(`the key '${key}' comes twice`, 'Remove one of the two.');
        if (!scanner.takes(':')) throw unexpected("':'");
        object.set(key, value(depth + 1));
      });
      return object;
    }
    const literal = scanner.match(/^(true|false|null)\b/);
    if (!literal) throw unexpected('a value');
    return literals[literal[0]];
  };
  const whole = value(0);
  if (scanner.hasField()) throw unexpected('the end of the file');
  return whole;
}
