/** Decodes the data arrays of a VTK XML file. Every size in the file is checked before it is believed. */
import { inflateSync } from 'node:zlib';
import { GrowingArray } from '../../support/growingArray.js';
import { type BinaryType, bytesOf, numberAt } from '../numberTypes.js';
import { attribute, type Element, type Refusal } from '../xmlElements.js';
import { base64Source, type ByteSource, rawSource } from './byteSources.js';
import { arrayText, countIn, type VtkDocument } from './document.js';

interface NumberType {
  readonly bits: number;
  readonly read: (view: DataView, index: number, littleEndian: boolean) => number;
}

/** By VTK's names, such as `UInt8`. */
const numberTypes = new Map<string, NumberType>([
  ['Bit', { bits: 1, read: (view, k) => (view.getUint8(Math.floor(k / 8)) >> (7 - (k % 8))) & 1 }],
  ...(Object.keys(bytesOf) as BinaryType[]).map((type): [string, NumberType] => [
    type.replace(/^u?./, (start) => start.toUpperCase()),
    { bits: 8 * bytesOf[type], read: (view, k, little) => numberAt(view, bytesOf[type] * k, type, little) },
  ]),
]);

const mostValues = 2 ** 29 - 1;
const decimal = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i;

export class ArrayReader {
  readonly #littleEndian: boolean;
  readonly #headerType: NumberType;

  constructor(
    private readonly document: VtkDocument,
    refuse: Refusal,
  ) {
    const order = attribute(document.root, 'byte_order') ?? 'LittleEndian';
    if (order !== 'LittleEndian' && order !== 'BigEndian') throw refuse(`the byte order '${order}' is unknown`);
    this.#littleEndian = order === 'LittleEndian';
    const header = attribute(document.root, 'header_type') ?? 'UInt32';
    if (header !== 'UInt32' && header !== 'UInt64') throw refuse(`the header type '${header}' is unknown`);
    this.#headerType = numberTypes.get(header)!;
  }

  /** The array must hold exactly `count` values. */
  read(array: Element, count: number, refuse: Refusal): Float64Array {
    const typeName = attribute(array, 'type') ?? '';
    const type = numberTypes.get(typeName);
    if (!type) throw refuse(`'${typeName}' is not a type of number`);
    if (count > mostValues) throw refuse(`${count} values are too many`, 'Check the counts, or save a smaller part.');
    if (attribute(array, 'format') === 'ascii') return parseNumbers(arrayText(array), count, refuse);
    if (count === 0) return new Float64Array(0);
    const bytes = this.#unpack(this.#sourceOf(array, refuse), Math.ceil((count * type.bits) / 8), refuse);
    return this.#decode(bytes, type, count);
  }

  #sourceOf(array: Element, refuse: Refusal): ByteSource {
    const format = attribute(array, 'format') ?? '';
    if (format === 'binary') return base64Source(Buffer.from(arrayText(array).replace(/\s+/g, '')), refuse);
    if (format !== 'appended') throw refuse(`the format '${format}' is unknown`);
    if (!this.document.appended) throw refuse('the file has no appended data');
    const { encoding = '', bytes } = this.document.appended;
    if (encoding !== 'raw' && encoding !== 'base64') throw refuse(`the encoding '${encoding}' is unknown`);
    return (encoding === 'raw' ? rawSource : base64Source)(bytes.subarray(countIn(array, 'offset', refuse)), refuse);
  }

  #unpack(next: ByteSource, size: number, refuse: Refusal): Buffer {
    const header = (count: number) => this.#decode(next((count * this.#headerType.bits) / 8), this.#headerType, count);
    const expect = (stated: number): void => {
      if (stated !== size) throw refuse(`the data has ${stated} bytes, where the counts call for ${size}`);
    };
    const compressor = attribute(this.document.root, 'compressor');
    if (!compressor) {
      expect(header(1)[0]);
      return next(size);
    }
    if (compressor !== 'vtkZLibDataCompressor') {
      throw refuse(`${compressor} is not supported`, "Save the file with the compressor type 'ZLib' or 'None'.");
    }
    const [blockCount, blockSize, remainder] = header(3);
    const lastSize = remainder || blockSize;
    expect(blockCount && (blockCount - 1) * blockSize + lastSize);
    const blocks = Array.from(header(blockCount), (packedSize, block) =>
      inflate(next(packedSize), block === blockCount - 1 ? lastSize : blockSize, refuse),
    );
    return Buffer.concat(blocks);
  }

  #decode(bytes: Buffer, { read }: NumberType, count: number): Float64Array {
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const values = new Float64Array(count);
    for (let k = 0; k < count; k++) values[k] = read(view, k, this.#littleEndian);
    return values;
  }
}

function inflate(packed: Buffer, size: number, refuse: Refusal): Buffer {
  let block: Buffer | undefined;
  try {
    block = inflateSync(packed, { maxOutputLength: size });
  } catch {
    // A failed checksum and a wrong length are one fault to the user.
  }
  if (block?.length !== size) throw refuse('the compressed data does not unpack');
  return block;
}

/** All the digits are kept, even of a Float32, which could not hold map coordinates. */
function parseNumbers(text: string, count: number, refuse: Refusal): Float64Array {
  const values = new GrowingArray<Float64Array>(Float64Array, Math.min(count, text.length));
  for (const [word] of text.matchAll(/\S+/g)) {
    if (decimal.test(word)) values.push(Number(word));
    else if (decimal.test(word.replace(/d/i, 'e'))) values.push(Number(word.replace(/d/i, 'e')));
    else if (/^[+-]?nan(\(\w*\))?$/i.test(word)) values.push(NaN);
    else if (/^[+-]?inf(inity)?$/i.test(word)) values.push(word.startsWith('-') ? -Infinity : Infinity);
    else throw refuse(`'${word.slice(0, 40)}' is not a number`, 'Correct it, or export the file again.');
  }
  if (values.length !== count) {
    const message = `there are ${values.length} values, where the counts call for ${count}`;
    throw refuse(message, "Check the piece's counts and the array's NumberOfComponents, or export the file again.");
  }
  return values.finish();
}
