/** An order of cells in which neighbours lie close together. */
import { bulk } from '../support/memory.js';
import type { FaceTopology } from './faceMesh.js';

/** Cell c has the neighbours from `neighbours[start[c]]` up to `neighbours[start[c + 1]]`. */
export interface CellGraph {
  readonly start: Uint32Array;
  readonly neighbours: Int32Array;
}

export function cellGraph({
  cellCount,
  faceCount,
  faceCells,
}: Pick<FaceTopology, 'cellCount' | 'faceCount' | 'faceCells'>): CellGraph {
  const forEachSide = (visit: (side: number) => void): void => {
    for (let face = 0; face < faceCount; face++) {
      const left = faceCells[2 * face];
      const right = faceCells[2 * face + 1];
      if (left < 0 || right < 0 || left >= cellCount || right >= cellCount) continue;
      visit(2 * face);
      visit(2 * face + 1);
    }
  };
  const start = bulk(Uint32Array, cellCount + 1);
  forEachSide((side) => start[faceCells[side] + 1]++);
  for (let cell = 0; cell < cellCount; cell++) start[cell + 1] += start[cell];
  const neighbours = bulk(Int32Array, start[cellCount]);
  const next = start.slice();
  forEachSide((side) => (neighbours[next[faceCells[side]]++] = faceCells[side ^ 1]));
  return { start, neighbours };
}

/** Cuthill and McKee's breadth-first order, started from a far end of each connected piece to keep the front narrow. */
export function frontalOrder({ start, neighbours }: CellGraph): Int32Array {
  const cellCount = start.length - 1;
  const order = bulk(Int32Array, cellCount);
  const sweepsSeen = new Uint8Array(cellCount);
  const sweep = (seed: number, first: number, mark: number): number => {
    let end = first;
    order[end++] = seed;
    sweepsSeen[seed] = mark;
    for (let at = first; at < end; at++) {
      for (let edge = start[order[at]]; edge < start[order[at] + 1]; edge++) {
        const neighbour = neighbours[edge];
        if (sweepsSeen[neighbour] === mark) continue;
        sweepsSeen[neighbour] = mark;
        order[end++] = neighbour;
      }
    }
    return end;
  };
  for (let seed = 0, placed = 0; seed < cellCount; seed++) {
    if (sweepsSeen[seed] > 0) continue;
    const farthest = order[sweep(seed, placed, 1) - 1];
    placed = sweep(farthest, placed, 2);
  }
  return order;
}
