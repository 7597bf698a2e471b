import type { Subcells } from './subcells.js';

/** Over each cell, from a row of `values` for each node. */
export function meansOf({ mesh, cellOfRow, weights }: Subcells, values: Float64Array, width: number): Float64Array {
  const [sums, volumes] = [new Float64Array(width * mesh.cellCount), new Float64Array(mesh.cellCount)];
  cellOfRow.forEach((cell, row) => {
    if (weights[row] === 0) return;
    volumes[cell] += weights[row];
    for (let k = 0; k < width; k++) sums[width * cell + k] += weights[row] * values[width * row + k];
  });
  return sums.map((sum, at) => sum / volumes[Math.floor(at / width)]);
}
