/** Finding and opening the files of a structural model, which often come from Windows. */
import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../../support/errors.js';
import { isFile, isFolder } from '../../support/paths.js';
import { beginningOf, bufferBytes, type Bytes, bytesAt, fileBytes, isText } from '../bytes.js';
import { readableSize } from '../inputFile.js';
import { wideEncoding } from '../unpacked.js';

/** What exists at `path`, or else at a path that differs only in case. */
export function inAnyCase(path: string, exists = isFile): string | undefined {
  if (exists(path)) return path;
  const folder = dirname(path) === path ? undefined : inAnyCase(dirname(path), isFolder);
  if (folder === undefined) return undefined;
  const name = basename(path);
  try {
    const alike = readdirSync(folder).filter((entry) => entry.toLowerCase() === name.toLowerCase());
    return [name, ...alike.sort()].map((entry) => join(folder, entry)).find(exists);
  } catch {
    return undefined;
  }
}

/** The caller closes it. */
export function openBytes(file: string): Bytes & { close(): void } {
  readableSize(file);
  return fileBytes(file, file);
}

/** The content with UTF-16 turned to UTF-8. */
export function asText(bytes: Bytes, remedy: string): Bytes {
  const beginning = beginningOf(bytes);
  const encoding = wideEncoding(beginning);
  if (!encoding && !isText(beginning)) throw new InputError({ file: bytes.file, message: 'this is not text', remedy });
  if (!encoding) return bytes;
  const text = new TextDecoder(encoding).decode(bytesAt(bytes, 0, bytes.size, 'its end'));
  return bufferBytes(Buffer.from(text), bytes.file);
}
