import { bulk } from '../support/memory.js';
import type { FaceLists } from './faceMesh.js';

/**
 * The faces round each cell: cell c has `sides[start[c]]` up to `sides[start[c + 1]]`. A side is an index into
 * `faceCells`: twice the face, plus one if the cell is on the right, where the face's normal points into it.
 */
export interface CellSides {
  readonly start: Uint32Array;
  readonly sides: Uint32Array;
}

export const faceOf = (side: number): number => side >>> 1;

export const pointsInward = (side: number): boolean => (side & 1) === 1;

/** Writes over `room`, if that is given. */
export function listCellSides({ cellCount, faceCount, faceCells }: FaceLists, room?: CellSides): CellSides {
  const start = room?.start.subarray(0, cellCount + 1).fill(0) ?? bulk(Uint32Array, cellCount + 1);
  for (let side = 0; side < 2 * faceCount; side++) {
    const cell = faceCells[side];
    if (cell >= 0 && cell < cellCount) start[cell]++;
  }
  for (let cell = 0; cell < cellCount; cell++) start[cell + 1] += start[cell];

  // Each entry is now its cell's end. Filling backwards leaves it at the start.
  const sides = room?.sides.subarray(0, start[cellCount]) ?? bulk(Uint32Array, start[cellCount]);
  for (let side = 2 * faceCount - 1; side >= 0; side--) {
    const cell = faceCells[side];
    if (cell >= 0 && cell < cellCount) sides[--start[cell]] = side;
  }
  return { start, sides };
}
