/** The bracketed sections of a Fluent mesh or case, as they stand in the file. Its numbers count from 1. */
import { ElementCollector } from '../../mesh/elementMesh.js';
import { GrowingArray } from '../../support/growingArray.js';
import type { Bytes } from '../bytes.js';
import { binaryNumbers, HighestNumber, type Numbers, readPoints, textNumbers } from '../numbers.js';
import { Scanner } from '../scanner.js';

export interface Run {
  readonly zone: number;
  readonly first: number;
  readonly last: number;
  readonly type: number;
}

const [open, close, quote, backslash] = [...'()"\\'].map((mark) => mark.charCodeAt(0));
const index = { dimensions: 2, nodes: 10, cells: 12, faces: 13, periodic: 18, cellTree: 58, faceTree: 59 };
const [comments, zoneEntries] = [
  [0, 1],
  [39, 45],
];
/** Faces of a higher code are the intersections of an interface, and belong to no cell. */
const lastOwnCode = 1000;

export class Sections {
  readonly scanner: Scanner;
  dimensions?: 2 | 3;
  /** What the headers of zone 0 announce. */
  readonly totals: Partial<Record<'nodes' | 'cells' | 'faces', number>> = {};
  readonly nodeRuns: (Run & { readonly points: Float64Array })[] = [];
  readonly cellRuns: Run[] = [];
  /** `at` is the place of the first in `faces`, unless they were left out. */
  readonly faceRuns: (Run & { readonly at?: number })[] = [];
  faces = new ElementCollector();
  /** Two for each face, with 0 for none. */
  sides = new GrowingArray(Int32Array);
  readonly highest: Record<'node' | 'cell' | 'face', HighestNumber>;
  readonly zones = new Map<number, { readonly type: string; readonly name: string }>();
  /** The periodic zone of each shadow. */
  readonly shadows = new Map<number, number>();
  /** Pairs of a parent and a child, in a refined mesh. */
  readonly trees = { cell: new GrowingArray(Int32Array), face: new GrowingArray(Int32Array) };

  constructor(bytes: Bytes) {
    const scanner = (this.scanner = new Scanner(bytes, { punctuation: '()"' }));
    this.highest = {
      node: new HighestNumber(scanner),
      cell: new HighestNumber(scanner),
      face: new HighestNumber(scanner),
    };
    while (scanner.hasField()) {
      scanner.expect('(', 'the bracket that opens a Fluent section');
      const given = scanner.count("a section's index");
      const [kind, width] = given < 2000 ? [given, 0] : [given % 1000, Math.floor(given / 1000)];
      this.#read(kind, width);
      if (width === 0) this.#skipBrackets(!comments.includes(kind));
      else for (const text of ['End of Binary Section', ')']) scanner.skipPast(text);
    }
  }

  /** `width` is 0 for text, 2 for single precision and 3 for double. */
  #read(kind: number, width: number): void {
    const { scanner } = this;
    if (width === 0 && zoneEntries.includes(kind)) this.#readZone();
    else if (width === 0 && kind === index.dimensions) this.#setDimensions(scanner.count('the number of dimensions'));
    else if (kind !== index.dimensions && Object.values(index).includes(kind)) {
      if (width > 3)
        throw scanner.fault(`section ${1000 * width + kind} is of an unknown variant`, 'Write the mesh as text.');
      const header = this.#readHeader();
      const body = (): Numbers => {
        scanner.expect('(', 'the bracket that opens the data');
        return width === 0
          ? textNumbers(scanner, 16)
          : binaryNumbers(scanner, { littleEndian: true, real: width === 2 ? 'float32' : 'float64' });
      };
      if (this.#readBody(kind, header, body) && width === 0) scanner.expect(')', 'the bracket that closes the data');
    }
  }

  #readHeader(): number[] {
    const { scanner } = this;
    const header = [];
    for (scanner.expect('(', "the bracket that opens a section's header"); !scanner.takes(')');)
      header.push(scanner.count('a hexadecimal number', 16));
    return header;
  }

  /** Says whether it has read the body. */
  #readBody(kind: number, header: readonly number[], body: () => Numbers): boolean {
    const { scanner } = this;
    if (header.length < 3) throw scanner.fault(`this header has only ${header.length} numbers`);
    if (kind === index.periodic) this.shadows.set(header[3], header[2]);
    else if (kind === index.cellTree || kind === index.faceTree)
      return this.#readTree(kind === index.cellTree ? 'cell' : 'face', header[0], header[1], body());
    else {
      const [zone, first, last, type = 1, detail] = header;
      const [run, count] = [{ zone, first, last, type }, last - first + 1];
      const things = kind === index.nodes ? 'nodes' : kind === index.cells ? 'cells' : 'faces';
      if (zone === 0 && (things === 'cells' || scanner.peek() !== open || /^\(\s*\)\s*\)/.test(scanner.ahead(16))))
        this.totals[things] = last;
      else if (first < 1 || count < 0 || last > scanner.bytes.size)
        throw scanner.fault(`the file cannot hold the ${things} ${first} to ${last}`);
      else if (things === 'cells') this.cellRuns.push(run);
      else if (count === 0) return false;
      else if (things === 'faces') return this.#readFaces(run, detail ?? 0, body);
      else {
        const coordinates = detail ?? this.dimensions;
        if (coordinates !== 2 && coordinates !== 3)
          throw scanner.fault('nothing says whether these nodes are 2D or 3D');
        this.dimensions ??= coordinates;
        this.nodeRuns.push({ ...run, points: readPoints(body(), count, coordinates) });
        return true;
      }
    }
    return false;
  }

  #readFaces(run: Run, shape: number, body: () => Numbers): boolean {
    const { scanner, highest } = this;
    if (run.type > lastOwnCode) {
      this.faceRuns.push(run);
      return false;
    }
    if (shape === 1 || shape > 5) throw scanner.fault(`faces cannot have the type ${shape}`);
    if (this.faces.count === 0) {
      const expected = Math.min(this.totals.faces ?? 0, scanner.bytes.size / 8) + 16;
      [this.faces, this.sides] = [new ElementCollector(expected), new GrowingArray(Int32Array, 2 * expected)];
    }
    const [{ faces, sides }, { integer, integerBytes }] = [this, body()];
    this.faceRuns.push({ ...run, at: faces.count });
    const read = (what: string, least: number): number => {
      const value = integer(what);
      if (value < least) throw scanner.fault(`${value} stands where ${what} should be`);
      return value;
    };
    for (let left = scanner.room(run.last - run.first + 1, 4 * integerBytes, 'faces'); left > 0; left--) {
      const size = shape % 5 === 0 ? read("a face's number of nodes", 2) : shape;
      for (let corner = 0; corner < size; corner++) faces.nodes.push(highest.node.note(read('a node number', 1)) - 1);
      faces.close();
      for (let side = 0; side < 2; side++) sides.push(highest.cell.note(read('a cell number', 0)));
    }
    return true;
  }

  #readTree(thing: 'cell' | 'face', first: number, last: number, { integer }: Numbers): boolean {
    for (let parent = first; parent <= last; parent++) {
      for (let left = integer('a number of children'); left > 0; left--)
        for (const number of [parent, integer(`a ${thing} number`)])
          this.trees[thing].push(this.highest[thing].note(number));
    }
    return true;
  }

  #setDimensions(count: number): void {
    if (count !== 2 && count !== 3) throw this.scanner.fault(`the mesh has ${count} dimensions`);
    this.dimensions = count;
  }

  /** Its id is decimal. The name may hold spaces and brackets, and a domain's number may follow it. */
  #readZone(): void {
    const { scanner } = this;
    scanner.expect('(', "the bracket that opens a zone's header");
    const [id, type] = [scanner.count("a zone's id"), scanner.word("a zone's type")];
    let depth = 1;
    scanner.peek();
    const rest = scanner.textUntil((byte) => (depth += Number(byte === open) - Number(byte === close)) === 0);
    scanner.expect(')', "the bracket that closes a zone's header");
    const name = rest
      .trim()
      .replace(/\s+\d+$/, '')
      .replace(/^"(.*)"$/, '$1');
    this.zones.set(id, { type: type.toLowerCase(), name });
  }

  /** A backslash in a comment may end a Windows path. */
  #skipBrackets(hasEscapes: boolean): void {
    const { scanner } = this;
    const { place } = scanner;
    for (let depth = 1, quoted = false; depth > 0;) {
      const byte = scanner.byte();
      if (byte < 0) throw scanner.fault('the file ends inside this section', undefined, place);
      if (byte === backslash && hasEscapes) scanner.byte();
      else if (byte === quote) quoted = !quoted;
      else if (!quoted) depth += Number(byte === open) - Number(byte === close);
    }
  }
}
