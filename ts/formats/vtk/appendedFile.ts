/** A VTK XML file of one piece, whose arrays are streamed after the text as raw binary. */
import { closeSync, openSync, writeSync } from 'node:fs';
import { replaceFile } from '../../support/files.js';
import { type Attributes, element, fileEnd, fileStart } from './xml.js';

const chunkLength = 2 ** 16;
const sizeBytes = 8;
/** More than the tags of a file, or those of one array, take without the array's name. */
const roomForTags = { file: 1024, array: 160 };
const longestEscape = '&quot;'.length;

const arrayTypes = { Float64: Float64Array, Int32: Int32Array, Int64: BigInt64Array, UInt8: Uint8Array };

export type ValueType = keyof typeof arrayTypes;
export type Chunk = Float64Array | Int32Array | BigInt64Array | Uint8Array;

export interface StreamedArray {
  readonly name: string;
  readonly components?: number;
  /** Gives the values to `write`, in any number of chunks, and returns their type; or nothing, to be left out. */
  readonly stream: (write: (chunk: Chunk) => void) => ValueType | undefined;
}

export interface Piece {
  readonly type: 'UnstructuredGrid' | 'PolyData' | 'StructuredGrid';
  /** Of the data set that holds it. */
  readonly whole?: Attributes;
  readonly counts: Attributes;
  /** The arrays under each tag, such as `Points`. They are streamed in order. */
  readonly sections: Readonly<Record<string, readonly StreamedArray[]>>;
}

/** An array whose values are made one at a time, and never held all at once. */
export function generated(
  name: string,
  type: ValueType,
  generate: (push: (value: number) => void) => void,
  components = 1,
): StreamedArray {
  const stream: StreamedArray['stream'] = (write) => {
    const pending = new Float64Array(chunkLength);
    const chunk = new arrayTypes[type](chunkLength);
    let length = 0;
    const flush = (): void => {
      if (chunk instanceof BigInt64Array) for (let k = 0; k < length; k++) chunk[k] = BigInt(pending[k]);
      else chunk.set(pending.subarray(0, length));
      write(chunk.subarray(0, length));
      length = 0;
    };
    generate((value) => {
      pending[length++] = value;
      if (length === chunkLength) flush();
    });
    flush();
    return type;
  };
  return { name, components, stream };
}

/** The text says where each array starts and what it holds, so it is written last, into room left for it. */
export function writePiece(path: string, { type, whole, counts, sections }: Piece): void {
  const dataStart = Object.values(sections)
    .flat()
    .reduce((room, { name }) => room + roomForTags.array + longestEscape * name.length, roomForTags.file);

  replaceFile(path, (aside) => {
    const file = openSync(aside, 'w');
    let offset = 0;
    const append = ({ name, components = 1, stream }: StreamedArray): string[] => {
      let size = 0;
      const type = stream((chunk) => {
        writeAt(file, dataStart + offset + sizeBytes + size, chunk);
        size += chunk.byteLength;
      });
      if (!type) return [];
      const attributes = { type, Name: name, NumberOfComponents: components, format: 'appended', offset };
      writeAt(file, dataStart + offset, BigInt64Array.of(BigInt(size)));
      offset += sizeBytes + size;
      return element('DataArray', attributes);
    };
    try {
      const content = Object.entries(sections).flatMap(([tag, arrays]) => element(tag, {}, arrays.flatMap(append)));
      const text = Buffer.from(fileStart(type, element('Piece', counts, content), whole));
      const marker = Buffer.from('\n<AppendedData encoding="raw">\n_');
      writeAt(file, 0, Buffer.concat([text, Buffer.alloc(dataStart - text.length - marker.length, ' '), marker]));
      writeAt(file, dataStart + offset, Buffer.from(`\n</AppendedData>\n${fileEnd}`));
    } finally {
      closeSync(file);
    }
  });
}

function writeAt(file: number, position: number, chunk: Chunk): void {
  const longestWrite = 2 ** 30;
  for (let done = 0; done < chunk.byteLength;) {
    const part = new Uint8Array(chunk.buffer, chunk.byteOffset + done, Math.min(chunk.byteLength - done, longestWrite));
    done += writeSync(file, part, 0, part.length, position + done);
  }
}
