/** A control file that has been run, whatever its language. */
import { isAbsolute, relative } from 'node:path';
import type { Problem } from '../../support/errors.js';
import type { Definitions } from '../definitions.js';
import type { Convention } from '../userFunctions.js';
import type { HostProcess } from './hostProcess.js';

export interface SourceLine {
  readonly file: string;
  readonly number: number;
}

/** A key written twice in one dictionary, of which the language keeps only the last. */
export interface RepeatedKey {
  readonly key: string;
  readonly line: number;
}

export interface Surroundings {
  /** Paths are relative to it, and a Python file runs in it. */
  readonly directory: string;
  readonly define?: Definitions;
  /** Takes each line that a Python file prints, now or from its functions. */
  readonly onPrint: (line: string) => void;
  /** Hands over a process that was started ahead for a Python file, if there is one. */
  readonly takePython?: () => HostProcess | undefined;
}

export interface Program {
  /** In the terms of data.ts; undefined if the file defines none. */
  readonly parameters: unknown;
  readonly repeatedKeys: readonly RepeatedKey[];
  /** The names that it asked `define` for. */
  readonly definesRead: readonly string[];
  /** Calls a function once for each row, and hands over its results unchecked. With `names`, there is one row, of keyword arguments. Rejects with `CallFailure`. */
  evaluate(
    id: number,
    convention: Convention,
    rows: Float64Array,
    take: ResultTaker,
    names?: readonly string[],
  ): Promise<void>;
  /** Where a function is defined, if the language can tell. */
  lineOf(id: number): SourceLine | undefined;
  /** The process of a Python file. */
  readonly python?: HostProcess;
  close(): Promise<void>;
}

/** For a ramp, `result` is the function's value followed by the attributes as it left them. */
export type ResultTaker = (result: unknown, row: number) => void;

export const cflAttributeNames = [
  'min_cfl',
  'max_cfl',
  'current_cfl',
  'coarse_cfl',
  'transport_cfl',
  'cfl_ramp',
] as const;

/** They follow those, and each goes to the function as two numbers. */
export const cflListNames = ['cfl_pmg', 'transport_cfl_pmg'] as const;

/** The numbers in a row of arguments. python/zcfd/host/calls.py unpacks the same layouts. */
export const rowWidths: Readonly<Record<Exclude<Convention, 'driven' | 'controller'>, number>> = {
  scale: 3,
  transform: 3,
  direction: 3,
  // A point, and the time.
  motion: 4,
  signal: 4,
  source: 4,
  // A row cannot be empty.
  triple: 1,
  // The time, and its step.
  velocity: 2,
  ratio: 3,
  leaves: 4,
  // Pressure, temperature, velocity, wall distance, location.
  initial: 9,
  // The two cycle counts, then the attributes.
  ramp: 2 + cflAttributeNames.length + 2 * cflListNames.length,
};

/** The user's function threw. */
export class CallFailure extends Error {
  constructor(
    readonly problem: Problem,
    readonly row: number,
  ) {
    super(problem.message);
  }
}

/** What went wrong in the user's code, as the process that ran it tells. */
export interface Fault {
  readonly message: string;
  readonly path?: string;
  readonly line?: number;
  readonly text?: string;
  readonly hint?: string;
}

/** For a message about `file`, or about another file that it uses. */
export function showPathNear(file: { path: string; shown: string }, directory: string, path = file.path): string {
  const near = relative(directory, path);
  return path === file.path ? file.shown : near.startsWith('..') || !isAbsolute(path) ? path : near;
}

/** A fault in the user's code, with the text of the line where that is known. */
export function faultInCode(message: string, file?: string, line?: number, text?: string, hint?: string): Problem {
  const shown = text?.trim().slice(0, 160);
  return {
    file,
    where: line ? `line ${line}` : undefined,
    message,
    remedy: [hint, shown ? `Check the line: ${shown}` : undefined].filter(Boolean).join(' ') || 'Check the code there.',
  };
}
