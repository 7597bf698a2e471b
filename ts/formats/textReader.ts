/** Reads a text file of any size line by line, and each line field by field. */
import { isUtf8 } from 'node:buffer';
import { InputError } from '../support/errors.js';
import { textBlocks } from './textBlocks.js';

const space = 32;
const zero = 48;
/** Fortran may write D for E, and leaves the letter out before an exponent of three digits. */
const fortranNumber = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:[dD]([+-]?\d+)|([+-]\d{3}))$/;

/** Gives `read` a reader that skips blank lines, and comments that start with any of `commentMarks`. */
export async function readText<T>(
  file: string,
  commentMarks: string,
  read: (text: TextReader) => Promise<T>,
): Promise<T> {
  const blocks = textBlocks(file);
  try {
    return await read(new TextReader(file, blocks, commentMarks));
  } finally {
    await blocks.return();
  }
}

export class TextReader {
  lineNumber = 0;
  private block = '';
  private at = 0;
  private lineEnd = -1;
  private readonly startsComment = new Uint8Array(256);

  constructor(
    readonly file: string,
    private readonly blocks: AsyncIterator<string, void>,
    commentMarks: string,
  ) {
    for (const mark of commentMarks) this.startsComment[mark.charCodeAt(0)] = 1;
  }

  /** Moves to the next line that has a field. Gives false at the end of the file. */
  async nextLine(): Promise<boolean> {
    while (!this.nextLineInBlock()) {
      const next = await this.blocks.next();
      if (next.done) return false;
      this.block = next.value;
      this.lineEnd = -1;
    }
    return true;
  }

  /** Calls `read` on each of the next `count` lines. `what` names them, in the plural. */
  async lines(count: number, what: string, read: (index: number) => void): Promise<void> {
    const announced = this.lineNumber;
    for (let index = 0; index < count; index++) {
      // Waiting only between blocks keeps a promise off each line.
      if (!this.nextLineInBlock() && !(await this.nextLine())) {
        const message = `the file ends after ${index} of the ${count} ${what} that line ${announced} announces`;
        throw this.fault(message, 'It is truncated, or the count is wrong. Copy or export it again.');
      }
      read(index);
    }
  }

  /** Whether this line is the last and has no line ending, as in a file that was cut short. */
  get isUnfinished(): boolean {
    return this.lineEnd === this.block.length;
  }

  /** Whether the line has another field. */
  hasField(): boolean {
    const { block, lineEnd } = this;
    while (this.at < lineEnd && block.charCodeAt(this.at) <= space) this.at++;
    return this.at < lineEnd && !this.startsComment[block.charCodeAt(this.at)];
  }

  /** The next field as a whole number from 0. `what` names it, such as 'a node number'. */
  count(what: string): number {
    const start = this.field(what);
    let value = 0;
    for (let i = start; i < this.at; i++) {
      const digit = this.block.charCodeAt(i) - zero;
      if (digit < 0 || digit > 9) throw this.unexpected(what, start);
      value = 10 * value + digit;
    }
    return value;
  }

  /** The next field as a finite number. */
  number(what: string): number {
    const start = this.field(what);
    const word = this.block.slice(start, this.at);
    let value = Number(word);
    if (Number.isNaN(value)) value = Number(word.replace(fortranNumber, '$1e$2$3'));
    // Number() also takes 0x, 0o and 0b, and a no-break space for zero.
    const foreign = word.charCodeAt(0) > 127 || (word.charCodeAt(0) === zero && /^0[xob]/i.test(word));
    if (!Number.isFinite(value) || foreign) throw this.unexpected(what, start);
    return value;
  }

  /** If the rest of the line starts with `pattern`, moves past that and gives the match. */
  match(pattern: RegExp): RegExpExecArray | undefined {
    const found = pattern.exec(this.block.slice(this.at, this.lineEnd));
    if (found?.index !== 0) return undefined;
    this.at += found[0].length;
    return found;
  }

  /** The rest of the line as text. A comment mark ends it only where it follows a space. */
  rest(): string {
    const { block, at: start, lineEnd } = this;
    let end = start;
    while (end < lineEnd && !(this.startsComment[block.charCodeAt(end)] && block.charCodeAt(end - 1) <= space)) end++;
    this.at = lineEnd;
    return decode(block.slice(start, end)).trim();
  }

  fault(message: string, remedy: string, line = this.lineNumber): InputError {
    return new InputError({ file: this.file, where: line > 0 ? `line ${line}` : undefined, message, remedy });
  }

  private nextLineInBlock(): boolean {
    while (this.lineEnd + 1 < this.block.length) {
      this.at = this.lineEnd + 1;
      const end = this.block.indexOf('\n', this.at);
      this.lineEnd = end < 0 ? this.block.length : end;
      this.lineNumber++;
      if (this.hasField()) return true;
    }
    return false;
  }

  /** Moves past the next field, and gives its start. */
  private field(what: string): number {
    if (!this.hasField()) {
      const remedy = this.isUnfinished ? 'The file is truncated. Copy or export it again.' : 'Complete the line.';
      throw this.fault(`the line ends where ${what} should be`, remedy);
    }
    const { block, lineEnd, at: start } = this;
    let end = start + 1;
    while (end < lineEnd && block.charCodeAt(end) > space && !this.startsComment[block.charCodeAt(end)]) end++;
    this.at = end;
    return start;
  }

  private unexpected(what: string, start: number): InputError {
    const word = decode(this.block.slice(start, Math.min(this.at, start + 40))).replace(/\p{C}/gu, '?');
    const remedy = /[,;]/.test(word)
      ? 'Write numbers with a decimal point, and spaces between them.'
      : 'Correct the line, or the count that comes before it.';
    return this.fault(`'${word}' stands where ${what} should be`, remedy);
  }
}

/** Text that is not UTF-8 is taken for Latin-1. */
function decode(bytes: string): string {
  const buffer = Buffer.from(bytes, 'latin1');
  return isUtf8(buffer) ? buffer.toString('utf8') : bytes;
}
