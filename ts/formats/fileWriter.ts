/** Writes text and binary values in order, through a buffer. */
import { closeSync, openSync, writeFileSync } from 'node:fs';
import { bytesIn, type Numbers } from '../support/arrays.js';
import { replaceFile } from '../support/files.js';
import { type BinaryType, bytesOf } from './numberTypes.js';

export interface FileWriter {
  text(text: string): void;
  bytes(values: Numbers): void;
  /** Of at most 32 bits, or a double. */
  binary(value: number, type: BinaryType, littleEndian: boolean): void;
}

/** The shortest text that gives the same number back. */
export function numberText(value: number, type: BinaryType = 'float64'): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : value > 0 ? 'inf' : '-inf';
  if (Object.is(value, -0)) return '-0';
  if (type !== 'float32' || Math.fround(value) !== value) return String(value);
  return String(
    [6, 7, 8, 9].map((digits) => Number(value.toPrecision(digits))).find((short) => Math.fround(short) === value),
  );
}

/** For formats whose names cannot hold spaces. */
export const escapeName = (name: string): string => name.replace(/[\s%"]/g, encodeURIComponent);

export function unescapeName(name: string): string {
  return name.replace(/(%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
}

export function writeFile(path: string, write: (writer: FileWriter) => void): void {
  replaceFile(path, (aside) => {
    const [descriptor, buffer] = [openSync(aside, 'w'), Buffer.alloc(2 ** 20)];
    const view = new DataView(buffer.buffer, buffer.byteOffset);
    let length = 0;
    const flush = (): void => {
      writeFileSync(descriptor, buffer.subarray(0, length));
      length = 0;
    };
    try {
      write({
        text(text) {
          if (length + 3 * text.length > buffer.length) flush();
          if (3 * text.length > buffer.length) writeFileSync(descriptor, text);
          else length += buffer.write(text, length);
        },
        bytes(values) {
          flush();
          writeFileSync(descriptor, bytesIn(values));
        },
        binary(value, type, littleEndian) {
          if (length + 8 > buffer.length) flush();
          if (type === 'float64') view.setFloat64(length, value, littleEndian);
          else if (type === 'float32') view.setFloat32(length, value, littleEndian);
          else if (bytesOf[type] === 4) view.setInt32(length, value, littleEndian);
          else if (bytesOf[type] === 2) view.setInt16(length, value, littleEndian);
          else view.setInt8(length, value);
          length += bytesOf[type];
        },
      });
      flush();
    } finally {
      closeSync(descriptor);
    }
  });
}
