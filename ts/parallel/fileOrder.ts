/** Moves rows between the ranks' numbering and the mesh file's, so that no rank holds them all. */
import { bulk } from '../support/memory.js';
import { sortByKey } from '../support/sorting.js';
import { type Communicator, gather } from './communicator.js';
import { type Ids, Slabs } from './slabs.js';

export const sliceRows = 1 << 16;

/** The file's number for each local row, and how many rows the file has. Two ranks may hold the same row. */
export interface Numbering {
  readonly ids: Ids;
  readonly total: number;
}

/** Collective. `write` is called on rank 0 only, for one slice of the file after another. */
export function gatherInFileOrder(
  communicator: Communicator,
  { ids, total }: Numbering,
  values: Float64Array,
  width: number,
  write: (firstRow: number, slice: Float64Array) => void,
): void {
  const slices = Math.ceil(total / sliceRows);
  const sliceOf = bulk(Int32Array, ids.length);
  for (let row = 0; row < ids.length; row++) sliceOf[row] = Math.floor(ids[row] / sliceRows);
  const { order, starts } = sortByKey(sliceOf, slices);
  const buffer = new Float64Array(communicator.rank === 0 ? Math.min(sliceRows, total) * width : 0);
  const tagged = new Float64Array(Math.min(sliceRows, ids.length) * (width + 1));
  for (let slice = 0; slice < slices; slice++) {
    const first = slice * sliceRows;
    let at = 0;
    for (const row of order.subarray(starts[slice], starts[slice + 1])) {
      tagged[at++] = ids[row] - first;
      for (let k = 0; k < width; k++) tagged[at++] = values[row * width + k];
    }
    const all = gather(communicator, tagged.subarray(0, at));
    if (communicator.rank > 0) continue;
    buffer.fill(0);
    for (let from = 0; from < all.length; from += width + 1) {
      for (let k = 0; k < width; k++) buffer[all[from] * width + k] = all[from + 1 + k];
    }
    write(first, buffer.subarray(0, Math.min(sliceRows, total - first) * width));
  }
}

/** Collective. Each rank reads one slab of the file, and passes its rows on to those that want them. */
export function pickFromFileOrder(
  communicator: Communicator,
  { ids, total }: Numbering,
  width: number,
  read: (firstRow: number, count: number) => Float64Array,
): Float64Array {
  const slabs = new Slabs(communicator, total);
  return slabs.reader(ids)(read(slabs.begin, slabs.count), width);
}
