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

/** The rows from `begin` up to, and without, `end`. */
export interface Range {
  readonly begin: number;
  readonly end: number;
}

export function upTo(end: number): Range {
  return { begin: 0, end };
}

export interface Member {
  readonly name: string;
  readonly offset: number;
  readonly kind: 'double' | 'int' | 'choice' | 'numbers' | 'indices' | 'field' | 'columns' | 'struct';
  readonly width?: number;
  readonly values?: readonly string[];
  readonly members?: readonly Member[];
}

/** A C++ argument struct, as the build generates it. */
export interface Declaration<Arguments> {
  readonly name: string;
  readonly size: number;
  readonly members: readonly Member[];
  /** Never present: it only carries the type. */
  readonly arguments?: Arguments;
}

export interface Kernel<Arguments> extends Declaration<Arguments> {
  readonly shape: 'lanes' | 'rows';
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

export interface Device {
  /** For the log. */
  readonly description: string;
  /** How many rows run side by side. Slot lists are laid out for it. */
  readonly tileRows: number;
  /** Filled with zeros, and kept until the device closes: allocate at set-up, not in the time step. */
  allocate<Width extends number>(rows: number, width: Width): Field<Width>;
  uploadIndices(values: Int32Array | Uint32Array): Indices;
  /** On the host, a row's numbers stand together. */
  upload(field: Field, values: ArrayLike<number>, firstRow?: number): void;
  download(field: Field, range?: Range): Float64Array;
  /** Queues a kernel. Its work is done by the time anything is downloaded or reduced. */
  launch<Arguments>(kernel: Kernel<Arguments>, values: NoInfer<Arguments>, range: Range): void;
  /** The order of joining depends on the range alone. */
  reduce<Arguments>(reduction: Reduction<Arguments>, values: NoInfer<Arguments>, range: Range): Float64Array;
  close(): void;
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
