/** Reads a legacy `.vtk` file as a surface: text or binary, POLYDATA or UNSTRUCTURED_GRID, up to version 5.1. */
import type { NamedValues, Surface } from '../../mesh/surface.js';
import { pickRows } from '../../support/arrays.js';
import type { Bytes } from '../bytes.js';
import { unescapeName } from '../fileWriter.js';
import { placeOf } from '../numbers.js';
import { type BinaryType, bytesOf } from '../numberTypes.js';
import { printable, Scanner } from '../scanner.js';
import { CellFaces, cellType } from './cellFaces.js';

const types: Readonly<Record<string, BinaryType | undefined>> = {
  char: 'int8',
  signed_char: 'int8',
  unsigned_char: 'uint8',
  short: 'int16',
  unsigned_short: 'uint16',
  int: 'int32',
  vtkidtype: 'int32',
  vtktypeint32: 'int32',
  unsigned_int: 'uint32',
  long: 'int64',
  vtktypeint64: 'int64',
  unsigned_long: 'uint64',
  vtktypeuint64: 'uint64',
  float: 'float32',
  double: 'float64',
};
/** In the order of the cell data, with the type of their cells. */
const cellLists: Readonly<Record<string, number | undefined>> = {
  VERTICES: cellType.vertices,
  LINES: cellType.lines,
  POLYGONS: cellType.polygon,
  TRIANGLE_STRIPS: cellType.strip,
  CELLS: undefined,
};
const componentsOf: Readonly<Record<string, number | undefined>> = {
  VECTORS: 3,
  NORMALS: 3,
  TENSORS: 9,
  TENSORS6: 6,
  GLOBAL_IDS: 1,
  PEDIGREE_IDS: 1,
  EDGE_FLAGS: 1,
};

export function readLegacyVtk(bytes: Bytes): Surface {
  return new LegacyReader(new Scanner(bytes)).read();
}

class LegacyReader {
  #isBinary = false;
  #hasOffsets = false;
  #points?: Float64Array;
  #cellTypes?: Float64Array;
  /** `nodes` has each cell's from `starts` up to `ends`. */
  readonly #cells = new Map<string, Record<'starts' | 'ends' | 'nodes', Float64Array>>();
  readonly #arrays = { POINT_DATA: new Map<string, NamedValues>(), CELL_DATA: new Map<string, NamedValues>() };
  /** What the arrays that follow belong to. */
  #data?: { readonly arrays: Map<string, NamedValues>; readonly rows: number };

  constructor(private readonly scanner: Scanner) {}

  read(): Surface {
    const { scanner } = this;
    this.#hasOffsets = Number(/(\d+)\.\d+\s*$/.exec(scanner.textUntil())?.[1]) >= 5;
    for (let line = 0; line < 2; line++) scanner.skipLine();
    const [encoding, , kind] = ['ASCII or BINARY', 'DATASET', 'the kind of data set'].map((what) =>
      scanner.word(what).toUpperCase(),
    );
    if (!['ASCII', 'BINARY'].includes(encoding) || !['POLYDATA', 'UNSTRUCTURED_GRID'].includes(kind))
      throw scanner.fault(
        printable(`this is ${encoding} ${kind}, and only POLYDATA and UNSTRUCTURED_GRID are read`),
        'Apply Extract Surface in ParaView, and save the result.',
      );
    this.#isBinary = encoding === 'BINARY';
    while (scanner.hasField()) this.#readSection(scanner.word('a keyword').toUpperCase());
    return this.#finish();
  }

  #readSection(keyword: string): void {
    const { scanner } = this;
    const rows = this.#data?.rows ?? 0;
    const name = (): string => scanner.word("an array's name");
    if (keyword === 'POINTS' && !this.#points) {
      this.#points = this.#values(3 * scanner.count('the number of points'));
      if (!this.#points.every(Number.isFinite)) throw scanner.fault('a point has a coordinate that is not finite');
    } else if (Object.hasOwn(cellLists, keyword)) this.#readCells(keyword);
    else if (keyword === 'CELL_TYPES') this.#cellTypes = this.#values(scanner.count('the number of cells'), 'int');
    else if (keyword === 'POINT_DATA' || keyword === 'CELL_DATA') {
      const [given, wanted] = [
        scanner.count('a number of rows'),
        keyword === 'POINT_DATA' ? (this.#points?.length ?? 0) / 3 : this.#cellCount,
      ];
      if (given !== wanted) throw scanner.fault(`${keyword} has ${given} rows, where ${wanted} are needed`);
      this.#data = { arrays: this.#arrays[keyword], rows: given };
    } else if (keyword === 'METADATA') this.#skipMetadata();
    else if (keyword === 'FIELD') {
      name();
      for (let left = scanner.count('the number of arrays'); left > 0; left--) {
        if (scanner.match(/^METADATA\b/)) this.#skipMetadata();
        const given = name();
        if (given === 'NULL_ARRAY') continue;
        const components = scanner.count('the number of components');
        this.#keep(given, components, this.#values(components * scanner.count('the number of rows')));
      }
    } else if (keyword === 'SCALARS') {
      const [given, type, components] = [name(), scanner.word('a type'), Number(scanner.rest() || 1)];
      if (!scanner.match(/^LOOKUP_TABLE[ \t]+\S+/i))
        throw scanner.fault('LOOKUP_TABLE should follow SCALARS', "Add the line 'LOOKUP_TABLE default'.");
      this.#keep(given, components, this.#values(components * rows, type));
    } else if (keyword === 'TEXTURE_COORDINATES' || keyword === 'COLOR_SCALARS' || keyword === 'LOOKUP_TABLE') {
      const [given, count] = [name(), scanner.count('a number of values')];
      if (keyword === 'TEXTURE_COORDINATES') return this.#keep(given, count, this.#values(count * rows));
      const colours = this.#values(count * (keyword === 'LOOKUP_TABLE' ? 4 : rows), 'unsigned_char');
      if (keyword === 'COLOR_SCALARS')
        this.#keep(given, count, this.#isBinary ? colours : colours.map((share) => Math.round(255 * share)));
    } else {
      const components = componentsOf[keyword];
      if (!components)
        throw scanner.fault(
          `'${printable(keyword.slice(0, 40))}' is no keyword of VTK`,
          'The count before it may be too small.',
        );
      this.#keep(name(), components, this.#values(components * rows));
    }
  }

  get #cellCount(): number {
    return [...this.#cells.values()].reduce((sum, { ends }) => sum + ends.length, 0);
  }

  #keep(name: string, components: number, values: Float64Array): void {
    if (components > 0 && values.length === components * (this.#data?.rows ?? NaN))
      this.#data?.arrays.set(unescapeName(name), { components, values });
  }

  #readCells(keyword: string): void {
    const { scanner } = this;
    const [count, size] = [scanner.count('the number of cells'), scanner.count('the length of their list')];
    const part = (name: string, length: number): Float64Array => {
      if (!scanner.match(new RegExp(`^${name}`, 'i'))) throw scanner.fault(`${name} is missing`);
      return this.#values(length);
    };
    const offsets = this.#hasOffsets ? part('OFFSETS', count) : undefined;
    const nodes = offsets ? part('CONNECTIVITY', size) : this.#values(size, 'int');
    const starts = offsets?.subarray(0, -1) ?? new Float64Array(Math.min(count, size + 1));
    const ends = offsets?.subarray(1) ?? starts.slice();
    for (let cell = 0, at = 0; cell < starts.length; at = ends[cell++]) {
      if (!offsets) ends[cell] = (starts[cell] = at + 1) + nodes[at];
      if (!(Number.isInteger(ends[cell]) && starts[cell] >= 0 && starts[cell] <= ends[cell] && ends[cell] <= size))
        throw scanner.fault(`cell ${cell} of ${keyword} runs past their list`);
      for (let k = starts[cell]; k < ends[cell]; k++)
        placeOf(scanner, nodes[k], 0, (this.#points?.length ?? 0) / 3, 'point');
    }
    if ((ends.at(-1) ?? 0) !== size) throw scanner.fault(`the cells of ${keyword} do not fill their list`);
    this.#cells.set(keyword, { starts, ends, nodes });
  }

  /** Text and bits are passed over, and give no values. */
  #values(count: number, spelt = this.scanner.word('a type')): Float64Array {
    const { scanner } = this;
    const name = spelt.toLowerCase();
    if (this.#isBinary || name.endsWith('string')) scanner.skipLine();
    if (name.endsWith('string')) return this.#skipStrings(scanner.room(count, 1, 'strings'));
    const type = name === 'bit' ? 'uint8' : Object.hasOwn(types, name) && types[name];
    if (!type || !Number.isInteger(count))
      throw scanner.fault(`${count} values of the type '${printable(spelt.slice(0, 40))}' cannot be read`);
    const values = new Float64Array(
      scanner.room(
        name === 'bit' && this.#isBinary ? Math.ceil(count / 8) : count,
        this.#isBinary ? bytesOf[type] : 2,
        'values',
      ),
    );
    for (let k = 0; k < values.length; k++)
      values[k] = this.#isBinary ? scanner.binary(type, false, 'a value') : scanner.anyNumber('a value');
    return name === 'bit' ? new Float64Array() : values;
  }

  /** In binary, the top two bits of each one's length say how long that is. */
  #skipStrings(count: number): Float64Array {
    const { scanner } = this;
    const byte = (): number => scanner.binary('uint8', false, 'a string');
    for (let left = count; left > 0; left--) {
      if (!this.#isBinary) {
        scanner.skipLine();
        continue;
      }
      const first = byte();
      let length = first & 63;
      for (let more = 2 ** (3 - (first >> 6)) - 1; more > 0; more--) length = 256 * length + byte();
      for (; length > 0; length--) byte();
    }
    return new Float64Array();
  }

  /** It ends at a blank line. */
  #skipMetadata(): void {
    do this.scanner.skipLine();
    while (this.scanner.textUntil().trim() !== '');
  }

  #finish(): Surface {
    const { scanner } = this;
    const [points, faces, cellCount] = [this.#points, new CellFaces(), this.#cellCount];
    if (!points) throw scanner.fault('the file ends without POINTS');
    if ((this.#cells.get('CELLS')?.ends.length ?? 0) !== (this.#cellTypes?.length ?? 0))
      throw scanner.fault('the file ends without a type for each of its CELLS');
    let cell = 0;
    for (const [keyword, type] of Object.entries(cellLists)) {
      const { starts = [], ends, nodes } = this.#cells.get(keyword) ?? {};
      starts.forEach((start, k) =>
        faces.add(cell++, type ?? this.#cellTypes![k], nodes!.subarray(start, ends![k]), (message, remedy) =>
          scanner.fault(message, remedy),
        ),
      );
    }
    const faceArrays = [...this.#arrays.CELL_DATA].map(
      ([name, { components, values }]) =>
        [name, { components, values: pickRows(values, faces.cells.finish(), components) }] as const,
    );
    return {
      points,
      faceStart: faces.start.finish(),
      faceNodes: faces.nodes.finish(),
      pointArrays: this.#arrays.POINT_DATA,
      faceArrays: new Map(faceArrays),
      cellCount,
      otherCells: faces.otherCells(),
    };
  }
}
