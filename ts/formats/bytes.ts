/** The content of an input, to be read from any place. */
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { InputError } from '../support/errors.js';

export interface Bytes {
  /** As the user named it. */
  readonly file: string;
  readonly size: number;
  /** Fills `into`, which must not reach beyond the end. */
  read(into: Uint8Array, position: number): void;
  /** In the file itself, where that has more than this content. */
  offsetOf?(position: number): number;
}

export const copyAgain = 'It is truncated or damaged. Copy or export it again.';

export function faultAt(bytes: Bytes, position: number, message: string, remedy = copyAgain): InputError {
  return new InputError({
    file: bytes.file,
    where: `offset ${bytes.offsetOf?.(position) ?? position}`,
    message,
    remedy,
  });
}

export function bytesAt(bytes: Bytes, position: number, length: number, what: string): Buffer {
  if (!(position >= 0 && position + length <= bytes.size))
    throw faultAt(bytes, position, `the file, of ${bytes.size} bytes, ends before ${what}`);
  const buffer = Buffer.alloc(length);
  bytes.read(buffer, position);
  return buffer;
}

/** The first bytes, one to a character and without a byte-order mark, for telling formats apart. */
export function beginningOf(bytes: Bytes): string {
  return bytesAt(bytes, 0, Math.min(bytes.size, 2 ** 16), 'its start')
    .toString('latin1')
    .replace(/^\xef\xbb\xbf/, '');
}

export const isText = (beginning: string): boolean => !beginning.includes('\0');

export function bufferBytes(buffer: Buffer, file: string): Bytes {
  return { file, size: buffer.length, read: (into, position) => void buffer.copy(into, 0, position) };
}

export function fileBytes(path: string, file: string): Bytes & { close(): void } {
  const descriptor = openSync(path, 'r');
  const bytes = {
    file,
    size: fstatSync(descriptor).size,
    read(into: Uint8Array, position: number): void {
      for (let done = 0; done < into.length;) {
        const count = readSync(descriptor, into, done, Math.min(into.length - done, 2 ** 30), position + done);
        if (count === 0) throw faultAt(bytes, position + done, 'the file shrank while it was read');
        done += count;
      }
    },
    close: () => closeSync(descriptor),
  };
  return bytes;
}

/** Some runs of `bytes`, end to end. */
export function joinedBytes(bytes: Bytes, runs: readonly { start: number; length: number }[]): Bytes {
  let size = 0;
  const ends = runs.map(({ length }) => (size += length));
  const runAt = (position: number): number => {
    let [low, high] = [0, runs.length - 1];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (ends[middle] > position) high = middle;
      else low = middle + 1;
    }
    return low;
  };
  const offsetOf = (position: number, run = runAt(position)): number =>
    runs.length > 0 ? runs[run].start + runs[run].length - (ends[run] - position) : 0;
  const read = (into: Uint8Array, position: number): void => {
    for (let done = 0, run = runAt(position); done < into.length; run++) {
      const part = into.subarray(done, ends[run] - position);
      bytes.read(part, offsetOf(position + done, run));
      done += part.length;
    }
  };
  return { file: bytes.file, size, read, offsetOf };
}

/** Whether the file starts with a whole Fortran record, which has its length before and after it. */
export function startsWithRecord(bytes: Bytes, littleEndian: boolean): boolean {
  const length = bytes.size >= 12 ? markerAt(bytes, 0, littleEndian) : 0;
  return (
    length > 0 && length % 4 === 0 && length + 8 <= bytes.size && markerAt(bytes, length + 4, littleEndian) === length
  );
}

/** What a Fortran file's records hold, since writers split them in different places. */
export function recordContents(bytes: Bytes, littleEndian: boolean): Bytes {
  const runs = [];
  for (let at = 0; at < bytes.size;) {
    const length = markerAt(bytes, at, littleEndian);
    if (markerAt(bytes, at + 4 + length, littleEndian) !== length)
      throw faultAt(bytes, at, `a Fortran record of ${length} bytes does not end with its length`);
    runs.push({ start: at + 4, length });
    at += length + 8;
  }
  return joinedBytes(bytes, runs);
}

/** The parts of a record above 2 GiB have negative lengths. */
function markerAt(bytes: Bytes, position: number, littleEndian: boolean): number {
  const marker = bytesAt(bytes, position, 4, 'the end of a Fortran record');
  return Math.abs(littleEndian ? marker.readInt32LE() : marker.readInt32BE());
}
