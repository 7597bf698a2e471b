/** Calls the functions of a control file, in whichever language, and checks what they give. */
import { InputError, type Problem } from '../support/errors.js';
import { brief, describePoint, vectorAt } from '../support/vector.js';
import { isDictionary, isSet, showValue } from './data.js';
import { CallFailure, cflAttributeNames, cflListNames, type Program, rowWidths } from './sources/program.js';
import { fold } from './spelling.js';
import type {
  CflAttributes,
  Convention,
  Conventions,
  FunctionHandle,
  FunctionHost,
  ReportValues,
} from './userFunctions.js';

/** One batch of calls under one convention. */
interface Batch<Output> {
  readonly size: number;
  /** Of keyword arguments that the convention does not fix. */
  readonly names?: readonly string[];
  readonly output: Output;
  /** What a good result looks like. */
  readonly remedy: string;
  /** The arguments of a call, in the layout of `rowWidths`. */
  row(index: number): ArrayLike<number>;
  describe(index: number): string;
  /** Stores a result in `output`; false if its shape is wrong or a value unphysical. */
  store(result: unknown, index: number): boolean;
}

const vectorRemedy = "Return {'v1': x, 'v2': y, 'v3': z} or [x, y, z], with finite numbers.";
const unwrapVector = (result: unknown): unknown => (isDictionary(result) ? [result.v1, result.v2, result.v3] : result);

const batches: { [C in Convention]: (input: Conventions[C]['input']) => Batch<Conventions[C]['output']> } = {
  scale: (points) =>
    pointBatch(points, "Return {'coord': [x, y, z]}, with finite numbers.", (result) =>
      isDictionary(result) ? result.coord : result,
    ),
  transform: (vectors) => pointBatch(vectors, vectorRemedy, unwrapVector),
  direction: (points) =>
    pointBatch(points, `${vectorRemedy} They may not all be zero.`, (result) => {
      const vector = unwrapVector(result);
      return Array.isArray(vector) && vector.every((part) => part === 0) ? undefined : vector;
    }),
  motion: motionBatch,
  velocity: velocityBatch,
  signal: (input) => signalBatch(input, 1, 'Return a finite number.'),
  source: (input) => signalBatch(input, 4, 'Return a finite number, or a list of four: that and an acceleration.'),
  triple: () => ({
    ...pointBatch(new Float64Array(3), 'Return [x, y, z], with finite numbers.', (result) => result),
    row: () => [0],
    describe: () => 'with no arguments',
  }),
  ratio: (points) => numberBatch(points, rowWidths.ratio, 'Return a positive number.', isPositive),
  leaves: (cells) =>
    numberBatch(
      cells,
      rowWidths.leaves,
      'Return a list with a tuple (a,) for each cell, where a is a number from 0.',
      isFromZero,
    ),
  driven: drivenBatch,
  controller: controllerBatch,
  initial: initialBatch,
  ramp: rampBatch,
};

/** Calls sent to the program at a time, which bounds the memory that a large mesh needs on both sides. */
const chunkSize = 16384;

export function hostFunctions(program: Program, file: string): FunctionHost {
  return {
    async call(handle, convention, input) {
      const batch = batches[convention](input);
      for (let first = 0; first < batch.size; first += chunkSize) {
        await callChunk(program, file, handle, convention, batch, first);
      }
      return batch.output;
    },
  };
}

export function placeOf(program: Program, file: string, handle: FunctionHandle): Pick<Problem, 'file' | 'where'> {
  const line = program.lineOf(handle.id);
  return { file: line?.file ?? file, where: line ? `line ${line.number}, ${handle.key}` : handle.key };
}

async function callChunk(
  program: Program,
  file: string,
  handle: FunctionHandle,
  convention: Convention,
  batch: Batch<unknown>,
  first: number,
): Promise<void> {
  const width = batch.row(first).length;
  const size = Math.min(chunkSize, batch.size - first);
  const rows = new Float64Array(size * width);
  for (let row = 0; row < size; row++) rows.set(batch.row(first + row), row * width);

  const take = (result: unknown, row: number): void => {
    if (batch.store(result, first + row)) return;
    throw new InputError({
      ...placeOf(program, file, handle),
      message: `the function gave ${showResult(result, convention)} ${batch.describe(first + row)}`,
      remedy: isSet(result) ? `A set has no order, and merges equal values. ${batch.remedy}` : batch.remedy,
    });
  };
  try {
    await program.evaluate(handle.id, convention, rows, take, batch.names);
  } catch (error) {
    if (!(error instanceof CallFailure)) throw error;
    const { problem, row } = error;
    throw new InputError({
      file: problem.file ?? file,
      where: problem.where ? `${problem.where}, ${handle.key}` : handle.key,
      message: `the function failed ${batch.describe(first + row)}: ${problem.message}`,
      remedy: problem.remedy,
    });
  }
}

function showResult(result: unknown, convention: Convention): string {
  if (convention !== 'ramp') return showValue(result);
  const [value, ...attributes] = result as unknown[];
  const faulty = attributes.findIndex((attribute, index) => !suitsCfl(attribute, index));
  if (faulty < 0) return showValue(value);
  const name = [...cflAttributeNames, ...cflListNames][faulty];
  return `${showValue(value)} and set cfl.${name} to ${showValue(attributes[faulty])}`;
}

function suitsCfl(attribute: unknown, index: number): boolean {
  return index < cflAttributeNames.length ? isFromZero(attribute) : itemsOf(attribute).every(isFromZero);
}

/** A lone value counts as a list of one. */
function itemsOf(value: unknown): unknown[] {
  return Array.isArray(value) || ArrayBuffer.isView(value) ? Array.from(value as ArrayLike<unknown>) : [value];
}

function isPositive(value: unknown): value is number {
  return Number.isFinite(value) && (value as number) > 0;
}

function isFromZero(value: unknown): value is number {
  return value === 0 || isPositive(value);
}

function storeVector(value: unknown, target: Float64Array, index: number): boolean {
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) return false;
  const items = value as ArrayLike<number>;
  if (items.length !== 3 || !Number.isFinite(items[0]) || !Number.isFinite(items[1]) || !Number.isFinite(items[2])) {
    return false;
  }
  target.set(items, 3 * index);
  return true;
}

function pointBatch(points: Float64Array, remedy: string, unwrap: (result: unknown) => unknown): Batch<Float64Array> {
  const output = new Float64Array(points.length);
  return {
    size: points.length / 3,
    output,
    remedy,
    row: (index) => vectorAt(points, index),
    describe: (index) => `for ${describePoint(vectorAt(points, index))}`,
    store: (result, index) => storeVector(unwrap(result), output, index),
  };
}

function motionBatch({ points, time }: Conventions['motion']['input']): Batch<Float64Array> {
  const batch = pointBatch(points, vectorRemedy, unwrapVector);
  return {
    ...batch,
    row: (index) => [...vectorAt(points, index), time],
    describe: (index) => batch.describe(index) + (time === 0 ? '' : ` at time ${brief(time)} s`),
  };
}

/** The number that a function gives first goes last in its row. */
function signalBatch(input: Conventions['signal']['input'], width: number, remedy: string): Batch<Float64Array> {
  const output = new Float64Array((width * input.points.length) / 3);
  return {
    ...motionBatch(input),
    output,
    remedy,
    store: (result, index) => {
      const items = itemsOf(result) as number[];
      if ((items.length !== 1 && items.length !== width) || !items.every(Number.isFinite)) return false;
      output[width * (index + 1) - 1] = items[0];
      for (let k = 1; k < items.length; k++) output[width * index + k - 1] = items[k];
      return true;
    },
  };
}

function velocityBatch({ time, timeStep }: Conventions['velocity']['input']): Batch<Float64Array> {
  const output = new Float64Array(3);
  return {
    size: 1,
    output,
    remedy: "Return {'velocity': [u, v, w]}, with finite numbers in m/s.",
    row: () => [time, timeStep],
    describe: () => `at time ${brief(time)} s`,
    store: (result) => storeVector(isDictionary(result) ? result.velocity : result, output, 0),
  };
}

/** Each row starts with a point. A result may come in a list of one. */
function numberBatch(
  rows: Float64Array,
  width: number,
  remedy: string,
  holds: (value: unknown) => value is number,
): Batch<Float64Array> {
  const output = new Float64Array(rows.length / width);
  const row = (index: number): Float64Array => rows.subarray(width * index, width * (index + 1));
  return {
    size: output.length,
    output,
    remedy,
    row,
    describe: (index) => `for (${[...row(index)].map(brief).join(', ')})`,
    store: (result, index) => {
      const value: unknown = Array.isArray(result) && result.length === 1 ? result[0] : result;
      if (holds(value)) output[index] = value;
      return holds(value);
    },
  };
}

function drivenBatch(values: Conventions['driven']['input']): Batch<Conventions['driven']['output']> {
  const output = {};
  return {
    size: 1,
    names: Object.keys(values),
    output,
    remedy: "Return a condition's dictionary, such as {'pressure': ..., 'temperature': ..., 'V': ...}.",
    row: () => Object.values(values),
    describe: () => `for Cycle=${values.Cycle}, RealTimeStep=${values.RealTimeStep}`,
    store: (result) => isDictionary(result) && Boolean(Object.assign(output, result)),
  };
}

/** Any other key is the function's own. */
const settingNames = new Map(
  Object.entries({ omega: 'omega', yaw: 'yaw', pitch: 'blade_pitch', 'blade pitch': 'blade_pitch' }),
);

function controllerBatch(values: ReportValues): Batch<ReportValues> {
  const output: Record<string, number> = {};
  const keep = ([key, value]: [string, unknown]): boolean => {
    const name = settingNames.get(fold(key).replace('_', ' ')) ?? key;
    output[name] = typeof value === 'boolean' ? Number(value) : (value as number);
    return name === 'omega' ? isFromZero(value) : Number.isFinite(output[name]);
  };
  return {
    ...drivenBatch(values),
    output,
    remedy: "Return a dictionary of finite numbers: any of 'omega' (from 0), 'blade_pitch', 'yaw' and your own.",
    store: (result) => isDictionary(result) && Object.entries(result).every(keep),
  };
}

function initialBatch(input: Conventions['initial']['input']): Batch<Conventions['initial']['output']> {
  const { pressure, temperature, velocity, location, wallDistance } = input;
  const output = { pressure: pressure.slice(), temperature: temperature.slice(), velocity: velocity.slice() };
  const storeEntry = (key: string, value: unknown, cell: number): boolean => {
    if (key === 'velocity') return storeVector(value, output.velocity, cell);
    if (key === 'pressure' || key === 'temperature') {
      if (isPositive(value)) output[key][cell] = value;
      return isPositive(value);
    }
    // A function may hand back all its arguments.
    if (key === 'location' || key === 'wall_distance') return true;
    return key !== fold(key) && storeEntry(fold(key), value, cell);
  };
  return {
    size: pressure.length,
    output,
    remedy: "Return a dictionary with any of 'pressure' and 'temperature', both positive, and 'velocity', [u, v, w].",
    row: (cell) => [
      pressure[cell],
      temperature[cell],
      ...vectorAt(velocity, cell),
      wallDistance[cell],
      ...vectorAt(location, cell),
    ],
    describe: (cell) =>
      `at ${describePoint(vectorAt(location, cell))}, from ${brief(pressure[cell])} Pa and ${brief(temperature[cell])} K`,
    store: (result, cell) =>
      isDictionary(result) && Object.keys(result).every((key) => storeEntry(key, result[key], cell)),
  };
}

function rampBatch({
  solveCycle,
  realTimeCycle,
  cfl,
}: Conventions['ramp']['input']): Batch<Conventions['ramp']['output']> {
  const output: { value: number; cfl: CflAttributes } = { value: NaN, cfl: { ...cfl } };
  return {
    size: 1,
    output,
    remedy: "Return a positive CFL number, and keep the attributes of 'cfl' as numbers from 0, or lists of them.",
    row: () => [solveCycle, realTimeCycle, ...[...cflAttributeNames, ...cflListNames].flatMap((name) => cfl[name])],
    describe: () => `at cycle ${solveCycle} (real time cycle ${realTimeCycle})`,
    store: (result) => {
      const [value, ...attributes] = result as unknown[];
      if (!isPositive(value) || !attributes.every(suitsCfl)) return false;
      output.value = value;
      cflAttributeNames.forEach((name, index) => (output.cfl[name] = attributes[index] as number));
      cflListNames.forEach((name, index) => {
        const list = itemsOf(attributes[cflAttributeNames.length + index]) as number[];
        if (list.length > 0) output.cfl[name] = [list[0], list.at(-1)!];
      });
      return true;
    },
  };
}
