/** Takes what joins body forces to cells on to the cells' nodes. A force is even over each cell, so it arrives whole. */
import type { Terms } from '../fv/bodyForces.js';
import type { Subcells } from './subcells.js';

/** `volumes` are the subcells', by which their residuals are scaled. */
export function termsOnNodes(
  subcells: Subcells,
  volumes: Float64Array,
  { samples, loads }: Record<'samples' | 'loads', Terms>,
): Record<'samples' | 'loads', Terms> {
  return { samples: shareOut(subcells, samples, subcells.weights), loads: shareOut(subcells, loads, volumes) };
}

function shareOut({ layout, weights: integrals }: Subcells, terms: Terms, sizes: Float64Array): Terms {
  const nodeCount = (cell: number): number => layout.groupOf(cell).element.nodeCount;
  const width = terms.weights.length / terms.cells.length || 0;
  const length = terms.cells.reduce((sum, cell) => sum + nodeCount(cell), 0);
  const [items, cells, weights] = [new Int32Array(length), new Int32Array(length), new Float64Array(width * length)];
  let at = 0;
  terms.cells.forEach((cell, term) => {
    const rows = Array.from(
      { length: nodeCount(cell) },
      (_, k) => layout.firstRow('nodes', cell) + k * layout.tileRows,
    );
    const volume = rows.reduce((sum, row) => sum + integrals[row], 0);
    for (const row of rows) {
      items[at] = terms.items[term];
      cells[at] = row;
      for (let k = 0; k < width; k++) weights[width * at + k] = (terms.weights[width * term + k] * sizes[row]) / volume;
      at++;
    }
  });
  return { count: terms.count, items, cells, weights };
}
