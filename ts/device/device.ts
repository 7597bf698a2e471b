/** Where kernels run. Nothing above this folder knows which device it has, or reads its memory except by `download`. */

/** Rows of `width` doubles in device memory, in a layout that only the device knows. */
export interface Field<Width extends number = number> {
  readonly address: number;
  readonly rows: number;
  readonly width: Width;
}

/** Unsigned integers in device memory. */
export interface Indices {
  readonly address: number;
  readonly count: number;
}

/** Single-precision numbers in device memory, in a plain row. */
export interface Singles {
  readonly address: number;
  readonly length: number;
}

export function singlesFrom({ address, length }: Singles, first: number): Singles {
  return { address: address + Float32Array.BYTES_PER_ELEMENT * first, length: length - first };
}

/** The rows from `begin` up to, and without, `end`. */
export interface Range {
  readonly begin: number;
  readonly end: number;
}

export function upTo(end: number): Range {
  return { begin: 0, end };
}

/** An absent array has the address 0. */
export function writeAddress(view: DataView, at: number, array?: { readonly address: number }): void {
  const address = array?.address ?? 0;
  view.setUint32(at, address >>> 0, true);
  view.setUint32(at + 4, Math.floor(address / 2 ** 32), true);
}

/** A C++ argument struct, as the build generates it. */
export interface Declaration<Arguments> {
  readonly name: string;
  readonly size: number;
  /** Lays out the struct's bytes. */
  readonly write: (view: DataView, at: number, values: Arguments) => void;
}

export interface Kernel<Arguments> extends Declaration<Arguments> {
  readonly shape: 'lanes' | 'rows' | 'chains';
}

export type Operation = 'sum' | 'minimum' | 'maximum';

export interface Reduction<Arguments> extends Declaration<Arguments> {
  readonly operation: Operation;
  readonly width: number;
}

export const operations: Record<Operation, { identity: number; join: (a: number, b: number) => number }> = {
  sum: { identity: 0, join: (a, b) => a + b },
  minimum: { identity: Infinity, join: Math.min },
  maximum: { identity: -Infinity, join: Math.max },
};

/** A stretch of device memory, for an MPI library that can reach it. */
export interface DeviceBytes {
  readonly address: number;
  readonly byteLength: number;
}

/** What a device with memory of its own has been asked for so far. */
export type DeviceTraffic = Record<'bytesUp' | 'bytesDown' | 'launches' | 'replays' | 'waits', number>;

export interface Device {
  /** For the log. */
  readonly description: string;
  /** How many rows run side by side. Slot lists are laid out for it. */
  readonly tileRows: number;
  /** How many of a matrix's blocks are stored side by side. */
  readonly blockTile: number;
  /** How many long tasks keep it busy. */
  readonly concurrency: number;
  /** How many cells it does best to take through all the passes of a residual at a time. */
  readonly windowRows: number;
  /** How much it can hold, and how much it does. */
  readonly byteLimit: number;
  readonly bytesUsed: number;
  readonly traffic?: DeviceTraffic;
  /** Whether MPI is to be handed its memory. */
  readonly sharesWithMpi: boolean;
  /** Filled with zeros, and kept until the device closes: allocate at set-up, not in the time step. */
  allocate<Width extends number>(rows: number, width: Width): Field<Width>;
  allocateSingles(length: number): Singles;
  uploadIndices(values: Int32Array | Uint32Array): Indices;
  /** On the host, a row's numbers stand together. */
  upload(field: Field, values: ArrayLike<number>, firstRow?: number): void;
  download(field: Field, range?: Range, into?: Float64Array): Float64Array;
  /** Queues a kernel. Its work is done by the time anything is downloaded or reduced. */
  launch<Arguments>(kernel: Kernel<Arguments>, values: NoInfer<Arguments>, range: Range): void;
  /** The order of joining depends on the range alone. */
  reduce<Arguments>(reduction: Reduction<Arguments>, values: NoInfer<Arguments>, range: Range): Float64Array;
  /** Waits for all that is queued. */
  synchronise(): void;
  /**
   * Does `work`, or replays what it did under the same `key`, which must therefore hold all that decides its launches.
   * It may only launch kernels and call `between`, except that it may allocate and upload the first time.
   */
  repeat(key: readonly unknown[], work: () => void): void;
  /** Does `action`, which may transfer and wait, now and at this point of every replay. */
  between(action: () => void): void;
  close(): void;
}

export function checkRange(field: Field, { begin, end }: Range): void {
  if (begin < 0 || end > field.rows || !Number.isInteger(end)) {
    throw new RangeError(`rows ${begin} to ${end} are not in a field of ${field.rows}`);
  }
}

/** Fills a field a batch at a time, so that the host never holds a second copy of it. */
export function uploadRows(
  device: Device,
  field: Field,
  { begin, end }: Range,
  fill: (row: number, batch: Float64Array, offset: number) => void,
): void {
  const batchRows = 4096;
  const batch = new Float64Array(batchRows * field.width);
  for (let first = begin; first < end; first += batchRows) {
    const rows = Math.min(batchRows, end - first);
    for (let row = 0; row < rows; row++) fill(first + row, batch, row * field.width);
    device.upload(field, batch.subarray(0, rows * field.width), first);
  }
}
