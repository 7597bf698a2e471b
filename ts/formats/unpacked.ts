/** Opens an input that may be gzipped or in UTF-16. Those go through a temporary file, so that no reader need know. */
import { createReadStream, createWriteStream, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import { InputError, messageOf, SystemError } from '../support/errors.js';
import { beginningOf, type Bytes, fileBytes } from './bytes.js';
import { readableSize } from './inputFile.js';

export interface Input extends Bytes {
  /** Where the unpacked content is. */
  readonly path: string;
}

const chunkSize = 2 ** 20;

export const isGzipped = (beginning: string): boolean => beginning.startsWith('\x1f\x8b\x08');

/** Windows PowerShell redirects output as UTF-16, with a byte-order mark. */
export function wideEncoding(beginning: string): string | undefined {
  if (/^\xff\xfe[^\0]\0/.test(beginning)) return 'utf-16le';
  return /^\xfe\xff\0[^\0]/.test(beginning) ? 'utf-16be' : undefined;
}

export async function withInput<Result>(
  file: string,
  use: (input: Input) => Result | Promise<Result>,
): Promise<Result> {
  readableSize(file);
  let [path, bytes, folder] = [file, fileBytes(file, file), ''];
  try {
    for (const step of ['gzip', 'wide']) {
      const beginning = beginningOf(bytes);
      const encoding = wideEncoding(beginning);
      if (step === 'gzip' ? !isGzipped(beginning) : !encoding) continue;
      folder ||= mkdtempSync(join(tmpdir(), 'zcfd-'));
      await unpack(file, path, (path = join(folder, step)), encoding);
      bytes.close();
      bytes = fileBytes(path, file);
    }
    return await use({ ...bytes, path });
  } finally {
    bytes.close();
    if (folder) rmSync(folder, { recursive: true, force: true });
  }
}

async function unpack(file: string, from: string, to: string, encoding?: string): Promise<void> {
  async function* decoded(chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
    const decoder = new TextDecoder(encoding);
    for await (const chunk of chunks) yield decoder.decode(chunk, { stream: true });
  }
  const [source, target] = [createReadStream(from, { highWaterMark: chunkSize }), createWriteStream(to)];
  try {
    await (encoding ? pipeline(source, decoded, target) : pipeline(source, createGunzip({ chunkSize }), target));
  } catch (error) {
    if (!(error as NodeJS.ErrnoException).code?.startsWith('Z_'))
      throw new SystemError(`cannot unpack ${file}: ${messageOf(error)}\n    Set TMPDIR to a folder with room for it.`);
    const message = `the file is truncated or damaged (${messageOf(error)})`;
    throw new InputError({
      file,
      where: `offset ${source.bytesRead}`,
      message,
      remedy: 'Copy or make the file again.',
    });
  }
}
