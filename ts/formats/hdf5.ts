/** Opening HDF5 files. Call `loadHdf5` once in each thread; everything after that is synchronous. */
import { closeSync, openSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import type * as H5wasm from 'h5wasm/node';
import { InputError } from '../support/errors.js';
import { replaceFile } from '../support/files.js';
import { packagePath } from '../support/installation.js';
import { screenHeaps } from './hdf5Heaps.js';
import { Hdf5Group } from './hdf5Objects.js';
import { readableSize } from './inputFile.js';

export type { DatasetOptions, Hdf5Dataset, Hdf5Group, NumberArray, NumberType } from './hdf5Objects.js';

export const isHdf5 = (beginning: string): boolean => beginning.startsWith('\x89HDF\r\n');

let FileClass: typeof H5wasm.File | undefined;
/** The build gives the library's module this bound on its memory. */
let heap: { heapMax?: number } = {};
let loading: Promise<void> | undefined;

/** A failure unwinds the library without its clean-up, and may spoil its heap. So the next call after one loads it afresh. */
export function loadHdf5(): Promise<void> {
  return (loading ??= load());
}

async function load(): Promise<void> {
  // The build makes this copy, which loads sooner.
  const [require, path] = [createRequire(import.meta.url), packagePath('dist/bundles/h5wasm/hdf5.cjs')];
  const library = require(path) as typeof H5wasm;
  delete require.cache[require.resolve(path)];
  const module = await library.ready;
  // Without this a failed write is silent, and a damaged chunk reads as wrong values.
  module.activate_throwing_error_handler();
  screenHeaps(module.FS);
  FileClass = library.File;
  heap = module as typeof heap;
}

/** Gives `read` the root group. A missing, foreign or damaged file is an `InputError`. */
export function readHdf5<T>(path: string, read: (file: Hdf5Group) => T, shown = path): T {
  const size = readableSize(path);
  const guard = <R>(where: string | undefined, call: () => R): R => {
    // A damaged length would otherwise take 2 GiB. No filter packs by more than 1,000.
    heap.heapMax = 2 ** 29 + 1024 * size;
    try {
      return call();
    } catch (error) {
      if (error instanceof InputError) throw error;
      loading = undefined;
      throw unreadable(shown, where, error);
    } finally {
      heap.heapMax = undefined;
    }
  };
  const Hdf5File = loaded();
  const file = guard(undefined, () => new Hdf5File(path, 'r'));
  return closing(
    () => guard(undefined, () => file.close()),
    () => read(new Hdf5Group(file, { path: shown, size, guard })),
  );
}

/** Gives `write` the root group of a new file, which replaces `path` once it is whole and on the disk. */
export function writeHdf5(path: string, write: (file: Hdf5Group) => void): void {
  const guard = <R>(_where: string | undefined, call: () => R): R => {
    try {
      return call();
    } catch (error) {
      loading = undefined;
      throw new Error(innermostReason(error), { cause: error });
    }
  };
  const Hdf5File = loaded();
  const writeAside = (aside: string): void => {
    // The system words a missing folder or a refusal better than HDF5 does.
    closeSync(openSync(aside, 'w'));
    // The 1.8 format has checksums on its metadata, and every HDF5 in use reads it.
    const file = guard(undefined, () => new Hdf5File(aside, 'w', { libver: ['v108', 'v108'] }));
    const close = (): void => {
      if (guard(undefined, () => file.close()) < 0 || statSync(aside).size === 0) throw new Error('it did not close');
    };
    closing(close, () => write(new Hdf5Group(file, { path, size: Infinity, guard })));
  };
  replaceFile(path, writeAside, { durable: true });
}

function loaded(): typeof H5wasm.File {
  if (!FileClass) throw new Error('await loadHdf5() before opening an HDF5 file');
  return FileClass;
}

function closing<T>(close: () => unknown, use: () => T): T {
  let result: T;
  try {
    result = use();
  } catch (error) {
    try {
      close();
    } catch {
      // The first failure is the one to report.
    }
    throw error;
  }
  close();
  return result;
}

/** HDF5 reports a whole call stack, of which the last frame says what went wrong. */
function innermostReason(error: unknown): string {
  const text = error instanceof Error ? error.message : 'unknown failure';
  if (text.startsWith('Aborted(')) return 'the library gave up';
  const frames = [...text.matchAll(/^\s*#\d+: .* in \w+\(\): (.*)$/gm)].map((match) => match[1]);
  const telling = frames.find((frame) => /truncated file|signature not found|checksum/.test(frame));
  const fromSystem = /error message = '([^']*)'/.exec(text)?.[1];
  return fromSystem ?? telling ?? frames.at(-1) ?? text;
}

function unreadable(file: string, where: string | undefined, error: unknown): InputError {
  const reason = innermostReason(error);
  if (reason.includes('signature not found')) {
    return new InputError({
      file,
      message: 'this is not an HDF5 file',
      remedy: 'Check that it is the file you meant.',
    });
  }
  const sizes = /truncated file: eof = (\d+).*stored_eof = (\d+)/.exec(reason);
  const message = sizes
    ? `the file is truncated: it has ${sizes[1]} of its ${sizes[2]} bytes`
    : `the file is damaged, or uses a part of HDF5 that cannot be read (${reason})`;
  return new InputError({ file, where, message, remedy: 'Copy or make the file again.' });
}
