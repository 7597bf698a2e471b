/** The numeric variables of a netCDF file, classic or in HDF5. They are streamed, since a grid's may take gigabytes. */
import type { InputError } from '../support/errors.js';
import { beginningOf, type Bytes, faultAt } from './bytes.js';
import { type Hdf5Group, isHdf5, loadHdf5, readHdf5 } from './hdf5.js';
import { type BinaryType, bytesOf } from './numberTypes.js';
import { Scanner } from './scanner.js';
import type { Input } from './unpacked.js';

export interface Netcdf {
  /** Undefined if there is no such variable. */
  values(name: string): Float64Array | undefined;
  /** Of the file as a whole. */
  textAttribute(name: string): string | undefined;
  fault(variable: string, message: string, remedy?: string): InputError;
}

/** By their codes, from 1. The second is text. */
const types: readonly BinaryType[] = [
  'int8',
  'uint8',
  'int16',
  'int32',
  'float32',
  'float64',
  'uint8',
  'uint16',
  'uint32',
  'int64',
  'uint64',
];

export const isClassicNetcdf = (beginning: string): boolean =>
  ['CDF\x01', 'CDF\x02', 'CDF\x05'].includes(beginning.slice(0, 4));

export async function withNetcdf<Result>(input: Input, use: (file: Netcdf) => Result): Promise<Result> {
  const beginning = beginningOf(input);
  if (isClassicNetcdf(beginning)) return use(readClassic(input, beginning.charCodeAt(3)));
  if (!isHdf5(beginning)) throw faultAt(input, 0, 'this is not a netCDF file', 'Check that it is the file you meant.');
  await loadHdf5();
  return readHdf5(input.path, (root) => use(inHdf5(root)), input.file);
}

function inHdf5(root: Hdf5Group): Netcdf {
  return {
    values: (name) => (root.has(name) ? root.dataset(name).readFloat64() : undefined),
    textAttribute: (name) => (root.hasAttribute(name) ? root.string(name) : undefined),
    fault: (name, message, remedy) => (root.has(name) ? root.dataset(name) : root).fault(message, remedy),
  };
}

function readClassic(bytes: Bytes, version: number): Netcdf {
  const header = new Scanner(bytes, { isBinary: true }, 4);
  const word = (what: string): number => header.binary('uint32', false, what);
  const size = (what: string): number => header.binary(version === 5 ? 'uint64' : 'uint32', false, what);
  const list = <Item>(what: string, read: () => Item): Item[] =>
    Array.from({ length: header.room(size(`the number of ${what}`), 4, what) }, read);
  const padded = (length: number): string => {
    const all = Buffer.alloc(header.room(4 * Math.ceil(length / 4), 1, 'bytes')).map(() =>
      header.binary('uint8', false, 'a name or a value'),
    );
    return Buffer.from(all).toString('utf8', 0, length).replace(/\0+$/, '');
  };
  const name = (): string => padded(size("a name's length"));
  const type = (): BinaryType => {
    const code = word('a type');
    if (!types[code - 1]) throw header.fault(`the type ${code} is unknown`);
    return types[code - 1];
  };
  const tagged = <Item>(what: string, read: () => Item): Item[] => (word(`the tag of the ${what}`), list(what, read));
  const attributes = (): Map<string, string> =>
    new Map(tagged('attributes', () => [name(), padded(bytesOf[type()] * size("an attribute's length"))]));

  size('the number of records');
  const lengths = tagged('dimensions', () => (name(), size("a dimension's length")));
  const global = attributes();
  const variables = new Map(
    tagged('variables', () => {
      const [key, shape] = [name(), list('dimensions', () => lengths[size('a dimension')])];
      attributes();
      const own = { count: shape.reduce((count, length) => count * length, 1), type: type() };
      size("a variable's size");
      return [key, { ...own, start: header.binary(version === 1 ? 'uint32' : 'uint64', false, "a variable's offset") }];
    }),
  );
  return {
    values(key) {
      const variable = variables.get(key);
      if (!variable) return undefined;
      const scanner = new Scanner(bytes, { isBinary: true }, variable.start);
      const values = new Float64Array(scanner.room(variable.count, bytesOf[variable.type], `values of ${key}`));
      for (let k = 0; k < values.length; k++) values[k] = scanner.binary(variable.type, false, 'a value');
      return values;
    },
    textAttribute: (key) => global.get(key),
    fault: (key, message, remedy) =>
      faultAt(bytes, variables.get(key)?.start ?? 0, `${variables.has(key) ? `${key}: ` : ''}${message}`, remedy),
  };
}
