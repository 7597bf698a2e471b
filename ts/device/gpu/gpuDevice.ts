/** The `Device` over one card, of any runtime. */
import { bytesIn, roundUp } from '../../support/arrays.js';
import { InputError, messageOf, SystemError } from '../../support/errors.js';
import { bulk, describeBytes } from '../../support/memory.js';
import type {
  Declaration,
  Device,
  DeviceTraffic,
  Field,
  Indices,
  Kernel,
  Range,
  Reduction,
  Singles,
} from '../device.js';
import { checkRange, operations, upTo } from '../device.js';
import { type PackRows, packRows, unpackRows } from '../generated/kernels.js';
import { type Addon, type Backend, type Card, isStandIn, runtimeNames, type Session } from './addon.js';
import { Recordings } from './recordings.js';

/** As in native/gpu/target.hpp. */
const tileRows = 32;
const argumentBytes = 4096;
/** Rows cross in batches of at most this many numbers, which a kernel takes into or out of their tiles. */
const batchNumbers = 1 << 18;

export interface GpuOptions {
  readonly pinned: boolean;
  /** Waits for every kernel, and records none. */
  readonly synchronous: boolean;
  readonly sharesWithMpi: boolean;
}

export class GpuDevice implements Device {
  readonly description: string;
  readonly tileRows = tileRows;
  readonly blockTile = tileRows;
  readonly concurrency: number;
  readonly windowRows = Infinity;
  readonly byteLimit: number;
  readonly sharesWithMpi: boolean;
  bytesUsed = 0;
  readonly #session: Session;
  readonly #recordings: Recordings;
  readonly #synchronous: boolean;
  readonly #kernels: ReadonlyMap<string, number>;
  readonly #arguments = new Uint8Array(argumentBytes);
  readonly #view = new DataView(this.#arguments.buffer);
  readonly #batch: Field<1>;

  /** Throws unless the card can run this addon's kernels. */
  constructor(backend: Backend, addon: Addon, card: Card, { pinned, synchronous, sharesWithMpi }: GpuOptions) {
    this.description = describeCard(backend, card);
    this.concurrency = card.threads;
    this.sharesWithMpi = sharesWithMpi;
    this.#synchronous = synchronous;
    this.#kernels = new Map(addon.kernels.map((name, place) => [name, place]));
    this.#session = new addon.Session(card.ordinal, pinned, synchronous);
    this.#recordings = new Recordings((action) => this.#call(action), isStandIn(backend));
    try {
      this.byteLimit = this.#session.freeBytes();
      this.#batch = this.allocate(batchNumbers, 1);
      this.#tryKernels();
    } catch (error) {
      this.close();
      throw error;
    }
  }

  get traffic(): DeviceTraffic {
    return this.#session.counts();
  }

  allocate<Width extends number>(rows: number, width: Width): Field<Width> {
    return { address: this.#allocate(8 * width * roundUp(rows, tileRows)), rows, width };
  }

  allocateSingles(length: number): Singles {
    return { address: this.#allocate(4 * length), length };
  }

  uploadIndices(values: Int32Array | Uint32Array): Indices {
    const address = this.#allocate(values.byteLength);
    this.#call((session) => session.upload(address, bytesIn(values)));
    return { address, count: values.length };
  }

  upload(field: Field, values: ArrayLike<number>, firstRow = 0): void {
    const range = { begin: firstRow, end: firstRow + values.length / field.width };
    const doubles = values instanceof Float64Array ? values : Float64Array.from(values);
    this.#inBatches(field, range, doubles, (address, bytes, batch) => {
      this.#call((session) => session.upload(address, bytes));
      if (batch) this.launch(unpackRows, batch.values, batch.rows);
    });
  }

  download(field: Field, range = upTo(field.rows), into?: Float64Array): Float64Array {
    const values = into ?? bulk(Float64Array, (range.end - range.begin) * field.width);
    this.#inBatches(field, range, values, (address, bytes, batch) => {
      if (batch) this.launch(packRows, batch.values, batch.rows);
      this.#call((session) => session.download(address, bytes));
    });
    return values;
  }

  launch<Arguments>(kernel: Kernel<Arguments>, values: Arguments, { begin, end }: Range): void {
    if (end <= begin) return;
    const place = this.#prepare(kernel, values);
    this.#recordings.beforeLaunch(() => `${place} ${begin} ${end} ${this.#argumentText(kernel)}`);
    this.#call((session) => session.launch(place, begin, end, this.#arguments));
  }

  reduce<Arguments>(reduction: Reduction<Arguments>, values: Arguments, { begin, end }: Range): Float64Array {
    this.#recordings.forbid('reduce');
    if (end <= begin) return new Float64Array(reduction.width).fill(operations[reduction.operation].identity);
    const place = this.#prepare(reduction, values);
    return this.#call((session) => session.reduce(place, begin, end, this.#arguments));
  }

  synchronise(): void {
    this.#call((session) => session.synchronise());
  }

  repeat(key: readonly unknown[], work: () => void): void {
    if (this.#synchronous) work();
    else this.#recordings.repeat(key, work);
  }

  between(action: () => void): void {
    this.#recordings.between(action);
  }

  /** A card that has failed fails again here, and the first failure is the one to report. */
  close(): void {
    try {
      this.#session.close();
    } catch {
      // Every result that was used has been waited for, and checked then.
    }
  }

  /**
   * A card of an architecture that was not built for opens well, and fails only at its first kernel. A driver may also
   * fail only at a recording, so the kernel is launched, then recorded, then replayed.
   */
  #tryKernels(): void {
    const [field, packed] = [this.allocate(1, 2), this.#batch];
    const values = { packed, cargo: { field, vector: undefined, width: 2 }, firstRow: 0 };
    ['launched', 'recorded', 'replayed'].forEach((how, turn) => {
      const row = [turn + 1, -1];
      this.upload(packed, row);
      this.repeat([field], () => this.launch(unpackRows, values, upTo(1)));
      if (this.download(field).join() !== row.join()) throw new Error(`a ${how} trial kernel gave a wrong result`);
    });
  }

  #allocate(bytes: number): number {
    this.#recordings.forbid('allocate');
    const address = this.#call((session) => session.allocate(bytes));
    this.bytesUsed += bytes;
    if (address !== 0) return address;
    throw new InputError({
      where: 'device',
      message: `too little memory: this case needs more than the ${describeBytes(this.byteLimit)} that ${this.description} had free`,
      remedy: 'Use more GPUs with -n, or use -d cpu.',
    });
  }

  /** A field of one column is plain already, and crosses as it is. */
  #inBatches(
    field: Field,
    range: Range,
    values: Float64Array,
    move: (address: number, bytes: Uint8Array, batch?: { values: PackRows; rows: Range }) => void,
  ): void {
    this.#recordings.forbid('transfer');
    checkRange(field, range);
    const { width } = field;
    const part = (begin: number, end: number): Uint8Array =>
      bytesIn(values.subarray((begin - range.begin) * width, (end - range.begin) * width));
    if (width === 1) return move(field.address + 8 * range.begin, part(range.begin, range.end));
    const [packed, cargo, most] = [this.#batch, { field, vector: undefined, width }, Math.floor(batchNumbers / width)];
    for (let firstRow = range.begin; firstRow < range.end; firstRow += most) {
      const count = Math.min(most, range.end - firstRow);
      const batch = { values: { rows: undefined, packed, cargo, firstRow }, rows: upTo(count) };
      move(packed.address, part(firstRow, firstRow + count), batch);
    }
  }

  #prepare<Arguments>({ name, size, write }: Declaration<Arguments>, values: Arguments): number {
    // Padding too must be the same each time, for transcripts.
    this.#arguments.fill(0, 0, size);
    write(this.#view, 0, values);
    return this.#kernels.get(name)!;
  }

  #argumentText({ size }: { readonly size: number }): string {
    return Buffer.from(this.#arguments.buffer, 0, size).toString('latin1');
  }

  #call<Result>(action: (session: Session) => Result): Result {
    try {
      return action(this.#session);
    } catch (error) {
      const advice = this.#synchronous ? '' : '\n    With ZCFD_DISPATCH_SYNC=1, the failure names its kernel.';
      throw new SystemError(`${this.description} failed: ${messageOf(error)}${advice}`);
    }
  }
}

function describeCard(backend: Backend, { name, architecture, bytes }: Card): string {
  const facts = `${architecture}, ${describeBytes(bytes)}`;
  return isStandIn(backend)
    ? 'emulated GPU (a test on the CPU, not a GPU result)'
    : `GPU (${runtimeNames[backend]}), ${name}, ${facts}`;
}
