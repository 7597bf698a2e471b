/** What passes between the supervising thread and the ranks. */
import type { MessagePort } from 'node:worker_threads';
import type { Case } from '../config/case.js';
import type { Note } from '../config/findings.js';
import type { HookCall, HookReply } from '../config/hookCalls.js';
import type { Convention, FunctionHandle, ReportValues } from '../config/userFunctions.js';
import type { DeviceName } from '../device/dispatcher.js';
import type { ZoneSummary } from '../mesh/zones.js';
import type { ScriptStep } from '../output/catalyst.js';
import type { Extraction } from '../output/extraction.js';
import type { ReportRow, StageTime } from '../output/logLines.js';
import type { Plan } from '../output/page/runPage.js';
import type { Picture } from '../page/data.js';
import type { LocalNetwork } from '../parallel/localRanks.js';
import { InputError, type Problem, ShortOfMemory, SystemError } from '../support/errors.js';

/** Where a run starts, whatever its file says. */
export interface Resumption {
  /** From the case's own checkpoint, if there is one. */
  readonly own?: boolean;
  /** Otherwise from this case's flow. With null it starts as its file says, but not from its own checkpoint. */
  readonly startFrom?: string | null;
}

/** What every rank is told at its start. */
export interface Orders {
  /** One for each case, as the user named them. The first is the background. */
  readonly meshes: readonly string[];
  readonly directory: string;
  /** How many were asked for, which names the output folder. */
  readonly ranks: number;
  readonly resume?: Resumption;
  /** By when the run must have ended, as `Date.now()` counts. */
  readonly deadline?: number;
  /** A limit on a rank's memory, beside its device's. */
  readonly rankBytes?: number;
  /** Whether the log is to give the time in each kernel. */
  readonly profile?: boolean;
  /** Takes this from the case's checkpoint, instead of marching. */
  readonly extraction?: Extraction;
  /** Ends once the set-up has found no fault. */
  readonly isRehearsal?: boolean;
}

export interface RankData {
  readonly orders: Orders;
  /** Absent in an MPI job. */
  readonly local?: { readonly rank: number; readonly network: LocalNetwork };
  readonly device?: DeviceName;
  /** By default, its share of the cores. */
  readonly threads?: number;
  /** Shared: set when the run should finish its step and stop. */
  readonly stop: Int32Array;
  /** Shared: for each case, how many edits of its control file have been accepted. */
  readonly edits: Int32Array;
  /** The supervisor answers on this port, then raises `answered`. */
  readonly answers: MessagePort;
  readonly answered: Int32Array;
}

/** Errors lose their class between threads. */
export type Failure =
  | { readonly kind: 'input'; readonly problems: readonly Problem[] }
  | { readonly kind: 'memory'; readonly problems: readonly Problem[]; readonly ranks?: number }
  | { readonly kind: 'system'; readonly message: string }
  | { readonly kind: 'internal'; readonly error: unknown };

export function packFailure(error: unknown): Failure {
  if (error instanceof ShortOfMemory) return { kind: 'memory', problems: error.problems, ranks: error.ranks };
  if (error instanceof InputError) return { kind: 'input', problems: error.problems };
  return error instanceof SystemError ? { kind: 'system', message: error.message } : { kind: 'internal', error };
}

export function unpackFailure(failure: Failure): Error {
  if (failure.kind === 'input') return new InputError(failure.problems);
  if (failure.kind === 'memory') return new ShortOfMemory(failure.problems, failure.ranks);
  if (failure.kind === 'system') return new SystemError(failure.message);
  return failure.error instanceof Error ? failure.error : new Error(String(failure.error));
}

export interface Outcome {
  readonly state: 'completed' | 'converged' | 'stopped' | 'diverged';
  /** What went wrong, where, and what to try. */
  readonly divergence?: string;
  /** Whether it stopped for its deadline. */
  readonly outOfTime?: true;
  readonly cycle: number;
  readonly stages: Readonly<Record<'solving' | 'reporting' | 'output', StageTime>>;
  readonly cells: number;
  readonly residuals: number;
}

/** A rank waits for the answer to each of these. Each is about one case. */
export interface Questions {
  /** The mesh is read: what is the case? */
  case: { input: readonly ZoneSummary[]; output: Case };
  /** Set-up found no fault, and files are about to change. */
  start: {
    input: Plan & { meshPath: string };
    output: undefined;
  };
  /** The case after that many edits. */
  edit: { input: number; output: Case };
  /** The case that the driven conditions make of this row of the report, if it has changed. */
  drive: { input: ReportValues; output: Case | undefined };
  /** Answered once the Catalyst scripts are free to take this step. */
  scripts: { input: ScriptStep; output: undefined };
  /** Only rank 0 asks, and only in a case with `fsi`. */
  hook: { input: HookCall; output: HookReply };
  call: { input: { handle: FunctionHandle; convention: Convention; input: unknown }; output: unknown };
}

export type Question = { [Name in keyof Questions]: { kind: Name; input: Questions[Name]['input'] } }[keyof Questions];

export type Answer = { readonly value: unknown } | { readonly failure: Failure };

export type Notice =
  | { readonly kind: 'note'; readonly note: Note }
  | { readonly kind: 'row'; readonly row: ReportRow }
  | { readonly kind: 'plan'; readonly lastCycle: number }
  | { readonly kind: 'picture'; readonly picture: Picture<Float64Array> }
  | { readonly kind: 'progress'; readonly cycle: number; readonly stages: Outcome['stages'] };

/** `member` is the case's place in the run. A note without one is for every case. */
export type Addressed =
  { readonly member: number; readonly notice: Notice } | { readonly member?: undefined; readonly note: Note };

export type RankMessage =
  | (Question & { readonly member: number })
  | { readonly kind: 'notices'; readonly notices: readonly Addressed[] }
  | { readonly kind: 'joined'; readonly rank: number }
  /** Without an outcome, another rank has failed and says so. */
  | { readonly kind: 'finished'; readonly outcome?: Outcome }
  | { readonly kind: 'failed'; readonly failure: Failure };
