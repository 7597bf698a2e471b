/** Moves rows between the ranks' numbering and the mesh file's, so that no rank holds them all. */
import { bulk } from '../support/memory.js';
import { type Communicator, gather } from './communicator.js';
import { type Ids, Slabs } from './slabs.js';

export const sliceRows = 1 << 16;

/** The file's number for each local row, and how many rows the file has. Two ranks may hold the same row. */
export interface Numbering {
  readonly ids: Ids;
  readonly total: number;
}

/** Gives all of a rank's rows in order, some at a time, as often as it is called. */
export type RowBatches = () => Iterable<Float64Array>;

/** Over a rank's rows, each for a share of the file, so that they are never all copied at once. */
const mostPasses = 4;

/** Collective. `write` is called on rank 0 only, for one slice of the file after another. */
export function gatherInFileOrder(
  communicator: Communicator,
  { ids, total }: Numbering,
  batches: RowBatches,
  width: number,
  write: (firstRow: number, slice: Float64Array) => void,
): void {
  const slices = Math.ceil(total / sliceRows);
  const starts = new Uint32Array(slices + 1);
  for (let row = 0; row < ids.length; row++) starts[Math.floor(ids[row] / sliceRows) + 1]++;
  for (let slice = 0; slice < slices; slice++) starts[slice + 1] += starts[slice];
  const perPass = Math.ceil(slices / mostPasses);
  // Each row is led by its place in its slice.
  const tagged = bulk(Float64Array, Math.min(perPass * sliceRows, ids.length) * (width + 1));
  const buffer = bulk(Float64Array, communicator.rank === 0 ? Math.min(sliceRows, total) * width : 0);

  const collect = (begin: number, end: number): void => {
    const next = starts.slice();
    let row = 0;
    for (const batch of batches()) {
      for (let from = 0; from < batch.length; from += width, row++) {
        const slice = Math.floor(ids[row] / sliceRows);
        if (slice < begin || slice >= end) continue;
        const to = (next[slice]++ - starts[begin]) * (width + 1);
        tagged[to] = ids[row] - slice * sliceRows;
        for (let k = 0; k < width; k++) tagged[to + 1 + k] = batch[from + k];
      }
    }
  };
  for (let slice = 0; slice < slices; slice++) {
    const [first, begin] = [slice * sliceRows, slice - (slice % perPass)];
    if (slice === begin) collect(begin, begin + perPass);
    const placeOf = (each: number): number => (starts[each] - starts[begin]) * (width + 1);
    const all = gather(communicator, tagged.subarray(placeOf(slice), placeOf(slice + 1)));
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
