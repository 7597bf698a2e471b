/** Typed groups, attributes and datasets. Data moves in slices, because h5wasm's heap never shrinks. */
import type { Dataset, Group } from 'h5wasm/node';
import { InputError } from '../support/errors.js';
import { type ArrayKind, bulk, countShortLived } from '../support/memory.js';
import { ChunkSums, isDamaged, sumsName } from './chunkSums.js';

const typeCodes = { int32: '<i', int64: '<q', float32: '<f', float64: '<d' } as const;
const hdf5Class = { integer: 0, float: 1, string: 3 } as const;
const fletcher32Filter = 3;
const valuesPerChunk = 2 ** 16;
const chunksPerSlice = 4;

export type NumberType = keyof typeof typeCodes;
export type NumberArray = Int32Array | Float32Array | Float64Array;

export interface DatasetOptions {
  /** Keep a Fletcher-32 sum with each chunk, so that reading notices damage. */
  readonly checksum?: boolean;
}

interface OpenFile {
  readonly path: string;
  readonly size: number;
  /** Makes a call into h5wasm, and words its failure. */
  guard<T>(where: string, call: () => T): T;
}

abstract class Hdf5Object<Handle extends Group | Dataset> {
  constructor(
    protected readonly handle: Handle,
    protected readonly file: OpenFile,
  ) {}

  hasAttribute(name: string): boolean {
    return this.call(() => Object.hasOwn(this.handle.attrs, name));
  }

  /** An attribute that holds one number, whatever its shape and width. */
  number(name: string): number {
    const values = this.numbers(name);
    if (values.length !== 1) throw this.fault(`the attribute '${name}' holds ${values.length} numbers, not one`);
    return values[0];
  }

  numbers(name: string): number[] {
    const values = this.attribute(name);
    if (values.every((value) => typeof value === 'number')) return values;
    throw this.fault(`the attribute '${name}' is not a number`);
  }

  string(name: string): string {
    const values = this.attribute(name);
    if (values.length === 1 && typeof values[0] === 'string') return values[0];
    throw this.fault(`the attribute '${name}' is not a string`);
  }

  /** Sets an attribute: a scalar from a number, or one of shape (n,) from a list. */
  setNumber(name: string, value: number | readonly number[], type: NumberType = 'float64'): void {
    const [values, shape] = typeof value === 'number' ? [[value], []] : [value, [value.length]];
    this.call(() => this.handle.create_attribute(name, stored(values, type), shape, typeCodes[type]));
  }

  setString(name: string, value: string): void {
    this.call(() => this.handle.create_attribute(name, value));
  }

  /** An error that names this file and object. */
  fault(message: string, remedy = 'Check that it is the right kind of file, or make it again.'): InputError {
    return new InputError({ file: this.file.path, where: this.handle.path, message, remedy });
  }

  protected call<T>(action: () => T): T {
    return this.file.guard(this.handle.path, action);
  }

  private attribute(name: string): unknown[] {
    if (!this.hasAttribute(name)) throw this.fault(`the attribute '${name}' is missing`);
    return [this.call<unknown>(() => this.handle.get_attribute(name, true))].flat();
  }
}

export class Hdf5Group extends Hdf5Object<Group> {
  keys(): string[] {
    return this.call(() => this.handle.keys());
  }

  has(name: string): boolean {
    return this.call(() => this.handle.get(name)) !== null;
  }

  group(name: string): Hdf5Group {
    return new Hdf5Group(this.member(name, 'Group') as Group, this.file);
  }

  dataset(name: string): Hdf5Dataset {
    return new Hdf5Dataset(this.member(name, 'Dataset') as Dataset, this.file);
  }

  createGroup(name: string): Hdf5Group {
    const group = this.call(() => this.handle.create_group(name));
    return new Hdf5Group(group, this.file);
  }

  /** A chunked dataset, to be filled by `writeRows`. */
  createDataset(name: string, type: NumberType, shape: readonly number[], options: DatasetOptions = {}): Hdf5Dataset {
    const [rowCount, ...rowShape] = shape;
    const empty = { name, data: stored([], type), dtype: typeCodes[type] };
    const dataset = this.call(() => {
      if (product(shape) === 0) return this.handle.create_dataset({ ...empty, shape: [...shape] });
      // h5wasm wants all the data at creation, so the dataset starts with no rows and then grows.
      const created = this.handle.create_dataset({
        ...empty,
        shape: [0, ...rowShape],
        maxshape: [...shape],
        chunks: [Math.min(rowCount, rowsPerChunk(product(rowShape))), ...rowShape],
        ...(options.checksum ? { compression: fletcher32Filter, compression_opts: [] } : {}),
      });
      created.resize([...shape]);
      return created;
    });
    return new Hdf5Dataset(dataset, this.file);
  }

  /** A whole dataset, of the array's own type. */
  writeDataset(
    name: string,
    values: NumberArray,
    shape: readonly number[] = [values.length],
    options: DatasetOptions = {},
  ): Hdf5Dataset {
    if (product(shape) !== values.length) throw new RangeError(`${name}: the values do not fill the shape`);
    const type = values instanceof Int32Array ? 'int32' : values instanceof Float32Array ? 'float32' : 'float64';
    const dataset = this.createDataset(name, type, shape, options);
    dataset.writeRows(0, values);
    return dataset;
  }

  writeStrings(name: string, values: readonly string[]): void {
    this.call(() => this.handle.create_dataset({ name, data: [...values], shape: [values.length], dtype: 'S' }));
  }

  private member(name: string, kind: 'Group' | 'Dataset'): unknown {
    const member = this.call(() => this.handle.get(name));
    if (member && 'type' in member && String(member.type) === kind) return member;
    throw this.fault(`the ${kind.toLowerCase()} '${name}' is missing`);
  }
}

/** A row is one index of the first dimension. Values come and go as flat arrays, row after row. */
export class Hdf5Dataset extends Hdf5Object<Dataset> {
  readonly shape: readonly number[] = this.call(() => this.handle.shape) ?? [0];
  readonly rowCount = this.shape[0] ?? 1;
  readonly rowLength = product(this.shape.slice(1));
  readonly length = this.rowCount * this.rowLength;
  #writtenSums?: ChunkSums;

  readFloat64(firstRow = 0, rowCount = this.rowCount - firstRow): Float64Array {
    const values = this.readUnchecked(firstRow, rowCount);
    if (values.length > 0 && this.hasAttribute(sumsName)) this.checkSums(firstRow, values);
    return values;
  }

  /** Reads numbers of any type, and refuses those that are not whole or do not fit. */
  readInt32(firstRow = 0, rowCount = this.rowCount - firstRow): Int32Array {
    const values = this.allocate(Int32Array, firstRow, rowCount);
    this.forEachSlice(firstRow, rowCount, (slice, offset) => {
      values.set(slice, offset);
      if (slice instanceof Int32Array) return;
      for (let i = 0; i < slice.length; i++) {
        if (values[offset + i] === slice[i]) continue;
        const row = firstRow + Math.floor((offset + i) / this.rowLength);
        throw this.fault(`row ${row} holds ${slice[i]}, which is not a 32-bit integer`);
      }
    });
    return values;
  }

  readStrings(): string[] {
    if (this.handle.metadata.type !== hdf5Class.string) throw this.fault('the dataset does not hold strings');
    return [this.call(() => this.handle.value)].flat() as string[];
  }

  writeRows(firstRow: number, values: NumberArray): void {
    if (values.length === 0) return;
    const { rowLength } = this;
    const { type, size } = this.handle.metadata;
    const storedType = `${type === hdf5Class.integer ? 'int' : 'float'}${8 * size}` as NumberType;
    const rowCount = values.length / rowLength;
    this.checkRows(firstRow, rowCount);
    if (values instanceof Float64Array) this.#writtenSums?.add(firstRow * rowLength, values);
    for (const [from, to] of this.slices(firstRow, rowCount)) {
      const slice = values.subarray((from - firstRow) * rowLength, (to - firstRow) * rowLength);
      this.call(() => this.handle.write_slice([[from, to]], stored(slice, storedType)));
    }
  }

  /** Records the `ChunkSums` of the doubles that `write` gives to `writeRows`. */
  withSums(write: () => void): void {
    this.#writtenSums = new ChunkSums(this.chunkRows * this.rowLength);
    write();
    if (this.length > 0) this.setNumber(sumsName, this.#writtenSums.values);
  }

  private get chunkRows(): number {
    return this.handle.metadata.chunks?.[0] ?? this.rowCount;
  }

  private checkSums(firstRow: number, values: Float64Array): void {
    const [stored, { chunkRows, rowLength }] = [this.numbers(sumsName), this];
    const endRow = firstRow + values.length / rowLength;
    for (let chunk = Math.floor(firstRow / chunkRows); chunk * chunkRows < endRow; chunk++) {
      const [from, to] = [chunk * chunkRows, Math.min((chunk + 1) * chunkRows, this.rowCount)];
      const whole =
        from >= firstRow && to <= endRow
          ? values.subarray((from - firstRow) * rowLength, (to - firstRow) * rowLength)
          : this.readUnchecked(from, to - from);
      if (isDamaged(whole, stored[chunk]))
        throw this.fault(
          `the file is damaged in the rows from ${from}`,
          `Copy or make the file again. If you edited it, delete this array's '${sumsName}'.`,
        );
    }
  }

  private readUnchecked(firstRow: number, rowCount: number): Float64Array {
    const values = this.allocate(Float64Array, firstRow, rowCount);
    this.forEachSlice(firstRow, rowCount, (slice, offset) => values.set(slice, offset));
    return values;
  }

  private allocate<T>(Kind: ArrayKind<T>, firstRow: number, rowCount: number): T {
    const { type, size } = this.handle.metadata;
    if (type !== hdf5Class.integer && type !== hdf5Class.float) throw this.fault('the dataset does not hold numbers');
    this.checkRows(firstRow, rowCount);
    // Deflate, the strongest filter that h5wasm reads, packs by about 1,000 at best.
    if (this.length * size > 1100 * this.file.size) {
      throw this.fault(`the dataset claims ${this.length} values, which the file cannot hold`);
    }
    return this.call(() => bulk(Kind, rowCount * this.rowLength));
  }

  private checkRows(firstRow: number, rowCount: number): void {
    if (Number.isInteger(rowCount) && firstRow >= 0 && rowCount >= 0 && firstRow + rowCount <= this.rowCount) return;
    throw this.fault(`${rowCount} rows from row ${firstRow} are needed, but the dataset has ${this.rowCount}`);
  }

  private forEachSlice(first: number, count: number, use: (slice: ArrayLike<number>, offset: number) => void): void {
    if (this.length === 0) return;
    if (this.shape.length === 0) return use([Number(this.call(() => this.handle.value))], 0);
    for (const [from, to] of this.slices(first, count)) {
      const slice = this.call(() => this.handle.slice([[from, to]]));
      const wide = slice instanceof BigInt64Array || slice instanceof BigUint64Array;
      use(wide ? narrowed(slice) : (slice as ArrayLike<number>), (from - first) * this.rowLength);
    }
  }

  /** Row ranges that end on chunk boundaries, so that no chunk is filtered twice. */
  private *slices(firstRow: number, rowCount: number): Generator<[number, number]> {
    const chunkRows = this.handle.metadata.chunks?.[0] ?? 1;
    const step = chunkRows * Math.ceil((chunksPerSlice * rowsPerChunk(this.rowLength)) / chunkRows);
    for (let from = firstRow, end = firstRow + rowCount; from < end;) {
      const to = Math.min(end, from - (from % step) + step);
      yield [from, to];
      countShortLived((to - from) * this.rowLength * Float64Array.BYTES_PER_ELEMENT);
      from = to;
    }
  }
}

function product(sizes: readonly number[]): number {
  return sizes.reduce((total, size) => total * size, 1);
}

function rowsPerChunk(rowLength: number): number {
  return Math.ceil(valuesPerChunk / rowLength);
}

/** A copy in a buffer of its own: h5wasm takes an array's whole buffer, whatever part the array views. */
function stored(values: ArrayLike<number>, type: NumberType): NumberArray | BigInt64Array {
  if (type === 'int64') return BigInt64Array.from(Array.from(values, BigInt));
  return new { int32: Int32Array, float32: Float32Array, float64: Float64Array }[type](values);
}

/** Goes by 32-bit halves, to make no BigInt for each value. */
function narrowed(wide: BigInt64Array | BigUint64Array): Float64Array {
  const halves = new Int32Array(wide.buffer, wide.byteOffset, 2 * wide.length);
  const signed = wide instanceof BigInt64Array;
  const values = new Float64Array(wide.length);
  for (let i = 0; i < values.length; i++) {
    const high = signed ? halves[2 * i + 1] : halves[2 * i + 1] >>> 0;
    values[i] = high * 2 ** 32 + (halves[2 * i] >>> 0);
  }
  return values;
}
