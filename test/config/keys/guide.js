// zCFD's user guide, which lies beside the reference data, and the dictionaries that it prints.
import { existsSync, readFileSync } from 'node:fs';
import { dataPath, skipUnless } from '../../helpers/environment.js';

const path = dataPath('../spec/zcfd-user-guide.txt');

export const needsGuide = skipUnless(existsSync(path), "no copy of zCFD's guide: set ZCFD_DATA");

export const guide = () => readFileSync(path, 'utf8');

/** Its listings, joined across pages, each with the number of its first line. */
export function listings() {
  const text = guide().replace(/```\s+\(continues on next page\)\s+\(continued from previous page\)\s+```/g, (gap) =>
    gap.replace(/[^\n]/g, ''),
  );
  return [...text.matchAll(/```\n([^]*?)```/g)].map((match) => ({
    line: text.slice(0, match.index).split('\n').length + 1,
    code: match[1],
  }));
}

/**
 * The keys and values in a listing. Few are valid Python, so this passes over dots, commas, colons that are missing and the
 * wrapped ends of lines. A bare name is taken for a function.
 */
export function dictionaryIn(code) {
  const plain = code
    .replace(/\.\n-(?=\d)/g, '.')
    .replace(/#.*|^\s*[-→↳].*|^def [^]*?^ +return .*/gm, '')
    .replace(/math\.radians\((.*)\)/g, (_, degrees) => (degrees * Math.PI) / 180)
    .replace(/nodal_locations_default\[.*\]/g, '{}')
    .replace(/^[^]*?^\w+ = \{/m, '');
  const tokens = plain.match(/'[^'\n]*'|"[^"\n]*"|-?\d[\d.]*(e[+-]?\d+)?|\w+|[{}[\]]/gi) ?? [];
  const until = (end, next) => {
    const items = [];
    while (tokens.length > 0 && tokens[0] !== end) items.push(next());
    tokens.shift();
    return items;
  };
  const dictionary = () => Object.fromEntries(until('}', () => [value(), value()]));
  const value = () => {
    const token = tokens.shift() ?? '';
    if (token === '{') return dictionary();
    if (token === '[') return until(']', value);
    if (/^['"]/.test(token)) return token.slice(1, -1);
    if (/^(True|False)$/.test(token)) return token === 'True';
    if (/^(line|tri|tet|pyramid)_/.test(token)) return token;
    return /^-?\d/.test(token) ? Number(token) : () => undefined;
  };
  return /^['"]/.test(tokens[0]) && /['"] ?:/.test(plain) ? dictionary() : undefined;
}
