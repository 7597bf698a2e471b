/** The entries of a sparse matrix, as `BlockMatrix` in native/core/linalg/blocks.hpp lists and stores them. */
import type { Border } from '../mesh/localMesh.js';
import type { WeightedGraph } from '../mesh/weightedGraph.js';
import { countingFrom, pickRows } from '../support/arrays.js';

/** Which unknowns depend on which. */
export interface Pattern {
  readonly graph: WeightedGraph;
  /** The edges to ghosts, which are numbered after the vertices and have none of their own. */
  readonly rim: WeightedGraph;
  readonly border: Border;
}

type Lists = 'firstBefore' | 'firstAfter' | 'firstBeyond' | 'columns' | 'mirror' | 'entryOf' | 'rimEntryOf';

/** `mirror`, `entryOf` and `rimEntryOf` give places. Without `places`, those are the entries themselves. */
export type Entries = Record<Lists, Int32Array> & { readonly places?: Int32Array };

export function placeEntries(pattern: Pattern, rowOf: Int32Array, tile: number): Entries {
  const entries = listEntries(pattern, rowOf);
  if (tile === 1) return entries;
  const places = countingFrom(0, entries.columns.length);
  for (const first of [entries.firstBefore, entries.firstAfter, entries.firstBeyond]) interleave(first, tile, places);
  const [mirror, entryOf, rimEntryOf] = [entries.mirror, entries.entryOf, entries.rimEntryOf].map((list) =>
    pickRows(places, list),
  );
  return { ...entries, places, mirror, entryOf, rimEntryOf };
}

/** Numbers the items of each `tile` lists in turn: the first items of all those lists, then their second, and so on. */
export function interleave(
  first: Int32Array,
  tile: number,
  numbers: Int32Array,
  begin = 0,
  end = first.length - 1,
): void {
  for (let from = begin, to; from < end; from = to) {
    to = Math.min(end, from - (from % tile) + tile);
    for (let depth = 0, next = first[from]; next < first[to]; depth++) {
      for (let list = from; list < to; list++) {
        if (first[list] + depth < first[list + 1]) numbers[first[list] + depth] = next++;
      }
    }
  }
}

function listEntries({ graph: { start, neighbours }, rim }: Pattern, rowOf: Int32Array): Entries {
  const rows = rowOf.length;
  const vertexOf = new Int32Array(rows);
  for (let vertex = 0; vertex < rows; vertex++) vertexOf[rowOf[vertex]] = vertex;
  const [firstBefore, firstAfter, firstBeyond] = [0, 1, 2].map(() => new Int32Array(rows + 1));
  const columns = new Int32Array(rows + neighbours.length + rim.neighbours.length);
  const [entryOf, rimEntryOf] = [neighbours, rim.neighbours].map(({ length }) => new Int32Array(length));
  let before = (firstBefore[0] = rows);
  let after = (firstAfter[0] = rows + neighbours.length / 2);
  let beyond = (firstBeyond[0] = rows + neighbours.length);
  const mirror = new Int32Array(after);
  const mirrored = new Uint8Array(columns.length);
  for (let row = 0; row < rows; row++) {
    const vertex = vertexOf[row];
    for (let edge = start[vertex]; edge < start[vertex + 1]; edge++) {
      const column = rowOf[neighbours[edge]];
      const entry = (entryOf[edge] = column < row ? before++ : after++);
      columns[entry] = column;
      if (column > row) continue;
      // Two cells may share several faces.
      let other = firstAfter[column];
      while (columns[other] !== row || mirrored[other]) other++;
      mirrored[(mirror[entry] = other)] = 1;
    }
    for (let edge = rim.start[vertex]; edge < rim.start[vertex + 1]; edge++) {
      columns[(rimEntryOf[edge] = beyond++)] = rim.neighbours[edge] - rows;
    }
    firstBefore[row + 1] = before;
    firstAfter[row + 1] = after;
    firstBeyond[row + 1] = beyond;
  }
  return { firstBefore, firstAfter, firstBeyond, columns, mirror, entryOf, rimEntryOf };
}
