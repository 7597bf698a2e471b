/** Streams a text file, gzipped or not, as blocks of whole lines. */
import { closeSync, createReadStream, openSync, readSync } from 'node:fs';
import { pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError, messageOf } from '../support/errors.js';
import { readableSize } from './inputFile.js';

const blockBytes = 2 ** 18;
const longestLine = 2 ** 25;
const utf8Mark = /^\xef\xbb\xbf/;

/** Each character of a block is one byte. Lines end in LF, whatever the file has; the last may have no ending. */
export async function* textBlocks(file: string): AsyncGenerator<string, void> {
  let rest = '';
  let first = true;
  let afterReturn = false;
  for await (const bytes of fromUtf16(unpacked(file))) {
    let text = bytes.toString('latin1');
    if (first) text = text.replace(utf8Mark, '');
    if (afterReturn && text.startsWith('\n')) text = text.slice(1);
    first = false;
    afterReturn = text.endsWith('\r');
    text = text.replace(/\r\n?/g, '\n');

    const end = text.lastIndexOf('\n') + 1;
    if (end > 0) yield rest + text.slice(0, end);
    rest = end > 0 ? text.slice(end) : rest + text;
    if (rest.length > longestLine) {
      const message = `a line is longer than ${longestLine} bytes`;
      throw new InputError({ file, message, remedy: 'Check that this is a text file.' });
    }
  }
  if (rest) yield rest;
}

async function* unpacked(file: string): AsyncGenerator<Buffer, void> {
  readableSize(file);
  try {
    const gzipped = isGzipped(file);
    const stream = createReadStream(file, { highWaterMark: blockBytes });
    // The pipeline hands any failure to its last stream, where the loop meets it.
    yield* gzipped ? pipeline(stream, createGunzip({ chunkSize: blockBytes }), () => undefined) : stream;
  } catch (error) {
    const message = `the file is truncated or damaged (${messageOf(error)})`;
    throw new InputError({ file, message, remedy: 'Copy or make the file again.' });
  }
}

function isGzipped(file: string): boolean {
  const magic = Buffer.alloc(2);
  const descriptor = openSync(file, 'r');
  try {
    readSync(descriptor, magic);
  } finally {
    closeSync(descriptor);
  }
  return magic.readUInt16BE() === 0x1f8b;
}

/** Windows PowerShell redirects output as UTF-16, with a byte-order mark. Other text passes unchanged. */
async function* fromUtf16(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer, void> {
  let decoder: TextDecoder | null | undefined;
  for await (const chunk of chunks) {
    if (decoder === undefined) {
      const encoding = { fffe: 'utf-16le', feff: 'utf-16be' }[chunk.toString('hex', 0, 2)];
      decoder = encoding ? new TextDecoder(encoding) : null;
    }
    yield decoder ? Buffer.from(decoder.decode(chunk, { stream: true })) : chunk;
  }
}
