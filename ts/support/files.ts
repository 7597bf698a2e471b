/** Writing a file so that a reader, or a crash, finds the old one or the new one and never a part. */
import { closeSync, fsyncSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { InputError, messageOf, SystemError } from './errors.js';

export interface ReplaceOptions {
  /** Flush to the disk before renaming, for a file that must outlive a power cut. */
  readonly durable?: boolean;
}

/** Calls `write` with a path beside `path`, then renames what it wrote. On failure nothing is left or changed. */
export function replaceFile(path: string, write: (aside: string) => void, { durable }: ReplaceOptions = {}): void {
  const aside = `${path}.partial`;
  try {
    write(aside);
    if (durable) flush(aside);
    renameSync(aside, path);
  } catch (error) {
    discard(aside);
    throw error instanceof InputError ? error : cannotWrite(path, error);
  }
}

export function replaceText(path: string, text: string): void {
  replaceFile(path, (aside) => writeFileSync(aside, text));
}

export function cannotWrite(path: string, cause: unknown): SystemError {
  return new SystemError(
    `cannot write ${path}: ${messageOf(cause)}\n    Check that the folder exists, is writable and has space.`,
    { cause },
  );
}

function flush(path: string): void {
  const descriptor = openSync(path, 'r+');
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function discard(path: string): void {
  try {
    rmSync(path, { force: true });
  } catch {
    // The failure that brought us here is the one to report.
  }
}
