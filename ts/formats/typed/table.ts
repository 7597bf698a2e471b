/** A small table as people type it or spreadsheets save it, whose columns are known by their headings. */
import { readFileSync } from 'node:fs';
import { InputError } from '../../support/errors.js';
import { decodeText } from '../../support/text.js';
import { readableSize } from '../inputFile.js';
import { holds, type Separator, separatorOf, splitAt, withoutRemark } from './fields.js';
import { isNumeral, numeralReader } from './numerals.js';

export type Columns<Role extends string> = Partial<Record<Role, number>>;

export interface TableKind<Role extends string> {
  /** What each column's heading may be, in lower case and plain words. An earlier pattern is the better match. */
  readonly headings: Readonly<Record<Role, readonly RegExp[]>>;
  /** The column of names, which may be headed `#`, and of which the first will do. */
  readonly label?: Role;
  isHeader(columns: Columns<Role>): boolean;
  /** Says what a line should hold. */
  readonly remedy: string;
}

export interface Line {
  readonly number: number;
  readonly text: string;
  readonly separator: Separator;
  readonly fields: readonly string[];
}

export interface Header<Role extends string> {
  readonly line: Line;
  /** With any row of units that is under them. */
  readonly headings: readonly string[];
  readonly columns: Columns<Role>;
}

const largestFile = 2 ** 22;
const longestLine = 5000;
const remarkMark = /^\s*"?(#+|\/\/|!|%)/;
/** What a spreadsheet leaves in a cell that it could not work out. It does not start a remark. */
export const cellError = /^\s*"?(#(n\/[adv]|[\p{L}/0]+[!?])|#{3,}(?=[,;\t]))(?=$|[\s",;|])/iu;
const ruleOrBlank = /^[\s,;|"'`=_:+*-]*$|^"?sep=."?\s*$/i;
const unitField = /^[([]?(-*|k?m|ft|m\/s|m s-1|km\/h|kn|mph|[km]?w|rpm|deg(rees)?|°|%|h)[)\]]?$/i;
const optionalHeading = /^$|note|comment|remark/i;

export const looksLikeData = ({ fields }: Line): boolean => fields.filter(isNumeral).length > 1;

/** `Easting_m`, `WindSpeed` and `Höhe (m)` become `easting m`, `wind speed` and `hohe m`. */
export function plainWords(heading: string): string {
  const parted = heading
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .replace(/(?<=[a-z]{2})(?=[A-Z])/g, ' ');
  return parted
    .toLowerCase()
    .replace(/[^\p{L}\d%#]+/gu, ' ')
    .trim();
}

export class TypedTable<Role extends string> {
  readonly header?: Header<Role>;
  /** Those above the header. */
  readonly titles: readonly Line[];
  /** Those below it, or all if there is none. */
  readonly lines: readonly Line[];
  readonly remarks: readonly Line[];
  readonly #file: string;
  readonly #kind: TableKind<Role>;
  readonly #valueOf: (text: string) => number | undefined;

  constructor(file: string, kind: TableKind<Role>) {
    this.#file = file;
    this.#kind = kind;
    const all = this.#readLines();
    this.remarks = all.filter(isRemark);
    const header = this.#findHeader(all);
    const rest = all.filter((line) => !isRemark(line) && line.text !== header?.line.text);
    const below = rest.filter(({ number }) => number > (header?.line.number ?? 0));
    const units = header && below[0]?.fields.every((field) => unitField.test(field)) ? below.shift() : undefined;
    if (header && units && units.fields.length !== header.headings.length)
      this.refuse(units, 'does not have a unit for each heading', 'Put the units in the headings.');
    this.header = header && {
      ...header,
      headings: header.headings.map((heading, k) => `${heading} ${units?.fields[k] ?? ''}`.trim()),
    };
    this.titles = rest.filter(({ number }) => number < (header?.line.number ?? 0));
    this.lines = below;
    this.#valueOf = numeralReader(below.flatMap(({ fields }) => fields));
  }

  refuse(line: Line | undefined, message: string, remedy = this.#kind.remedy): never {
    const shown = line && line.text.trim().replaceAll('\t', ' ').slice(0, 70);
    const where = line && `line ${line.number}`;
    throw new InputError({ file: this.#file, where, message: line ? `'${shown}' ${message}` : message, remedy });
  }

  headingOf(role: Role): string {
    return this.header?.headings[this.header.columns[role] ?? -1] ?? '';
  }

  /** A field for each heading, if the line can be read so. Tabs may have been typed to line the columns up. */
  fieldsUnder(line: Line, headings = this.header!.headings): readonly string[] | undefined {
    const loose = line.separator === '\t' ? [line.fields.filter(Boolean), splitAt(line.text, ' ')] : [];
    const aligned = line.separator === ' ' ? [splitAt(line.text, / {2,}/g)] : [];
    return [line.fields, ...loose, ...aligned].find(
      (fields) =>
        !fields.slice(headings.length).some(Boolean) &&
        headings.slice(fields.length).every((heading) => optionalHeading.test(heading)),
    );
  }

  /** As `fieldsUnder`, but a line that does not fit is refused. */
  rowOf(line: Line, headings = this.header!.headings): readonly string[] {
    return (
      this.fieldsUnder(line, headings) ??
      this.refuse(line, `has ${line.fields.length} fields, and the table has ${headings.length} columns`)
    );
  }

  numberIn(line: Line, field: string | undefined, what: string): number {
    if (!field) return this.refuse(line, `has no ${what}`);
    if (!isNumeral(field)) this.refuse(line, `has '${field}' for its ${what}, which is no number`);
    return (
      this.#valueOf(field) ??
      this.refuse(
        line,
        `has ${field} for its ${what}, whose mark may be for decimals or for thousands`,
        'Write it with no mark for thousands, and with a number of decimals other than three.',
      )
    );
  }

  #readLines(): Line[] {
    const text = readableSize(this.#file) > largestFile ? undefined : decodeText(readFileSync(this.#file));
    const texts = text
      ?.replaceAll('\x1a', '')
      .replaceAll('\ufeff', '')
      .split(/\r\n?|\n/);
    if (!texts || texts.some((line) => line.includes('\0') || line.length > longestLine))
      this.refuse(undefined, 'this is not a small table of text', `Save it as CSV or text. ${this.#kind.remedy}`);
    const lines = texts.flatMap((whole, index) => {
      // Beside a digit's group of three, a fixed space marks thousands.
      const text = withoutRemark(
        whole.replace(/(?<!(?:^|[^\p{L}\d.,])\d{1,3})[\u00a0\u202f]|[\u00a0\u202f](?!\d{3}(?!\d))/gu, ' '),
      );
      return ruleOrBlank.test(text) ? [] : [lineOf(index + 1, text, separatorOf(text))];
    });
    // One line alone may not show whether its commas part fields, so the others have a say.
    const data = lines.filter((line) => !isRemark(line) && looksLikeData(line));
    const isCommaSeparated = 2 * data.filter(({ separator }) => separator === ',').length > data.length;
    return lines.map((line) =>
      isCommaSeparated && holds(line.text, ',') && line.separator !== ',' && looksLikeData(lineOf(0, line.text, ','))
        ? lineOf(line.number, line.text, ',')
        : line,
    );
  }

  /** The last line above the numbers that names the columns. A remark may do so, if nothing else does. */
  #findHeader(lines: readonly Line[]): Header<Role> | undefined {
    let found: Header<Role> | undefined;
    let hasData = false;
    for (const line of lines) {
      if (!isRemark(line) && looksLikeData(line)) {
        if (found) break;
        hasData = true;
      } else if (!isRemark(line) || (!hasData && (!found || isRemark(found.line)))) {
        const next = lines.find((each) => each.number > line.number && !isRemark(each) && looksLikeData(each));
        found = this.#asHeader(line, next) ?? found;
      }
    }
    if (found) this.#refuseTwins(found);
    return found;
  }

  #asHeader(line: Line, firstRow: Line | undefined): Header<Role> | undefined {
    const readings = (text: string): Header<Role>[] =>
      (line.separator === ' ' || line.separator === '\t'
        ? [...(line.separator === '\t' ? [line.separator] : []), /[ \t]+(?![ \t([])/g, /\t+| {2,}/g]
        : [line.separator]
      )
        .map((separator) => splitAt(text, separator))
        .filter((headings) => !headings.some((word) => isNumeral(word) || /^(and|of|are|the)$/i.test(word)))
        .map((headings) => ({ line, headings, columns: this.#columnsOf(headings) }))
        .filter(({ columns }) => this.#kind.isHeader(columns));
    const bare = readings(line.text.replace(/^(\s*"?)(#+|\/\/|!|%)/, '$1'));
    const { label } = this.#kind;
    const markIsHeading = label && isRemark(line) && bare.every(({ columns }) => columns[label] === undefined);
    const all = markIsHeading ? [...bare, ...readings(line.text)] : bare;
    return all.find(({ headings }) => firstRow && this.fieldsUnder(firstRow, headings)) ?? all.at(0);
  }

  #matches(role: Role, headings: readonly string[]): number[] {
    const words = headings.map(plainWords);
    const places = (pattern: RegExp): number[] => [...words.keys()].filter((k) => pattern.test(words[k]));
    return this.#kind.headings[role].map(places).find((found) => found.length > 0) ?? [];
  }

  #columnsOf(headings: readonly string[]): Columns<Role> {
    const columns: Columns<Role> = {};
    for (const role of Object.keys(this.#kind.headings) as Role[]) {
      const place = this.#matches(role, headings).find((k) => !Object.values(columns).includes(k));
      if (place !== undefined) columns[role] = place;
    }
    return columns;
  }

  #refuseTwins({ line, headings, columns }: Header<Role>): void {
    for (const role of (Object.keys(columns) as Role[]).filter((each) => each !== this.#kind.label)) {
      const twin = this.#matches(role, headings).find((k) => !Object.values(columns).includes(k));
      if (twin === undefined) continue;
      const both = `'${headings[columns[role]!]}' and '${headings[twin]}'`;
      this.refuse(line, `has ${both}, and either could be the ${role}`, 'Remove or rename one of them.');
    }
  }
}

const isRemark = ({ text }: Line): boolean =>
  remarkMark.test(text) && !cellError.test(text) && !/^\s*"#[^"]*"[\s,;|]+[^\s,;|]/.test(text);

const lineOf = (number: number, text: string, separator: Separator): Line => ({
  number,
  text,
  separator,
  fields: splitAt(text, separator),
});
