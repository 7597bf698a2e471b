/** Reduces the bends of cells that they would turn inside out, or nearly. */
import { indicesWhere } from '../../support/arrays.js';
import { bendWidth, reachOf } from './bends.js';
import type { BentCellReader } from './blending.js';
import type { MeshEdges } from './sharedEdges.js';
import { squeezeGauge } from './squeeze.js';
import type { Stacks } from './stacks.js';

/** Of the straight cell's Jacobian: the least that a cell must keep everywhere, and what a reduction aims at. */
const [leastKept, aim] = [0.2, 0.3];
/** After these a cell that still fails loses its bends whole, so the rounds must end. */
const gentleRounds = 8;

/** Collective. Gives the number of edges that it reduced, on all ranks. */
export function straighten(
  { mesh, shared, copies }: MeshEdges,
  stacks: Stacks,
  reader: BentCellReader,
  bends: Float64Array,
): number {
  const leastRatio = squeezeGauge(mesh.nodes, reader);
  const reduced = new Uint8Array(copies.length);
  let suspects = indicesWhere(mesh.cellCount, (cell) => reader.read(cell));
  for (let round = 0; ; round++) {
    // Cuts are in terms of reach, so that they pass through thin layers as the bends did.
    const cuts = new Float64Array(copies.length);
    let failures = 0;
    for (const cell of suspects) {
      if (!reader.read(cell)) continue;
      const ratio = leastRatio(cell);
      if (ratio >= leastKept) continue;
      failures++;
      const lost = round < gentleRounds ? 1 - (1 - aim) / (1 - ratio) : 1;
      for (const edge of reader.edges.subarray(0, reader.count))
        cuts[edge] = Math.max(cuts[edge], lost * reachOf(bends, edge));
    }
    if (shared.total(failures) === 0) break;
    stacks.spread(cuts);
    const isCut = (edge: number): boolean => cuts[edge] > 0;
    suspects = indicesWhere(
      mesh.cellCount,
      (cell) => reader.read(cell) && reader.edges.subarray(0, reader.count).some(isCut),
    );
    cuts.forEach((cut, edge) => {
      const reach = cut > 0 ? reachOf(bends, edge) : 0;
      if (reach === 0) return;
      reduced[edge] = 1;
      // A periodic partner's reach differs by round-off, and must not leave a trace.
      const kept = cut > (1 - 1e-9) * reach ? 0 : 1 - cut / reach;
      for (let k = 0; k < bendWidth; k++) bends[bendWidth * edge + k] *= kept;
    });
  }
  return Math.round(shared.total(copies.reduce((count, each, edge) => count + reduced[edge] / each, 0)));
}
