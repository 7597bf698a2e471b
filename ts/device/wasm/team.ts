/** The CPU device: a team of threads that run the SIMD kernels over one shared memory. This thread leads it. */
import { roundUp } from '../../support/arrays.js';
import { SystemError } from '../../support/errors.js';
import { bulk } from '../../support/memory.js';
import { startWorker } from '../../support/workers.js';
import type { Declaration, Device, Field, Indices, Kernel, Range, Reduction, Singles } from '../device.js';
import { checkRange, operations, upTo } from '../device.js';
import { Heap, mostBytes } from './heap.js';
import { compileKernels, type Exports, instantiate, type MemberData } from './module.js';

const tileRows = 2;
/** The unit of work, and of summation: changing it changes the last bits of every reduction. */
const blockRows = 128;
/** Their fields are about the size of a core's own cache. */
const windowRowsEach = 2048;
const stackBytes = 1 << 20;
const argumentBytes = 4096;

export class WasmTeam implements Device {
  readonly description: string;
  readonly tileRows = tileRows;
  readonly blockTile = 1;
  readonly sharesWithMpi = false;
  readonly concurrency: number;
  readonly windowRows: number;
  readonly byteLimit = mostBytes;
  readonly #threads: number;
  readonly #heap = new Heap();
  readonly #exports: Exports;
  readonly #blockFunctions = new Map<string, number>();
  readonly #arguments: number;
  #partials = { address: 0, count: 0 };

  constructor(threads: number, cores = Infinity) {
    const module = compileKernels();
    const { memory } = this.#heap;
    this.#exports = instantiate(module, memory);
    this.#threads = Math.min(threads, cores, this.#exports.threadLimit());
    this.concurrency = this.#threads;
    this.windowRows = windowRowsEach * this.#threads;
    this.description = `CPU (WASM SIMD), ${threads} thread${threads === 1 ? '' : 's'}`;
    this.#heap.top = this.#exports.__heap_base.value as number;
    this.#arguments = this.#heap.allocate(argumentBytes);
    for (let thread = 1; thread < this.#threads; thread++) {
      const stackTop = this.#heap.allocate(stackBytes) + stackBytes;
      const data: MemberData = { module, memory, thread, threads: this.#threads, stackTop };
      startWorker('member', data).unref();
    }
  }

  get bytesUsed(): number {
    return this.#heap.top;
  }

  allocate<Width extends number>(rows: number, width: Width): Field<Width> {
    return { address: this.#heap.allocate(8 * width * roundUp(rows, tileRows)), rows, width };
  }

  allocateSingles(length: number): Singles {
    return { address: this.#heap.allocate(4 * length), length };
  }

  uploadIndices(values: Int32Array | Uint32Array): Indices {
    const address = this.#heap.allocate(4 * roundUp(values.length, tileRows));
    new Uint32Array(this.#heap.memory.buffer, address, values.length).set(values);
    return { address, count: values.length };
  }

  upload(field: Field, values: ArrayLike<number>, firstRow = 0): void {
    const { doubles } = this.#heap;
    const end = firstRow + values.length / field.width;
    checkRange(field, { begin: firstRow, end });
    if (field.width === 1) return doubles.set(values, rowStart(field, firstRow));
    for (let row = firstRow, from = 0; row < end; row++) {
      const start = rowStart(field, row);
      for (let k = 0; k < field.width; k++) doubles[start + k * tileRows] = values[from++];
    }
  }

  download(field: Field, range = upTo(field.rows), into?: Float64Array): Float64Array {
    checkRange(field, range);
    const { doubles } = this.#heap;
    const values = into ?? bulk(Float64Array, (range.end - range.begin) * field.width);
    if (field.width === 1) {
      values.set(doubles.subarray(rowStart(field, range.begin), rowStart(field, range.end)));
      return values;
    }
    for (let row = range.begin, to = 0; row < range.end; row++) {
      const start = rowStart(field, row);
      for (let k = 0; k < field.width; k++) values[to++] = doubles[start + k * tileRows];
    }
    return values;
  }

  launch<Arguments>(kernel: Kernel<Arguments>, values: Arguments, range: Range): void {
    // A short range, as of one window's boundary faces, is still shared out.
    const isShort = this.#threads > 1 && range.end - range.begin < 2 * blockRows * this.#threads;
    this.#run(kernel, values, range, 0, kernel.shape === 'chains' ? 1 : isShort ? blockRows / 4 : blockRows);
  }

  reduce<Arguments>(reduction: Reduction<Arguments>, values: Arguments, range: Range): Float64Array {
    const { width } = reduction;
    const needed = width * (Math.ceil((range.end - range.begin) / blockRows) + 1);
    if (needed > this.#partials.count)
      this.#partials = { address: this.#heap.allocate(16 * needed), count: 2 * needed };
    const blocks = this.#run(reduction, values, range, width, blockRows);

    const { identity, join } = operations[reduction.operation];
    const { doubles } = this.#heap;
    const total = new Float64Array(width).fill(identity);
    for (let block = 0, at = this.#partials.address / 8; block < blocks; block++) {
      for (let k = 0; k < width; k++) total[k] = join(total[k], doubles[at++]);
    }
    return total;
  }

  synchronise(): void {
    // Each launch has finished by the time that it returns.
  }

  repeat(_key: readonly unknown[], work: () => void): void {
    work();
  }

  between(action: () => void): void {
    action();
  }

  close(): void {
    this.#exports.stopTeam();
  }

  #run<Arguments>(
    kernel: Declaration<Arguments>,
    values: Arguments,
    { begin, end }: Range,
    width: number,
    rowsAtOnce: number,
  ): number {
    if (end <= begin) return 0;
    kernel.write(this.#heap.view, this.#arguments, values);
    const blocks = this.#exports.runJob(
      this.#threads,
      this.#blockFunction(kernel.name),
      this.#arguments,
      begin,
      end,
      rowsAtOnce,
      this.#partials.address,
      width,
    );
    if (blocks < 0) throw new SystemError(`a solver thread failed in the kernel ${kernel.name}`);
    return blocks;
  }

  #blockFunction(name: string): number {
    let found = this.#blockFunctions.get(name);
    if (found === undefined) {
      found = (this.#exports as unknown as Record<string, () => number>)[name]();
      this.#blockFunctions.set(name, found);
    }
    return found;
  }
}

/** In doubles from the start of memory; the same rule as `rowOffset` in the core. */
function rowStart({ address, width }: Field, row: number): number {
  const lane = row % tileRows;
  return address / 8 + (row - lane) * width + lane;
}
