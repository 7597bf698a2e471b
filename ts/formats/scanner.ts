/** Streams a file of any size as words, numbers in text, and binary values, in any mixture. */
import { isUtf8 } from 'node:buffer';
import { InputError } from '../support/errors.js';
import { type Bytes, copyAgain, faultAt } from './bytes.js';
import { type BinaryType, bytesOf, numberAt } from './numberTypes.js';

/** Each is a list of characters. */
export interface Syntax {
  /** These start a comment, which ends with its line. */
  readonly comments?: string;
  /** These count as spaces. */
  readonly blanks?: string;
  /** These end a word. */
  readonly punctuation?: string;
  /** Whether comments are also those of C++. */
  readonly slashComments?: boolean;
  /** Whether the file has no text at all, and so no lines and no byte-order mark. */
  readonly isBinary?: boolean;
}

const [inWord, blank, newline, comment, punctuation] = [0, 1, 2, 3, 4];
const [lineFeed, carriageReturn, space, plus, minus, point, slash, zero] = [...'\n\r +-./0'].map((mark) =>
  mark.charCodeAt(0),
);
/** So much is always in hand at the start of a word, and no number is longer. */
const lookahead = 512;
const longestText = 2 ** 20;
const exactPowers = Float64Array.from({ length: 23 }, (_, k) => Number(`1e${k}`));
const digitValues = Uint8Array.from({ length: 256 }, (_, byte) => {
  const value = parseInt(String.fromCharCode(byte), 16);
  return Number.isNaN(value) ? 99 : value;
});
/** Fortran may write D for E, and leaves the letter out before an exponent of three digits. */
const decimal = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:[eEdD]([+-]?\d+)|([+-]\d{3}))?$/;

/** A file's text, as a message may show it. */
export const printable = (text: string): string => text.replace(/\p{C}/gu, '?');

export class Scanner {
  readonly #buffer: Buffer;
  readonly #view: DataView;
  readonly #kinds = new Uint8Array(256).fill(blank, 0, space + 1);
  readonly #slashComments: boolean;
  #at = 0;
  #end = 0;
  /** The file's position of the buffer's start. */
  #base: number;
  #line = 1;
  #metBinary: boolean;
  /** Set by `nextLine`: fields are then never taken from the line after. */
  #byLines = false;

  constructor(
    readonly bytes: Bytes,
    syntax: Syntax = {},
    start = 0,
  ) {
    this.#buffer = Buffer.alloc(Math.min(bytes.size, 2 ** 20) + 2 * lookahead);
    this.#view = new DataView(this.#buffer.buffer, this.#buffer.byteOffset, this.#buffer.length);
    this.#slashComments = syntax.slashComments ?? false;
    const kinds = [
      [syntax.blanks, blank],
      ['\r\n', newline],
      [syntax.comments, comment],
      [syntax.punctuation, punctuation],
    ] as const;
    for (const [marks, kind] of kinds) for (const mark of marks ?? '') this.#kinds[mark.charCodeAt(0)] = kind;
    this.#base = start;
    this.#metBinary = syntax.isBinary ?? false;
    if (!syntax.isBinary && this.ahead(3) === '\xef\xbb\xbf') this.#at = 3;
  }

  get position(): number {
    return this.#base + this.#at;
  }

  /** For `fault`: a line from 1, or, once lines can no longer be counted, the negative of an offset. */
  get place(): number {
    return this.#metBinary ? -this.position : this.#line;
  }

  /** Whether nothing at all follows, as after the last field of a file that was cut short. */
  get isSpent(): boolean {
    return this.position >= this.bytes.size;
  }

  fault(message: string, remedy = copyAgain, place = this.place): InputError {
    if (place <= 0) return faultAt(this.bytes, -place, message, remedy);
    return new InputError({ file: this.bytes.file, where: `line ${place}`, message, remedy });
  }

  /** Refuses a count before anything is allocated for it. `what` is in the plural. */
  room(count: number, leastBytes: number, what: string): number {
    if (count >= 0 && count < 2 ** 31 && count * leastBytes <= this.bytes.size - this.position + 1) return count;
    throw this.fault(
      `the rest of the file cannot hold ${count} ${what}`,
      'It is truncated, or the count is wrong. Copy or export it again.',
    );
  }

  /** Passes blanks and comments, and gives the next byte, or -1. */
  peek(): number {
    const buffer = this.#buffer;
    for (;;) {
      while (this.#at < this.#end && this.#kinds[buffer[this.#at]] === blank) this.#at++;
      if (this.#end - this.#at < lookahead && this.#fill()) continue;
      if (this.#at === this.#end) return -1;
      const byte = buffer[this.#at];
      const kind = this.#kinds[byte];
      if (kind === newline || kind === comment) {
        if (this.#byLines) return -1;
        this.skipLine();
      } else if (byte !== slash || !this.#slashComments || !this.#skipSlashComment()) return byte;
    }
  }

  hasField(): boolean {
    return this.peek() >= 0;
  }

  /** Moves to the next line that has a field. Gives false at the end of the file. */
  nextLine(): boolean {
    if (this.#byLines) this.skipLine();
    this.#byLines = false;
    const found = this.hasField();
    this.#byLines = true;
    return found;
  }

  /** Moves past this line's ending, and no further. `endsInReturn` is for files whose lines have no line feed. */
  skipLine(endsInReturn = false): void {
    for (;;) {
      while (this.#at < this.#end && this.#kinds[this.#buffer[this.#at]] !== newline) this.#at++;
      if (this.#end - this.#at >= 2 || !this.#fill()) break;
    }
    if (this.#at === this.#end) return;
    const pair = this.#buffer[this.#at] === carriageReturn && this.#buffer[this.#at + 1] === lineFeed && !endsInReturn;
    this.#at += pair ? 2 : 1;
    if (!this.isSpent) this.#line++;
  }

  /** The next bytes as they are, without moving. */
  ahead(length: number): string {
    if (this.#end - this.#at < length) this.#fill();
    return this.#buffer.toString('latin1', this.#at, Math.min(this.#at + length, this.#end));
  }

  /** Moves past `mark` if it comes next. */
  takes(mark: string): boolean {
    const found = this.peek() === mark.charCodeAt(0);
    if (found) this.#at++;
    return found;
  }

  /** The same, but with nothing between. */
  takesAtOnce(mark: string): boolean {
    return this.#buffer[this.#at] === mark.charCodeAt(0) && this.takes(mark);
  }

  expect(mark: string, what = `'${mark}'`): void {
    this.#begin(what);
    if (!this.takes(mark)) throw this.#unexpected(what);
  }

  /** If what comes next starts with `pattern`, which keeps within a line, moves past that and gives the match. */
  match(pattern: RegExp): RegExpExecArray | undefined {
    const found = this.hasField() ? pattern.exec(this.ahead(lookahead)) : null;
    if (found?.index !== 0) return undefined;
    this.#at += found[0].length;
    return found;
  }

  /** The next byte, whatever it is, or -1. */
  byte(): number {
    if (this.#end - this.#at < 2) this.#fill();
    if (this.#at === this.#end) return -1;
    const byte = this.#buffer[this.#at];
    if (this.#kinds[byte] === newline) this.skipLine();
    else this.#at++;
    return byte;
  }

  /** The text up to the first byte that `ends` it, or to the end of the line. Text that is not UTF-8 is Latin-1. */
  textUntil(ends: (byte: number, before: number) => boolean = () => false): string {
    const found: number[] = [];
    for (let before = space; this.#at < this.#end || this.#fill(); this.#at++) {
      const byte = this.#buffer[this.#at];
      if (this.#kinds[byte] === newline || ends(byte, before)) break;
      if (found.push((before = byte)) > longestText)
        throw this.fault('a word or a line has no end', 'Check that this is the right kind of file.');
    }
    const text = Buffer.from(found);
    return text.toString(isUtf8(text) ? 'utf8' : 'latin1');
  }

  /** The rest of the line. A comment mark ends it only where it follows a space. */
  rest(): string {
    return this.textUntil((byte, before) => this.#kinds[byte] === comment && before <= space).trim();
  }

  /** A word, a single mark of punctuation, or, without them, what stands between one of `quotes` and its match. */
  word(what: string, quotes = ''): string {
    const first = this.#begin(what);
    const mark = String.fromCharCode(first);
    if (this.#kinds[first] === punctuation) return this.takes(mark) ? mark : '';
    if (!quotes.includes(mark)) return this.textUntil((byte) => this.#kinds[byte] !== inWord);
    this.#at++;
    const text = this.textUntil((byte, before) => byte === first && before !== '\\'.charCodeAt(0));
    this.expect(mark, 'a closing quote');
    return text;
  }

  /** Moves past the next `text`, through data of any kind. */
  skipPast(text: string): void {
    const place = this.place;
    for (;;) {
      const found = this.#buffer.subarray(0, this.#end).indexOf(text, this.#at, 'latin1');
      const to = found >= 0 ? found + text.length : Math.max(this.#at, this.#end - text.length);
      for (; this.#at < to; this.#at++) if (this.#buffer[this.#at] === lineFeed) this.#line++;
      if (found >= 0) return;
      if (!this.#fill()) throw this.fault(`the file ends before the '${text}' that closes this part`, copyAgain, place);
    }
  }

  /** A whole number from 0. `what` names it, such as 'a node number'. */
  count(what: string, radix = 10): number {
    this.#begin(what);
    const buffer = this.#buffer;
    let [at, value] = [this.#at, 0];
    for (let digit = digitValues[buffer[at]]; digit < radix; digit = digitValues[buffer[++at]])
      value = radix * value + digit;
    if (at === this.#at || this.#kinds[buffer[at]] === inWord || value > 2 ** 53) throw this.#unexpected(what);
    this.#at = at;
    return value;
  }

  integer(what: string): number {
    const first = this.#begin(what);
    if ((first === minus || first === plus) && digitValues[this.#buffer[this.#at + 1]] < 10) this.#at++;
    return first === minus ? 0 - this.count(what) : this.count(what);
  }

  /** A finite number. */
  number(what: string): number {
    const first = this.#begin(what);
    const buffer = this.#buffer;
    let at = first === minus || first === plus ? this.#at + 1 : this.#at;
    let [digits, power, seen] = [0, 0, 0];
    for (; digitValues[buffer[at]] < 10; seen++) digits = 10 * digits + (buffer[at++] - zero);
    if (buffer[at] === point)
      for (at++; digitValues[buffer[at]] < 10; seen++, power--) digits = 10 * digits + (buffer[at++] - zero);
    if ((buffer[at] | space) === 0x65 && seen > 0) {
      const sign = buffer[at + 1];
      let [end, exponent] = [sign === minus || sign === plus ? at + 2 : at + 1, 0];
      for (; digitValues[buffer[end]] < 10; at = end) exponent = 10 * exponent + (buffer[end++] - zero);
      power += sign === minus ? -exponent : exponent;
    }
    let value: number;
    if (seen === 0 || this.#kinds[buffer[at]] === inWord) {
      while (this.#kinds[buffer[at]] === inWord) at++;
      const parts = decimal.exec(buffer.toString('latin1', this.#at, at));
      value = parts ? Number(`${parts[1]}e${parts[2] ?? parts[3] ?? 0}`) : NaN;
    } else if (digits < 2 ** 53 && Math.abs(power) < exactPowers.length) {
      // Both are exact, so the result is rounded once.
      const size = power < 0 ? digits / exactPowers[-power] : digits * exactPowers[power];
      value = first === minus ? -size : size;
    } else value = Number(buffer.toString('latin1', this.#at, at));
    if (!Number.isFinite(value)) throw this.#unexpected(what);
    this.#at = at;
    return value;
  }

  /** A number that may also be written as nan or inf. */
  anyNumber(what: string): number {
    const first = this.#begin(what);
    const letter = this.#buffer[first === minus || first === plus ? this.#at + 1 : this.#at] > 0x40;
    const special = letter && this.match(/^[+-]?(nan(\(\w*\))?|inf(inity)?)/i)?.[1];
    if (!special) return this.number(what);
    return /^n/i.test(special) ? NaN : first === minus ? -Infinity : Infinity;
  }

  binary(type: BinaryType, littleEndian: boolean, what: string): number {
    const size = bytesOf[type];
    this.#metBinary = true;
    if (this.#end - this.#at < size) this.#fill();
    if (this.#end - this.#at < size) throw this.fault(`the file ends where ${what} should be`);
    this.#at += size;
    return numberAt(this.#view, this.#at - size, type, littleEndian);
  }

  /** Keeps what is unread and reads more, if there is more. A blank follows the end, so that no word runs past it. */
  #fill(): boolean {
    const from = this.#base + this.#end;
    if (from >= this.bytes.size) return false;
    const kept = this.#buffer.copy(this.#buffer, 0, this.#at, this.#end);
    this.#base += this.#at;
    this.#at = 0;
    this.#end = Math.min(this.#buffer.length - 1, kept + this.bytes.size - from);
    this.bytes.read(this.#buffer.subarray(kept, this.#end), from);
    this.#buffer[this.#end] = space;
    return true;
  }

  #skipSlashComment(): boolean {
    const opening = this.ahead(2);
    if (opening === '//') this.skipLine();
    else if (opening === '/*') this.skipPast('*/');
    return opening === '//' || opening === '/*';
  }

  #begin(what: string): number {
    const first = this.peek();
    if (first >= 0) return first;
    if (!this.#byLines) throw this.fault(`the file ends where ${what} should be`);
    throw this.fault(`the line ends where ${what} should be`, this.isSpent ? copyAgain : 'Complete the line.');
  }

  #unexpected(what: string): InputError {
    const [place, start] = [this.place, this.position];
    const word = this.textUntil(
      (byte) => this.position > start && (this.#kinds[byte] !== inWord || this.position >= start + 40),
    );
    const remedy = /\d[,;]/.test(word)
      ? 'Write numbers with a decimal point, and spaces between them.'
      : 'Correct it, or the count that comes before it.';
    return this.fault(`'${printable(word)}' stands where ${what} should be`, remedy, place);
  }
}
