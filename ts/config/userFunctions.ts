/** The functions of a control file. They stay where the file runs, and are called through handles, in batches. */
import type { Dictionary } from './data.js';

/** Plain data, so that it can cross to another thread. */
export interface FunctionHandle {
  readonly id: number;
  /** The key that holds the function, for messages. */
  readonly key: string;
}

/** The `cfl` object that a `ramp func` reads and changes, under zCFD's attribute names. */
export interface CflAttributes {
  min_cfl: number;
  max_cfl: number;
  current_cfl: number;
  coarse_cfl: number;
  transport_cfl: number;
  cfl_ramp: number;
  /** At the highest order and at order 0. */
  cfl_pmg: readonly number[];
  transport_cfl_pmg: readonly number[];
}

/** In SI units, one value or one x, y, z triple a cell. */
export interface FlowValues {
  readonly pressure: Float64Array;
  readonly temperature: Float64Array;
  readonly velocity: Float64Array;
}

export interface TimedPoints {
  readonly points: Float64Array;
  readonly time: number;
}

export type ReportValues = Readonly<Record<string, number>>;

/** Each way of calling a function: what goes in and what comes back. */
export interface Conventions {
  /** `f([x, y, z])` gives `{'coord': [x, y, z]}`. */
  scale: { input: Float64Array; output: Float64Array };
  /** `f(x, y, z)` gives `{'v1', 'v2', 'v3'}` or a sequence. */
  transform: { input: Float64Array; output: Float64Array };
  /** The same, for a vector that has a length. */
  direction: { input: Float64Array; output: Float64Array };
  /** `f(x, y, z)` gives a point's new position, as `transform` does. It gets the keyword `time` if it takes that. */
  motion: { input: TimedPoints; output: Float64Array };
  /** `f(**kwargs)` gives `{'velocity': [u, v, w]}`, from the keywords `time` and `time step`. */
  velocity: { input: { readonly time: number; readonly timeStep: number }; output: Float64Array };
  /** `f(x, y, z, time)` gives a number. */
  signal: { input: TimedPoints; output: Float64Array };
  /** The same, or a list of that and a vector. A row of the output has the vector first. */
  source: { input: TimedPoints; output: Float64Array };
  /** `f()` gives three numbers. */
  triple: { input: undefined; output: Float64Array };
  /** `f(x, y, z)` gives a positive number. */
  ratio: { input: Float64Array; output: Float64Array };
  /** `f(cells)` maps a list of (x, y, z, wall distance) to a list of 1-tuples, none negative. */
  leaves: { input: Float64Array; output: Float64Array };
  /** `f(**row)` gives a condition's dictionary, from a row of the report. */
  driven: { input: ReportValues; output: Dictionary };
  /** `f(**state)` gives the numbers of a rotor's state that it changes, and any of its own. */
  controller: { input: ReportValues; output: ReportValues };
  /** `f(**kwargs)` gives those of pressure, temperature and velocity that it changes; the rest come back as sent. */
  initial: {
    input: FlowValues & { readonly location: Float64Array; readonly wallDistance: Float64Array };
    output: FlowValues;
  };
  /** `f(solve_cycle, real_time_cycle, cfl)` gives a CFL number, and may change `cfl`. */
  ramp: {
    input: { readonly solveCycle: number; readonly realTimeCycle: number; readonly cfl: CflAttributes };
    output: { readonly value: number; readonly cfl: CflAttributes };
  };
}

export type Convention = keyof Conventions;

/**
 * The main thread's side. A function that throws, or gives a wrong shape or an unphysical value, rejects with an
 * `InputError` that names its file, line and arguments.
 */
export interface FunctionHost {
  call<C extends Convention>(
    handle: FunctionHandle,
    convention: C,
    input: Conventions[C]['input'],
  ): Promise<Conventions[C]['output']>;
}

/** A rank's side, where everything is synchronous. */
export interface FunctionCaller {
  call<C extends Convention>(
    handle: FunctionHandle,
    convention: C,
    input: Conventions[C]['input'],
  ): Conventions[C]['output'];
}
