/** The framing of a Nastran OP2 file: named tables of records, each in one or more blocks of words. */
import { InputError } from '../../support/errors.js';
import { type Bytes, bytesAt, copyAgain, faultAt, joinedBytes } from '../bytes.js';
import { numberAt } from '../numberTypes.js';

interface Form {
  readonly wordSize: number;
  readonly littleEndian: boolean;
}

interface Block {
  readonly start: number;
  readonly length: number;
}

export interface Words {
  readonly length: number;
  integer(index: number): number;
  real(index: number): number;
}

/** Its content stays in the file until it is read. */
export interface Op2Record {
  readonly wordCount: number;
  read(): Words;
}

export interface Table {
  readonly name: string;
  /** Those after the two that head every table. */
  readonly records: readonly Op2Record[];
}

/** The count of words that only the file's header starts with. */
const dateWords = 3;

/** Checks the framing of the whole file, so a reader that reaches the end knows that nothing was cut off. */
export function* tablesOf(bytes: Bytes): Generator<Table> {
  const cursor = new Cursor(bytes, formOf(bytes));
  let isClosed = false;
  while (!cursor.isSpent) {
    const count = cursor.marker();
    isClosed = count === 0;
    if (count === dateWords) {
      cursor.expect(cursor.blocks(count).next, -1);
      cursor.expect(cursor.marker(), 0);
    } else if (!isClosed) yield cursor.table(count);
  }
  if (!isClosed) throw faultAt(bytes, bytes.size, 'the file ends without its closing mark', unfinished);
}

const unfinished = `${copyAgain} Check in the .f06 file that Nastran finished.`;

function formOf(bytes: Bytes): Form {
  const first = bytesAt(bytes, 0, 4, 'its first record');
  for (const wordSize of [4, 8]) {
    if (first.readInt32LE() === wordSize) return { wordSize, littleEndian: true };
    if (first.readInt32BE() === wordSize) return { wordSize, littleEndian: false };
  }
  const remedy = 'Write one with PARAM,POST,-1 and FORM=UNFORMATTED. Unpack it if it is packed, and copy it as binary.';
  throw faultAt(bytes, 0, 'this is not a binary OP2 file', remedy);
}

function wordsOf(buffer: Buffer, { wordSize, littleEndian }: Form): Words {
  const view = new DataView(buffer.buffer, buffer.byteOffset, buffer.length);
  const [integer, real] = wordSize === 4 ? (['int32', 'float32'] as const) : (['int64', 'float64'] as const);
  return {
    length: buffer.length / wordSize,
    integer: (index) => numberAt(view, index * wordSize, integer, littleEndian),
    real: (index) => numberAt(view, index * wordSize, real, littleEndian),
  };
}

class Cursor {
  #at = 0;
  #table = '';

  constructor(
    private readonly bytes: Bytes,
    private readonly form: Form,
  ) {}

  get isSpent(): boolean {
    return this.#at >= this.bytes.size;
  }

  /** A Fortran record of one word. */
  marker(): number {
    const { wordSize } = this.form;
    const buffer = this.#bytesAt(this.#at, wordSize + 8);
    if (this.#lengthIn(buffer, 0) !== wordSize || this.#lengthIn(buffer, wordSize + 4) !== wordSize)
      throw this.#fault('a record of one word should stand here');
    this.#at += buffer.length;
    return wordsOf(buffer.subarray(4, -4), this.form).integer(0);
  }

  expect(found: number, marker: number): void {
    if (found !== marker) throw this.#fault(`the mark ${found} stands where ${marker} should be`);
  }

  /** The blocks of a record, given the first one's count of words, and the marker that follows them. */
  blocks(count: number, isMatrix = false): { blocks: Block[]; next: number } {
    const blocks = [];
    for (; count > 0; count = this.marker()) {
      const length = this.#lengthIn(this.#bytesAt(this.#at, 4), 0);
      // The blocks of a matrix count terms, not words.
      if (isMatrix ? length < 0 : length !== count * this.form.wordSize)
        throw this.#fault(`a block of ${count} words has ${length} bytes`);
      if (this.#lengthIn(this.#bytesAt(this.#at + 4 + length, 4), 0) !== length)
        throw this.#fault(`a block of ${length} bytes does not end with its length`);
      blocks.push({ start: this.#at + 4, length });
      this.#at += length + 8;
    }
    return { blocks, next: count };
  }

  table(nameWords: number): Table {
    const title = this.blocks(nameWords);
    // Words of 8 bytes hold four letters and four blanks.
    const name = this.#join(title.blocks).toString('latin1').replace(/[ \0]/g, '');
    if (!/^[!-~]{1,32}$/.test(name)) throw this.#fault("a table's name should stand here");
    this.#table = name;
    this.expect(title.next, -1);
    const records: Op2Record[] = [];
    for (let number = 2, { next } = this.blocks(this.marker()); next !== 0; number++) {
      this.expect(next, -number);
      this.expect(this.marker(), 1);
      const isMatrix = this.marker() !== 0;
      const record = this.blocks(this.marker(), isMatrix);
      next = record.next;
      if (next === 0 && record.blocks.length > 0) this.expect(next, -number - 1);
      if (number > 2 && next !== 0) records.push(this.#record(record.blocks));
    }
    this.#table = '';
    return { name, records };
  }

  #record(blocks: readonly Block[]): Op2Record {
    return {
      wordCount: blocks.reduce((sum, { length }) => sum + length, 0) / this.form.wordSize,
      read: () => wordsOf(this.#join(blocks), this.form),
    };
  }

  #join(blocks: readonly Block[]): Buffer {
    const joined = joinedBytes(this.bytes, blocks);
    return bytesAt(joined, 0, joined.size, 'the end of a record');
  }

  #lengthIn(buffer: Buffer, at: number): number {
    return this.form.littleEndian ? buffer.readInt32LE(at) : buffer.readInt32BE(at);
  }

  #bytesAt(position: number, length: number): Buffer {
    if (position + length > this.bytes.size) throw this.#fault('the file ends too soon', unfinished);
    return bytesAt(this.bytes, position, length, 'the end of a record');
  }

  #fault(message: string, remedy = copyAgain): InputError {
    const where = `${this.#table && `table ${this.#table}, `}offset ${this.#at}`;
    return new InputError({ file: this.bytes.file, where, message, remedy });
  }
}
