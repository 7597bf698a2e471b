/** Calls the functions of a control file, in whichever language, and checks what they give. */
import { InputError } from '../support/errors.js';
import { brief, describePoint, vectorAt } from '../support/vector.js';
import { isDictionary, isSet, showValue } from './data.js';
import { CallFailure, cflAttributeNames, type Program, rowWidths } from './sources/program.js';
import { fold } from './spelling.js';
import type { CflAttributes, Convention, Conventions, FunctionHandle, FunctionHost } from './userFunctions.js';

/** One batch of calls under one convention. */
interface Batch<Output> {
  readonly size: number;
  readonly output: Output;
  /** What a good result looks like. */
  readonly remedy: string;
  /** The arguments of a call, in the layout of `rowWidths`. */
  row(index: number): ArrayLike<number>;
  describe(index: number): string;
  /** Stores a result in `output`; false if its shape is wrong or a value unphysical. */
  store(result: unknown, index: number): boolean;
}

const batches: { [C in Convention]: (input: Conventions[C]['input']) => Batch<Conventions[C]['output']> } = {
  scale: (points) =>
    pointBatch(points, "Return {'coord': [x, y, z]}, with finite numbers.", (result) =>
      isDictionary(result) ? result.coord : result,
    ),
  transform: (vectors) =>
    pointBatch(vectors, "Return {'v1': x, 'v2': y, 'v3': z} or [x, y, z], with finite numbers.", (result) =>
      isDictionary(result) ? [result.v1, result.v2, result.v3] : result,
    ),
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

async function callChunk(
  program: Program,
  file: string,
  handle: FunctionHandle,
  convention: Convention,
  batch: Batch<unknown>,
  first: number,
): Promise<void> {
  const width = rowWidths[convention];
  const size = Math.min(chunkSize, batch.size - first);
  const rows = new Float64Array(size * width);
  for (let row = 0; row < size; row++) rows.set(batch.row(first + row), row * width);

  const take = (result: unknown, row: number): void => {
    if (batch.store(result, first + row)) return;
    const line = program.lineOf(handle.id);
    throw new InputError({
      file: line?.file ?? file,
      where: line ? `line ${line.number}, ${handle.key}` : handle.key,
      message: `the function gave ${showResult(result, convention)} ${batch.describe(first + row)}`,
      remedy: isSet(result) ? `A set has no order, and merges equal values. ${batch.remedy}` : batch.remedy,
    });
  };
  try {
    await program.evaluate(handle.id, convention, rows, take);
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
  const faulty = attributes.findIndex((attribute) => !isCflAttribute(attribute));
  if (faulty < 0) return showValue(value);
  return `${showValue(value)} and set cfl.${cflAttributeNames[faulty]} to ${showValue(attributes[faulty])}`;
}

function isPositive(value: unknown): value is number {
  return Number.isFinite(value) && (value as number) > 0;
}

function isCflAttribute(value: unknown): value is number {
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
    remedy: "Return a positive CFL number, and keep the attributes of 'cfl' as numbers from 0.",
    row: () => [solveCycle, realTimeCycle, ...cflAttributeNames.map((name) => cfl[name])],
    describe: () => `at cycle ${solveCycle} (real time cycle ${realTimeCycle})`,
    store: (result) => {
      const [value, ...attributes] = result as unknown[];
      if (!isPositive(value) || !attributes.every(isCflAttribute)) return false;
      output.value = value;
      cflAttributeNames.forEach((name, index) => (output.cfl[name] = attributes[index]));
      return true;
    },
  };
}
