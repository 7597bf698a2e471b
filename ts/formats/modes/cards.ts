/** Bulk data lines in small, large or free field, joined with their continuations. */
import type { InputError } from '../../support/errors.js';
import { faultOn, type Line, type Place } from './deckLines.js';

interface Fields {
  /** The card's name, or the mark of a continuation. */
  readonly head: string;
  /** As wide as their columns, in fixed field. */
  readonly data: string[];
  /** The mark that the next line should have. */
  readonly tail: string;
}

const columns = 'Keep each value within its 8 columns (16 after a *), or part all the fields with commas.';
const decimal = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:[ED]([+-]?\d+)|([+-]\d+))?$/;

/** Fields count from 0, after the name and without continuation marks. */
export class Card implements Place {
  readonly name: string;
  readonly file: string;
  readonly line: number;
  readonly #head: string;
  readonly #data: string[];
  #tail: string;
  #hasStrayLine = false;

  constructor({ file, line }: Place, { head, data, tail }: Fields) {
    [this.file, this.line, this.#head, this.#data, this.#tail] = [file, line, head, data, tail];
    this.name = /^[A-Z0-9]*/.exec(head)?.[0] || head;
  }

  get length(): number {
    return this.#data.length;
  }

  continueWith({ head, data, tail }: Fields): void {
    const [expected, found] = [this.#tail, head].map((mark) => mark.replace(/^[+*]/, '').trim());
    if (expected && found && expected !== found) this.#hasStrayLine = true;
    // Half a line of large fields cannot be finished in small ones.
    if (this.length % 8 !== 0 && this.#data[0].length === 16 && data.length > 4) this.#hasStrayLine = true;
    for (const field of data) this.#data.push(field);
    this.#tail = tail;
  }

  /** Refuses a card whose first `count` fields cannot be trusted. */
  checkLayout(count: number): void {
    if (this.#head.replace(/\s*\*$/, '') !== this.name)
      throw this.fault(`'${this.#head}' stands where the name alone should be`, columns);
    if (this.#hasStrayLine || (this.#tail && this.length < count))
      throw this.fault(
        'its continuation does not follow it',
        'Put it right after its own line, starting with * in large field.',
      );
  }

  text(field: number): string {
    return this.#data.at(field)?.trim() ?? '';
  }

  /** Nothing if the field is blank. */
  integer(field: number, what: string): number | undefined {
    const text = this.text(field);
    if (text && !/^[+-]?\d{1,9}$/.test(text)) throw this.#unexpected(text, `${what}, a whole number,`);
    return text ? Number(text) : undefined;
  }

  id(field: number, what: string): number {
    const value = this.integer(field, what);
    if (value === undefined || value < 1) throw this.#unexpected(this.text(field), `${what}, a number from 1,`);
    return value;
  }

  /** 0 if the field is blank. */
  real(field: number, what: string): number {
    const text = this.text(field);
    if (!text) return 0;
    const parts = decimal.exec(text);
    const value = parts ? Number(`${parts[1]}e${parts[2] ?? parts[3] ?? 0}`) : NaN;
    // Without a point, digits that touch the field before are the end of a number that was too long for it.
    const isSpill = !text.includes('.') && /^\S/.test(this.#data[field]) && /\..*\S$/.test(this.#data[field - 1]);
    if (!Number.isFinite(value) || isSpill) throw this.#unexpected(text, what);
    return value;
  }

  fault(message: string, remedy: string): InputError {
    return faultOn(this, `${this.name}: ${message}`, remedy);
  }

  #unexpected(text: string, what: string): InputError {
    if (/^[=*]/.test(text)) return this.fault(`'${text}' repeats another card, which is not read`, writeOut);
    return this.fault(`${text ? `'${text}'` : 'a blank'} stands where ${what} should be`, columns);
  }
}

export const writeOut = 'Write each card in full, as ECHO = PUNCH does.';

export function* cardsOf(lines: Iterable<Line>): Generator<Card> {
  let card: Card | undefined;
  for (const line of lines) {
    const fields = /^\s*[^\s,]*\s*\*?\s*,/.test(line.text) ? freeFields(line.text) : fixedFields(line.text);
    if (/^([+*]|$)/.test(fields.head)) card?.continueWith(fields);
    else {
      if (card) yield card;
      card = new Card(line, fields);
    }
  }
  if (card) yield card;
}

const fieldsAfter = (head: string): number => (head.startsWith('*') || head.endsWith('*') ? 4 : 8);

function fixedFields(text: string): Fields {
  const head = text.slice(0, 8).trim();
  const width = 64 / fieldsAfter(head);
  const data = [];
  for (let at = 8; at < 72; at += width) data.push(text.slice(at, at + width).padEnd(width));
  return { head, data, tail: text.slice(72, 80).trim() };
}

function freeFields(text: string): Fields {
  // A continuation may start with its first value, and a line may hold more than one line's fields.
  const [head, ...values] = (/^\s*(-?\d|[+-]?\d*\.)/.test(text) ? `,${text}` : text).split(',').map((f) => f.trim());
  const count = fieldsAfter(head);
  while (values.at(-1) === '') values.pop();
  const tail = /^[+*][^.]*$/.test(values.at(-1) ?? '') && isMark(values, count) ? (values.pop() ?? '') : '';
  while (values.length === 0 || values.length % count !== 0) values.push('');
  return { head, data: values.map((value) => ` ${value}`), tail };
}

/** `+1` is a mark only in the field after the data. */
function isMark(values: readonly string[], count: number): boolean {
  return values.length === count + 1 || /^(\+([A-Z].*)?|\*\w*)$/.test(values[values.length - 1]);
}
