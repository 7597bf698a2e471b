/** Moves rows between the ranks' numbering and the mesh file's, a slice at a time, so that no rank holds them all. */
import { sortByKey } from '../support/sorting.js';
import { type Communicator, gather } from './communicator.js';

const sliceRows = 1 << 14;

/** The file's number for each local row, and how many rows the file has. Two ranks may hold the same row. */
export interface Numbering {
  readonly ids: Int32Array;
  readonly total: number;
}

/** Calls `visit` for each slice of the file, with the local rows that lie in it. */
function forEachSlice(
  { ids, total }: Numbering,
  visit: (first: number, count: number, rows: Int32Array) => void,
): void {
  const slices = Math.ceil(total / sliceRows);
  const { order, starts } = sortByKey(
    ids.map((id) => Math.floor(id / sliceRows)),
    slices,
  );
  for (let slice = 0; slice < slices; slice++) {
    const first = slice * sliceRows;
    visit(first, Math.min(sliceRows, total - first), order.subarray(starts[slice], starts[slice + 1]));
  }
}

/** Collective. `write` is called on rank 0 only. */
export function gatherInFileOrder(
  communicator: Communicator,
  numbering: Numbering,
  values: Float64Array,
  width: number,
  write: (firstRow: number, slice: Float64Array) => void,
): void {
  forEachSlice(numbering, (first, count, rows) => {
    const tagged = new Float64Array(rows.length * (width + 1));
    let at = 0;
    for (const row of rows) {
      tagged[at++] = numbering.ids[row] - first;
      for (let k = 0; k < width; k++) tagged[at++] = values[row * width + k];
    }
    const parts = gather(communicator, tagged);
    if (communicator.rank > 0) return;
    const slice = new Float64Array(count * width);
    for (const part of parts) {
      for (let from = 0; from < part.length; from += width + 1) {
        for (let k = 0; k < width; k++) slice[part[from] * width + k] = part[from + 1 + k];
      }
    }
    write(first, slice);
  });
}

export function pickFromFileOrder(
  numbering: Numbering,
  width: number,
  read: (firstRow: number, count: number) => Float64Array,
): Float64Array {
  const values = new Float64Array(numbering.ids.length * width);
  forEachSlice(numbering, (first, count, rows) => {
    if (rows.length === 0) return;
    const slice = read(first, count);
    for (const row of rows) {
      for (let k = 0; k < width; k++) values[row * width + k] = slice[(numbering.ids[row] - first) * width + k];
    }
  });
  return values;
}
