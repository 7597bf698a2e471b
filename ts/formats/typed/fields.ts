/** Parts a line of a typed table into its fields. */
import { isNumeral } from './numerals.js';

/** A space stands for any run of spaces and tabs. */
export type Separator = ';' | '|' | '\t' | ',' | ' ';

const quotation = /(?<=^|[\s,;|])(?:"(?:[^"]|"")*"|'[^']*'|[“„][^“”]*[“”]|‘[^’]*’)(?=$|[\s,;|])/g;

/** The line with each quotation filled in, so that nothing in one looks like a separator. */
const masked = (line: string): string => line.replace(quotation, (quoted) => '_'.repeat(quoted.length));

/** `WTG #3` is a name, and not the start of a remark. */
export function withoutRemark(line: string): string {
  const at = masked(line).search(/(?<=\d.*)[ \t]+(#(?!\d)|\/\/)/);
  return at < 0 ? line : line.slice(0, at);
}

export const holds = (line: string, separator: Separator): boolean => masked(line).trim().includes(separator);

export function separatorOf(line: string): Separator {
  const bare = masked(line).replace(/[\s;]+$/, '');
  const mark = ([';', '|'] as const).find((each) => bare.includes(each));
  if (mark) return mark;
  if (holds(line, '\t') && !/,[ ]*\t|\t[ ]*,(?!\d)/.test(bare)) return '\t';
  const words = bare.trim().split(/[ \t]+/);
  const marked = words.filter((word) => word.includes(','));
  // In `Row 1 2,500,600` they are not: thousands would be marked in both coordinates.
  const commasAreInNumbers =
    words.filter(isNumeral).length > 1 &&
    marked.every((word) => isNumeral(word) && !word.endsWith(',') && (marked.length > 1 || !/,.*,/.test(word)));
  return bare.includes(',') && !commasAreInNumbers ? ',' : ' ';
}

export function splitAt(line: string, separator: Separator | RegExp): string[] {
  const isBlank = separator === ' ' || separator instanceof RegExp;
  const text = isBlank ? line.replace(/[\s;]+$/, '').trim() : line;
  const breaks =
    separator instanceof RegExp ? separator : separator === ' ' ? /[ \t]+/g : new RegExp(`[${separator}]`, 'g');
  const fields: string[] = [];
  let from = 0;
  for (const { index, 0: gap } of masked(text).matchAll(breaks)) {
    fields.push(text.slice(from, index));
    from = index + gap.length;
  }
  return [...fields, text.slice(from)].map((field) => unquoted(field.trim()));
}

function unquoted(field: string): string {
  return field.match(quotation)?.[0] === field ? field.slice(1, -1).replaceAll('""', '"').trim() : field;
}
