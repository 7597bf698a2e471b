import { type Atmosphere, records } from '../device/generated/kernels.js';
import { levelAt } from '../fv/level.js';
import { pickRows } from '../support/arrays.js';
import { vectorAt } from '../support/vector.js';
import type { Bounds } from './pictures/blend.js';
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

/** From each cell's conserved variables to its nodes'. Under gravity they thin out with height, or each face would have a jump. */
export function statesOnNodes(
  subcells: Subcells,
  states: Float64Array,
  width: number,
  atmosphere?: Atmosphere,
): Float64Array {
  const { cellOfRow, positions } = subcells;
  const values = pickRows(states, cellOfRow, width);
  if (!atmosphere) return values;
  const centres = meansOf(subcells, positions, 3);
  cellOfRow.forEach((cell, row) => {
    const ratio = levelAt(atmosphere, vectorAt(positions, row)) / levelAt(atmosphere, vectorAt(centres, cell));
    for (let k = 0; k < width; k++) values[width * row + k] *= ratio;
  });
  return values;
}

/** In place. A column that must keep its sign is scaled to its `means`, and a free one is shifted. */
export function restoreMeans(subcells: Subcells, values: Float64Array, means: Float64Array, bounds: Bounds): void {
  const width = means.length / subcells.mesh.cellCount;
  const found = meansOf(subcells, values, width);
  for (let column = 0; column < width; column++) {
    const bound = bounds(column);
    // The mean of a logarithm is kept already, and that of omega itself is its few largest nodes'.
    if (bound === 'held' || bound === 'logarithmic') continue;
    subcells.cellOfRow.forEach((cell, row) => {
      const [wanted, own] = [means[width * cell + column], found[width * cell + column]];
      if (!bound) values[width * row + column] += wanted - own;
      else if (wanted > 0 && own > 0) values[width * row + column] *= wanted / own;
    });
  }
}

/** A filter's width must not follow the uneven spacing of the nodes. The mean one is that of equal subcells. */
export function evenSizes(subcells: Subcells, sizes: Float64Array): Float64Array {
  const [{ mesh, layout, cellOfRow }, { width, mean }] = [subcells, records.CellSizes];
  const found = meansOf(subcells, sizes, width);
  for (let cell = 0; cell < mesh.cellCount; cell++) {
    const [{ dimensions, nodeCount }, first] = [layout.groupOf(cell).element, layout.firstRow('nodes', cell)];
    let volume = 0;
    for (let node = 0; node < nodeCount; node++)
      volume += sizes[width * (first + node * layout.tileRows) + mean] ** dimensions;
    found[width * cell + mean] = (volume / nodeCount) ** (1 / dimensions);
  }
  return pickRows(found, cellOfRow, width);
}
