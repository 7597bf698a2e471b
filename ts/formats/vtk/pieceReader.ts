/** Reads the points, cells and arrays of one piece of a .vtp or .vtu file, in the piece's own numbering. */
import type { NamedValues } from '../../mesh/surface.js';
import { attribute, children, type Element, type Refusal, refusalAt } from '../xmlElements.js';
import type { ArrayReader } from './arrayReader.js';
import { cellType } from './cellFaces.js';
import { countIn } from './document.js';

export type CellVisitor = (cell: number, type: number, points: Float64Array) => void;

/** In the order of the cell data, which is not that of the file's elements. */
const polyDataLists = [
  { tag: 'Verts', type: cellType.vertices },
  { tag: 'Lines', type: cellType.lines },
  { tag: 'Polys', type: cellType.polygon },
  { tag: 'Strips', type: cellType.strip },
];

export class PieceReader {
  readonly pointCount: number;
  readonly cellCount: number;
  readonly refuse: Refusal;
  readonly #lists: { tag: string; count: number; type?: number }[];

  /** `label` names the piece among several. */
  constructor(
    private readonly piece: Element,
    isPolyData: boolean,
    private readonly arrays: ArrayReader,
    private readonly file: string,
    private readonly label?: string,
  ) {
    this.refuse = refusalAt(file, label);
    this.pointCount = countIn(piece, 'NumberOfPoints', this.refuse);
    this.#lists = (isPolyData ? polyDataLists : [{ tag: 'Cells' }]).map((list) => ({
      ...list,
      count: countIn(piece, `NumberOf${list.tag}`, this.refuse, 0),
    }));
    this.cellCount = this.#lists.reduce((sum, { count }) => sum + count, 0);
  }

  points(): Float64Array {
    const refuse = this.#refusalIn('Points');
    const [array] = this.#arraysIn('Points');
    if (!array && this.pointCount === 0) return new Float64Array(0);
    if (!array) throw refuse('the array is missing');
    const points = this.arrays.read(array, 3 * this.pointCount, refuse);
    const bad = points.findIndex((coordinate) => !Number.isFinite(coordinate));
    if (bad >= 0) throw refuse(`point ${Math.floor(bad / 3)} has the coordinate ${points[bad]}`);
    return points;
  }

  forEachCell(visit: CellVisitor): void {
    let first = 0;
    for (const { tag, count, type } of this.#lists) {
      this.#visitList(tag, first, count, type, visit);
      first += count;
    }
  }

  /** The arrays of numbers that have a name. */
  namedArrays(tag: 'PointData' | 'CellData'): Map<string, NamedValues> {
    const rows = tag === 'PointData' ? this.pointCount : this.cellCount;
    const found = new Map<string, NamedValues>();
    for (const array of this.#arraysIn(tag)) {
      const name = attribute(array, 'Name');
      if (!name || attribute(array, 'type') === 'String') continue;
      const refuse = this.#refusalIn(`${tag} '${name}'`);
      if (found.has(name)) throw refuse('two arrays have this name', 'Rename one, or save a single time step.');
      const components = countIn(array, 'NumberOfComponents', refuse, 1);
      if (components === 0) throw refuse('NumberOfComponents is 0');
      found.set(name, { components, values: this.arrays.read(array, rows * components, refuse) });
    }
    return found;
  }

  #visitList(tag: string, first: number, count: number, type: number | undefined, visit: CellVisitor): void {
    const read = (name: string, length: number): Float64Array => {
      const refuse = this.#refusalIn(`${tag} '${name}'`);
      const array = this.#arraysIn(tag).find((candidate) => attribute(candidate, 'Name') === name);
      if (!array && length > 0) throw refuse('the array is missing');
      return array ? this.arrays.read(array, length, refuse) : new Float64Array(0);
    };
    const refuse = this.#refusalIn(tag);
    const ends = read('offsets', count);
    const fall = ends.findIndex((end, cell) => !Number.isInteger(end) || end < (ends[cell - 1] ?? 0));
    if (fall >= 0) throw refuse(`the offset of cell ${fall} is ${ends[fall]}, which cannot follow those before it`);
    const points = read('connectivity', ends.at(-1) ?? 0);
    const stray = points.find((point) => !Number.isInteger(point) || point < 0 || point >= this.pointCount);
    if (stray !== undefined) throw refuse(`a cell names point ${stray}, but there are ${this.pointCount} points`);
    const types = type === undefined ? read('types', count) : undefined;
    ends.forEach((end, cell) => visit(first + cell, type ?? types![cell], points.subarray(ends[cell - 1] ?? 0, end)));
  }

  #arraysIn(tag: string): Element[] {
    return children(this.piece, tag).flatMap((section) => children(section, 'DataArray'));
  }

  #refusalIn(part: string): Refusal {
    return refusalAt(this.file, this.label ? `${this.label}, ${part}` : part);
  }
}
