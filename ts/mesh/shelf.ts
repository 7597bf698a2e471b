/**
 * Keeps a mesh's nodes and faces in a temporary file, since the solver has its own copy of all that it needs.
 * Naming an array brings it back whole, until `putBack`; a `Cursor` reads it without that. None may be changed.
 */
import { closeSync, mkdtempSync, openSync, readSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { bytesIn, pickRows } from '../support/arrays.js';
import { SystemError } from '../support/errors.js';
import { type ArrayKind, bulk, releaseGarbage } from '../support/memory.js';
import { sortByKey } from '../support/sorting.js';

const kinds = {
  nodes: Float64Array,
  nodeIds: Int32Array,
  faceStart: Uint32Array,
  faceNodes: Int32Array,
  faceCells: Int32Array,
  faceIds: Uint32Array,
};

type Name = keyof typeof kinds;
type Values = Float64Array | Int32Array | Uint32Array;

const names = Object.keys(kinds) as Name[];

/** Plain data, which serves any thread of the process. */
export interface ShelfFile {
  readonly descriptor: number;
  readonly places: Readonly<Record<Name, { readonly position: number; readonly length: number }>>;
}

export interface Shelvable {
  /** A spread of the mesh has the arrays themselves, and not this. */
  readonly shelf?: { readonly file: ShelfFile; readonly taken: Map<Name, Values> };
}

/** The file has no name, and goes when this thread ends. Where it cannot be written, the mesh stays as it is. */
export function shelve(mesh: Record<Name, Values>): void {
  let descriptor: number | undefined;
  try {
    const folder = mkdtempSync(join(tmpdir(), 'zcfd-mesh-'));
    descriptor = openSync(join(folder, 'arrays'), 'w+');
    rmSync(folder, { recursive: true });
    for (const name of names) writeFileSync(descriptor, bytesIn(mesh[name]));
  } catch {
    if (descriptor !== undefined) closeSync(descriptor);
    return;
  }
  let end = 0;
  const places = names.map((name) => {
    const { length, byteLength } = mesh[name];
    return [name, { length, position: (end += byteLength) - byteLength }];
  });
  attachShelf(mesh, { descriptor, places: Object.fromEntries(places) as ShelfFile['places'] });
}

export function attachShelf(mesh: object, file: ShelfFile): void {
  const taken = new Map<Name, Values>();
  Object.defineProperty(mesh, 'shelf', { value: { file, taken } });
  for (const name of names) {
    const get = (): Values => {
      if (!taken.has(name)) taken.set(name, readShelf(file, name, 0, allocate(name, file.places[name].length)));
      return taken.get(name)!;
    };
    Object.defineProperty(mesh, name, { get, enumerable: true });
  }
}

/** Frees the arrays that were brought back. */
export function putBack(mesh: Shelvable & { readonly cellCount: number }): void {
  if (!mesh.shelf?.taken.size) return;
  mesh.shelf.taken.clear();
  releaseGarbage(mesh);
}

const windowLength = 2 ** 14;
/** A window starts this far before the place that was asked for, so that going round a face seldom moves it again. */
const lookBack = 64;

/** Reads one array of a mesh, shelved or not. It is quick as long as the places mostly rise. */
export class Cursor<Chosen extends Name = Name> {
  readonly length: number;
  readonly #name: Chosen;
  readonly #file?: ShelfFile;
  readonly #window: Values;
  #begin = 0;
  #end: number;

  constructor(mesh: Shelvable & Readonly<Record<NoInfer<Chosen>, Values>>, name: Chosen) {
    this.#name = name;
    this.#file = mesh.shelf?.file;
    this.length = this.#file?.places[name].length ?? mesh[name].length;
    this.#window = this.#file ? allocate(name, windowLength) : mesh[name];
    this.#end = this.#file ? 0 : this.length;
  }

  at(place: number): number {
    if (place < this.#begin || place >= this.#end) this.#moveTo(place);
    return this.#window[place - this.#begin];
  }

  #moveTo(place: number): void {
    if (!(place >= 0 && place < this.length)) throw new RangeError(`${this.#name} has no place ${place}`);
    this.#begin = Math.max(0, place - lookBack);
    this.#end = Math.min(this.length, this.#begin + windowLength);
    readShelf(this.#file!, this.#name, this.#begin, this.#window.subarray(0, this.#end - this.#begin));
  }
}

/** `pickRows`, of a mesh's array that may be shelved. */
export function pickFrom<Chosen extends Name, Kind extends Values>(
  mesh: Shelvable & Readonly<Record<NoInfer<Chosen>, Kind>>,
  name: Chosen,
  rows: Int32Array,
  width = 1,
): Kind {
  if (!mesh.shelf) return pickRows<Kind>(mesh[name], rows, width);
  const [cursor, picked] = [new Cursor(mesh, name), allocate(name, rows.length * width)];
  const windows = rows.map((row) => (2 * width * row) / windowLength);
  for (const k of sortByKey(windows, Math.ceil((2 * cursor.length) / windowLength)).order) {
    for (let column = 0; column < width; column++) picked[width * k + column] = cursor.at(width * rows[k] + column);
  }
  return picked as Kind;
}

/** The nodes' positions in order. Each batch may write over the last. */
export function* nodeBatches(mesh: Shelvable & { readonly nodes: Float64Array }): Generator<Float64Array, void, void> {
  if (!mesh.shelf) return yield mesh.nodes;
  const [{ file }, room] = [mesh.shelf, new Float64Array(3 * windowLength)];
  for (let first = 0; first < file.places.nodes.length; first += room.length)
    yield readShelf(file, 'nodes', first, room.subarray(0, file.places.nodes.length - first)) as Float64Array;
}

function allocate(name: Name, length: number): Values {
  return bulk(kinds[name] as ArrayKind<Values>, length);
}

export function readShelf({ descriptor, places }: ShelfFile, name: Name, first: number, into: Values): Values {
  const [bytes, position] = [bytesIn(into), places[name].position + first * into.BYTES_PER_ELEMENT];
  const longestRead = 2 ** 30;
  for (let done = 0; done < bytes.length;) {
    const count = readSync(descriptor, bytes, done, Math.min(bytes.length - done, longestRead), position + done);
    if (count === 0) throw new SystemError(`the mesh's temporary file in ${tmpdir()} has been cut short`);
    done += count;
  }
  return into;
}
