/** A table of easting, northing and height, a point to a line, as mapping programs and spreadsheets save it. */
import { InputError } from '../../support/errors.js';
import { GrowingArray } from '../../support/growingArray.js';
import { type Bytes, bytesAt } from '../bytes.js';
import { heightOrNaN } from './noData.js';

const chunkSize = 2 ** 20;
const columnNames = [/^(x|e|east\w*|lon\w*)$/, /^(y|n|north\w*|lat\w*)$/, /^(z|h|height|elev\w*|alt\w*|level)$/];
const noHeight = /^(|-?nan|n\/?a|#n\/a|null|none|nodata)$/i;
/** A spreadsheet's errors start with # too. */
const remark = /(^|\s)(#(?!N\/A|[A-Z/0]+[!?])|\/\/).*/;
const rowRemedy = 'Give easting, northing and height on each line. Start a remark with #.';

/** Three numbers for each. A height is NaN where the file says that it has none. */
export function readXyzPoints(bytes: Bytes): Float64Array {
  const points = new GrowingArray(Float64Array);
  const titles: string[] = [];
  let table: { columns: number[]; width: number; line: number } | undefined;
  let line = 0;
  const refuse = (text: string, message: string, remedy = rowRemedy): never => {
    const shown = text.slice(0, 60).replace(/\p{C}/gu, ' ');
    throw new InputError({ file: bytes.file, where: `line ${line}`, message: `'${shown}' ${message}`, remedy });
  };

  for (const text of linesOf(bytes)) {
    line++;
    const fields = fieldsOf(text);
    if (!table && fields.filter((field) => Number.isFinite(numberIn(field))).length <= Math.max(fields.length / 2, 1)) {
      titles.push(text);
      continue;
    }
    if (fields.length === 0) continue;
    if (!table && fields.length < 3) refuse(text, 'is not a point');
    table ??= {
      columns:
        findColumns(titles, fields.length) ??
        refuse(text, `has ${fields.length} columns`, 'Name three of them x, y and z in a line above the points.'),
      width: fields.length,
      line,
    };
    const { columns, width } = table;
    const [x, y, height] = [numberIn(fields[columns[0]]), numberIn(fields[columns[1]]), numberIn(fields[columns[2]])];
    // Tiles that are joined end to end repeat their header.
    if (Number.isNaN(x) && titles.includes(text)) continue;
    const lacksHeight =
      Number.isNaN(height) && noHeight.test(fields[columns[2]]?.trim() ?? (/[,;]\s*$/.test(text) ? '' : '?'));
    if (!Number.isFinite(x + y) || (Number.isNaN(height) && !lacksHeight)) refuse(text, 'is not a point');
    if (fields.length !== width && !lacksHeight) refuse(text, `has other columns than line ${table.line}`);
    points.push(x);
    points.push(y);
    points.push(heightOrNaN(height));
  }
  if (table) return points.finish();
  throw new InputError({
    file: bytes.file,
    message: 'no line holds a point',
    remedy: 'A terrain is an STL, VTK or PLY surface, an ESRI ASCII raster, or lines of easting, northing and height.',
  });
}

function* linesOf(bytes: Bytes): Generator<string> {
  const decoder = new TextDecoder();
  let rest = '';
  for (let at = 0; at < bytes.size; at += chunkSize) {
    const chunk = bytesAt(bytes, at, Math.min(chunkSize, bytes.size - at), 'its end');
    // A return at the very end may be half of a pair.
    const lines = (rest + decoder.decode(chunk, { stream: true })).split(/\r\n|\r(?!$)|\n/);
    rest = lines.pop()!;
    yield* lines;
  }
  yield rest;
}

/** A comma parts fields only where nothing else does. Any that is left in a field is a decimal one. */
function fieldsOf(text: string): string[] {
  if (!/[^-+.\d eE]/.test(text)) return text.match(/[^ ]+/g) ?? [];
  const bare = text
    .replace(remark, '')
    .replaceAll('\u2212', '-')
    .replace(/"[^"]*"/g, (quoted) => quoted.slice(1, -1).replace(',', '.'))
    .replace(/^[\s,;|]+|[\s,;|]+$/g, '');
  if (bare === '') return [];
  if (/[;|]/.test(bare)) return bare.split(/[;|]/);
  const words = bare.split(/\s+/);
  return bare.includes(',') && (words.length < 3 || /,\s|\s,(?!\d)/.test(bare)) ? bare.split(',') : words;
}

function numberIn(field = ''): number {
  const value = Number(field);
  if (Number.isNaN(value)) return Number(field.replace(',', '.').replace(/(?<=\d)d/i, 'e'));
  return value === 0 && field.trim() === '' ? NaN : value;
}

/** From the last title that names them. Three columns without names are in the usual order. */
function findColumns(titles: readonly string[], width: number): number[] | undefined {
  for (const title of titles.toReversed()) {
    const bare = title.toLowerCase().replace(/\(.*?\)|\[.*?\]|^[\s#/]+|[\s,;|]+$|"/g, '');
    const names = bare.trim().split([/[;|]/, /,/, /\t+/].find((mark) => mark.test(bare)) ?? /\s+/);
    // A column of row numbers may have no name.
    while (names.length > width && names[0] === '') names.shift();
    const words = names.map((name) => name.split(/[^a-z]+/));
    const columns = columnNames.map((pattern) => words.findIndex((each) => each.some((word) => pattern.test(word))));
    if (names.length !== width || columns[0] < 0 || columns[1] < 0) continue;
    if (width === 3) columns[2] = 3 - columns[0] - columns[1];
    if (columns[2] >= 0 && new Set(columns).size === 3) return columns;
  }
  return width === 3 ? [0, 1, 2] : undefined;
}
