/** Reads the points of an aerofoil coordinate file, in Selig's or Lednicer's form, as people type and export them. */
import { readFileSync } from 'node:fs';
import type { Point } from '../mesh/generate/planeCurve.js';
import { InputError } from '../support/errors.js';
import { decodeText } from '../support/text.js';
import { readableSize } from './inputFile.js';

interface Row {
  readonly line: number;
  readonly text: string;
  readonly values: readonly number[];
}

const largestFile = 2 ** 22;
const rowRemedy = 'Give each point as x and y on one line. Start a remark with #.';

/** The points in the file's order, without Lednicer's counts. */
export function readAerofoilTable(file: string): Point[] {
  if (readableSize(file) > largestFile) {
    throw new InputError({
      file,
      message: 'the file is too large to be an aerofoil',
      remedy: 'Name a table of x and y.',
    });
  }
  const refuse = ({ line, text }: Row, message: string, remedy: string): never => {
    throw new InputError({ file, where: `line ${line}`, message: `'${text.slice(0, 60)}' ${message}`, remedy });
  };
  const lines = decodeText(readFileSync(file))
    .split(/\r\n?|\n/)
    .map(parseRow);
  const isPoint = ({ values }: Row): boolean =>
    values.length >= 2 && values.length <= 3 && values.every(Number.isFinite);
  const isDamagedPoint = ({ text, values }: Row): boolean => values.length === 2 && /^\d*\.\d+[\s,;]/.test(text);
  const first = lines.findIndex((row) => isPoint(row) || isDamagedPoint(row));
  if (first < 0) throw new InputError({ file, message: 'no line holds a point', remedy: rowRemedy });

  // Anything may come before the points. Among them, only a line without numbers, such as a heading, is passed over.
  const rows = lines.slice(first).filter(({ values }) => values.some(Number.isFinite));
  for (const row of rows) if (!isPoint(row)) refuse(row, 'is not a point', rowRemedy);

  const [upper, lower] = rows[0].values;
  if (rows[0].values.length === 2 && [upper, lower].every((count) => Number.isInteger(count) && count > 2)) {
    const counts = rows.shift()!;
    if (upper + lower !== rows.length) {
      refuse(
        counts,
        `promises ${upper + lower} points, but ${rows.length} follow`,
        'Mend the counts, or restore the points.',
      );
    }
  }
  for (const row of rows) {
    if (row.values.length !== rows[0].values.length)
      refuse(row, `has other columns than line ${rows[0].line}`, rowRemedy);
    if (row.values[0] === 999 && row.values[1] === 999)
      refuse(row, 'starts another element', 'Give a single aerofoil.');
  }

  // A section exported from CAD has a third coordinate that never changes.
  const columns = [...rows[0].values.keys()];
  const [x, y, extra] =
    columns.length === 2 ? columns : columns.filter((k) => rows.some(({ values }) => values[k] !== rows[0].values[k]));
  if (y === undefined || extra !== undefined)
    refuse(rows[0], 'has three columns, and not just two that vary', rowRemedy);
  return rows.map(({ values }) => [values[x], values[y]]);
}

function parseRow(text: string, index: number): Row {
  const bare = text
    .replace(/[#!].*/, '')
    .replace(/"\s*,\s*"/g, ' ')
    .replace(/["']/g, ' ')
    .replaceAll('\u2212', '-');
  const words = bare.split(/[\s;|]+/).filter(Boolean);
  const decimalCommas = words.length > 1 && words.every((word) => /^[+-]?\d*(,\d+)?(e[+-]?\d+)?$/i.test(word));
  const fields = words.flatMap((word) => (decimalCommas ? word.replace(',', '.') : word.split(','))).filter(Boolean);
  return { line: index + 1, text: text.trim(), values: fields.map(parseNumber) };
}

function parseNumber(field: string): number {
  return /^[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?$/i.test(field) ? Number(field.replace(/d/i, 'e')) : NaN;
}
