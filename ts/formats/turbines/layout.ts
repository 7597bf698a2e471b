/** Where a wind farm's turbines stand: a name, an easting and a northing on each line. */
import { splitAt } from '../typed/fields.js';
import { isNumeral, sizeOf } from '../typed/numerals.js';
import { cellError, type Line, plainWords, type TableKind, TypedTable } from '../typed/table.js';

export interface TurbineSite {
  readonly name: string;
  /** In metres. */
  readonly easting: number;
  readonly northing: number;
}

type Role = 'easting' | 'northing' | 'latitude' | 'name';
type Table = TypedTable<Role>;
type Row = TurbineSite & { readonly line: Line };
/** As written. `extras` counts the numbers that follow them, where no header says what those are. */
type Cells = Readonly<Record<keyof TurbineSite, string | undefined>> & { readonly extras?: number };

const layoutTable: TableKind<Role> = {
  headings: {
    easting: [
      /\b(east(ings?)?|rechts(wert)?|ost(wert)?|este?)\b/,
      /\b(utm|pos|coord)?x(pos|coord|utm)?\b/,
      /\b(utm)?e\b/,
    ],
    northing: [
      /\b(north(ings?)?|hochwert|nord(wert)?|norte)\b/,
      /\b(utm|pos|coord)?y(pos|coord|utm)?\b/,
      /\b(utm)?n\b/,
    ],
    latitude: [/\blat(itude)?\b/],
    name: [
      /^(?!.*\b(type|model|farm|site|project)\b).*\b(name|label)\b/,
      /^(wind )?(turbine|wtg|wea|wt)( (id|no|nr|number|#))?$/,
      /^(id|no|nr|number|#)$/,
    ],
  },
  label: 'name',
  isHeader: ({ easting, northing, latitude, name }) =>
    (easting !== undefined && northing !== undefined) || (latitude !== undefined && name !== undefined),
  remedy:
    'Give a name, an easting and a northing on each line, and quote a name that has spaces. Start a title or remark with #.',
};

/** Numbers from this size are taken for map coordinates, where a line has others beside them. */
const mapSize = 1e4;
/** In metres from the middle of the farm. A turbine beyond it has lost or gained a digit. */
const farthest = 1e5;
const projectRemedy = 'Project them to metres, as the mesh is: to UTM, for example.';

export function readLayout(path: string): readonly TurbineSite[] {
  const table: Table = new TypedTable(path, layoutTable);
  const { header, lines } = table;
  if (header && (header.columns.easting === undefined || header.columns.northing === undefined))
    table.refuse(header.line, 'gives latitudes and longitudes', projectRemedy);
  for (const line of table.remarks.filter(({ text }) => /^\s*#\d+[\s,;]/.test(text)))
    if (pairsIn(line.fields).length > 0)
      table.refuse(
        line,
        'may be a turbine or a remark',
        'Quote a name that starts with #, or put a space after the #.',
      );

  refuseDoubtfulOrder(table);

  const first = header ? 0 : lines.findIndex((line) => pairsIn(wordsOf(line)).length > 0);
  if (first < 0 || lines.length === 0) {
    const nearest = lines.findLast(({ text }) => /\d/.test(text));
    table.refuse(nearest, nearest ? 'is not a turbine, and nor is any other line' : 'no line holds a turbine');
  }
  const rows = readRows(table, lines.slice(first));
  for (const line of [...table.titles, ...lines.slice(0, first)])
    if (resemblesTurbine(line, rows, !header)) table.refuse(line, 'may be a title, or a turbine with a fault');
  refuseDegrees(table, rows);
  refuseStrays(table, rows);
  refuseRepeats(table, rows);
  return rows.map(({ name, easting, northing }) => ({ name, easting, northing }));
}

/** `North East cluster` has the words of a header, and `Northing/Easting` has its meaning without its form. */
function refuseDoubtfulOrder(table: Table): void {
  const { header, lines, remarks } = table;
  const mayBeTitle =
    header?.line.separator === ' ' && header.columns.name === undefined && /^east$/i.test(table.headingOf('easting'));
  const doubtful = header
    ? mayBeTitle && header.line
    : [...remarks, ...lines].find(({ text }) => /northing.*easting/i.test(text));
  if (doubtful)
    table.refuse(
      doubtful,
      'may be a title, or give the order of the columns',
      "Head the columns, as in 'name easting northing'.",
    );
}

function readRows(table: Table, lines: readonly Line[]): Row[] {
  const cells = lines.map((line, k) => cellsUnderHeader(table, line, k) ?? cellsByPosition(table, line));
  return lines.map((line, k) => {
    const { name, extras } = cells[k];
    if (extras !== undefined && extras !== (cells[0].extras ?? 0))
      table.refuse(line, `does not have as many numbers as line ${lines[0].number}`);
    const [easting, northing] = (['easting', 'northing'] as const).map(
      (role) => table.numberIn(line, cells[k][role], role) * metresIn(table, role),
    );
    if (!name || cellError.test(name)) return table.refuse(line, 'has no name');
    return { line, name: name.normalize().replace(/\s+/g, ' '), easting, northing };
  });
}

function metresIn(table: Table, role: Role): number {
  const heading = plainWords(table.headingOf(role));
  if (/\b((us|s)?ft|feet|foot|ftus|yd|yards?|miles?|[cm]m|deg|degrees)\b/.test(heading))
    table.refuse(table.header!.line, `does not give the ${role} in metres`, projectRemedy);
  return /\b(km|kilomet(re|er)s?)\b/.test(heading) ? 1000 : 1;
}

/** Spaces may part the words of a name or a heading too, so a line of those that does not fit is read by position. */
function cellsUnderHeader(table: Table, line: Line, index: number): Cells | undefined {
  if (!table.header) return undefined;
  const { easting, northing, name } = table.header.columns as Record<Role, number> & { name?: number };
  const isLoose = [line, table.header.line].some(({ separator }) => separator === ' ');
  const namesLead = Math.abs(easting - northing) === 1 && (name ?? -1) < easting;
  const fields = isLoose && namesLead ? table.fieldsUnder(line) : table.rowOf(line);
  if (!fields) return undefined;
  // A line that lacks its last column fits all the same if its name ends in a number.
  const start = Math.min(easting, northing);
  if (
    line.separator === ' ' &&
    sizeOf(fields[start]) < mapSize &&
    sizeOf(fields[start + 1]) >= mapSize &&
    sizeOf(fields[start + 2] ?? '') >= mapSize
  )
    return undefined;
  const unheaded = start > 0 ? fields[0] : `T${index + 1}`;
  return { name: name === undefined ? unheaded : fields[name], easting: fields[easting], northing: fields[northing] };
}

function wordsOf(line: Line): readonly string[] {
  const fields = line.separator === '\t' ? line.fields.filter(Boolean) : line.fields;
  if (line.separator === '\t' && pairsIn(fields).length === 0) return splitAt(line.text, ' ');
  return fields.slice(Math.max(fields.findIndex(Boolean), 0));
}

/** The places, after the first, where two numbers stand side by side. */
const pairsIn = (fields: readonly string[]): number[] =>
  [...fields.keys()].filter((k) => k > 0 && isNumeral(fields[k]) && isNumeral(fields[k + 1] ?? ''));

function cellsByPosition(table: Table, line: Line): Cells {
  const fields = wordsOf(line);
  const pairs = pairsIn(fields);
  if (pairs.length === 0) table.refuse(line, 'is not a name and two numbers');
  const onMap = pairs.filter((k) => sizeOf(fields[k]) >= mapSize && sizeOf(fields[k + 1]) >= mapSize);
  const [at, other] = pairs.length === 1 ? pairs : onMap;
  const startsWithCoordinate = sizeOf(fields[0]) >= mapSize && onMap.length === 0;
  if (at === undefined || other !== undefined || startsWithCoordinate) {
    const remedy =
      "Head the columns, as in 'name;easting;northing;height'. Quote a name that has spaces, and do not let one mark serve both within numbers and between them.";
    table.refuse(line, 'has more than two numbers that could be its easting and northing', remedy);
  }
  const { easting = 0, northing = 1 } = table.header?.columns ?? {};
  const [x, y] = easting < northing ? [at, at + 1] : [at + 1, at];
  const extras = fields.slice(at + 2).filter(isNumeral).length;
  return { name: fields.slice(0, at).filter(Boolean).join(' '), easting: fields[x], northing: fields[y], extras };
}

/** A line above the turbines is dropped as a title only if it is unlike them. Above a header, less is asked of it. */
function resemblesTurbine(line: Line, rows: readonly Row[], isNextToThem: boolean): boolean {
  const [first, ...rest] = line.fields.filter(Boolean);
  const { easting, northing } = rows[0];
  const isNear = (size: number): boolean =>
    size >= mapSize && [easting, northing].some((part) => Math.abs(size - Math.abs(part)) < 0.1 * size);
  if (
    line.text
      .split(/[^\d.]+/)
      .map(Number)
      .some(isNear)
  )
    return true;
  const isValue = (field: string): boolean =>
    /^[-+−]?[.,]?\d(?!\d*[-/.:]\d+[-/.:]\d)|^(tb[acd]|nan|#?n\/?a|null|none|[-?]+)$/i.test(field);
  const shapeOf = (name: string): string => name.replace(/\d+/g, '0');
  const shapes = new Set(rows.map(({ name }) => shapeOf(name)));
  const isShort = rest.length < rows[0].line.fields.length;
  const isNamedAlike = [first, `${first} ${rest[0]}`].some((name) => /\d/.test(name) && shapes.has(shapeOf(name)));
  if (!isNextToThem) return isNamedAlike && rest.some(isValue) && isShort;
  if (isShort && (isNamedAlike || (shapes.size > 1 && rest.length > 0 && isValue(rest[0])))) return true;
  return rest.length > 1 && rest.every(isValue);
}

function refuseDegrees(table: Table, rows: readonly Row[]): void {
  if (/\bk?m\b|metre|meter/.test(plainWords(table.headingOf('easting')))) return;
  const [{ easting, northing, line }] = rows;
  const spread = rows.reduce(
    (most, row) => Math.max(most, Math.hypot(row.easting - easting, row.northing - northing)),
    0,
  );
  const sizes = [Math.abs(easting), Math.abs(northing)];
  const fitsGlobe = Math.min(...sizes) <= 90 && Math.max(...sizes) <= 360;
  const hasFractions = rows.some((row) => !Number.isInteger(row.easting) && !Number.isInteger(row.northing));
  if (fitsGlobe && hasFractions && spread < 2 && Math.max(...sizes) > 5 * spread)
    table.refuse(
      line,
      'looks like a latitude and a longitude',
      `${projectRemedy} If they are metres, head the columns 'name, x (m), y (m)'.`,
    );
}

function refuseStrays(table: Table, rows: readonly Row[]): void {
  const [x, y] = (['easting', 'northing'] as const).map(
    (role) => rows.map((row) => row[role]).sort((a, b) => a - b)[rows.length >> 1],
  );
  for (const { line, easting, northing } of rows) {
    const distance = Math.hypot(easting - x, northing - y);
    if (distance > farthest)
      table.refuse(
        line,
        `is ${Math.round(distance / 1000)} km from the middle of the farm`,
        'Check its digits and their order. Start a title with #.',
      );
  }
}

function refuseRepeats(table: Table, rows: readonly Row[]): void {
  const seen = new Map<string, Line>();
  for (const { line, name, easting, northing } of rows) {
    for (const [what, value] of [
      ['name', name.replaceAll(' ', '_')],
      ['place', `${easting} ${northing}`],
    ]) {
      const earlier = seen.get(`${what} ${value}`);
      if (earlier)
        table.refuse(line, `has the same ${what} as line ${earlier.number}`, `Give each turbine its own ${what}.`);
      seen.set(`${what} ${value}`, line);
    }
  }
}
