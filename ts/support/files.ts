/** Writing a file so that a reader, or a crash, finds the old one or the new one and never a part. */
import { closeSync, fsyncSync, mkdirSync, openSync, renameSync, rmSync, writeFileSync } from 'node:fs';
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

/** A file that is read while it grows, such as a log. Each addition is written at once. */
export class GrowingFile {
  readonly #path: string;
  readonly #descriptor: number;

  /** With `beginning`, the file starts again from that text; without, it carries on. */
  constructor(path: string, beginning?: string) {
    if (beginning !== undefined) replaceText(path, beginning);
    this.#path = path;
    this.#descriptor = writing(path, () => openSync(path, 'a'));
  }

  append(text: string): void {
    writing(this.#path, () => writeFileSync(this.#descriptor, text));
  }

  close(): void {
    closeSync(this.#descriptor);
  }
}

export function makeFolder(path: string): void {
  writing(path, () => mkdirSync(path, { recursive: true }));
}

function writing<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw cannotWrite(path, error);
  }
}

function cannotWrite(path: string, cause: unknown): SystemError {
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
