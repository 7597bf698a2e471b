/** The lines of a Nastran deck, without comments and with included files in their places. */
import { realpathSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { InputError } from '../../support/errors.js';
import { Scanner } from '../scanner.js';
import { asText, inAnyCase, openBytes } from './files.js';

export interface Place {
  readonly file: string;
  readonly line: number;
}

export interface Line extends Place {
  /** In capitals, with spaces for tabs. */
  readonly text: string;
}

export const faultOn = ({ file, line }: Place, message: string, remedy: string): InputError =>
  new InputError({ file, where: `line ${line}`, message, remedy });

/** As far as ENDDATA. */
export function* bulkLines(deck: string, warnings: string[]): Generator<Line> {
  // Alters and case control may be included from elsewhere, and are not needed.
  let missing: InputError | undefined;
  let [hasBegun, hasEnded] = [false, false];
  for (const line of linesOf(deck, [], (fault) => (missing ??= fault))) {
    if ((hasEnded = /^\s*ENDDATA/.test(line.text))) break;
    if (!/^\s*BEGIN\b/.test(line.text)) yield line;
    else if (/^\s*BEGIN\s+BULK[^=]*$|=\s*0$/.test(line.text)) {
      if (!hasBegun) missing = undefined;
      hasBegun = true;
    } else {
      const message = `'${line.text.trim()}' starts a part with grids of its own, and such parts are not read`;
      throw faultOn(line, message, 'Export the model with one bulk data section.');
    }
  }
  if (missing) throw missing;
  if (hasBegun && !hasEnded) warnings.push(`${deck}: there is no ENDDATA. Check that the deck is whole.`);
}

function* linesOf(file: string, parents: readonly string[], onMissing: (fault: InputError) => void): Generator<Line> {
  const bytes = openBytes(file);
  try {
    const scanner = new Scanner(asText(bytes, 'Name the input deck that Nastran ran, and unpack it if it is packed.'));
    const chain = [...parents, file];
    while (!scanner.isSpent) {
      const line = scanner.place;
      const raw = takeLine(scanner);
      const include = /^\s*INCLUDE(?![\w=])[\s,]*(.*)/i.exec(raw);
      if (!include) {
        const text = withoutTabs(raw.split('$', 1)[0]).trimEnd().toUpperCase();
        if (text) yield { file, line, text };
        continue;
      }
      const name = includedName(include[1], scanner, { file, line });
      const path = [...chain]
        .reverse()
        .map((parent) => inAnyCase(resolve(dirname(parent), name.replaceAll('\\', '/'))))
        .find(Boolean);
      if (!path) {
        const remedy = 'Copy it here, or give its path from the folder of this file.';
        onMissing(faultOn({ file, line }, `the included file '${name}' is not there`, remedy));
      } else if (chain.some((parent) => realpathSync(parent) === realpathSync(path))) {
        const message = `the files include each other without end: ${[...chain, path].join(' > ')}`;
        throw faultOn({ file, line }, message, 'Remove one INCLUDE.');
      } else if (statSync(path).size > 0) yield* linesOf(path, chain, onMissing);
    }
  } finally {
    bytes.close();
  }
}

function takeLine(scanner: Scanner): string {
  const text = scanner.textUntil();
  scanner.skipLine();
  return text;
}

/** A name in quotes may run over several lines, whose outer blanks do not count. */
function includedName(start: string, scanner: Scanner, place: Place): string {
  let text = start.trim() || takeLine(scanner).trim();
  const quote = /^['"]/.exec(text)?.[0];
  if (!quote) return text.split('$', 1)[0].trim();
  while (!text.includes(quote, 1)) {
    if (scanner.isSpent || text.length > longestPath)
      throw faultOn(place, 'the name after INCLUDE has no closing quote', "Write INCLUDE 'file'.");
    text += takeLine(scanner).trim();
  }
  return text.slice(1, text.indexOf(quote, 1)).trim();
}

const longestPath = 4096;

/** A tab moves to the next field of 8 columns. */
function withoutTabs(text: string): string {
  if (!text.includes('\t')) return text;
  return text.split('\t').reduce((done, piece) => done + ' '.repeat(8 - (done.length % 8)) + piece);
}
