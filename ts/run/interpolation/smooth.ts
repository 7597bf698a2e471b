import type { MeshGraph } from '../../mesh/localMesh.js';
import { column } from '../../output/solutionColumns.js';
import type { Communicator } from '../../parallel/communicator.js';
import { withGhosts } from '../../parallel/hostGhosts.js';
import { bulk } from '../../support/memory.js';

/** Collective. Each cycle moves a cell half way to the mean of its neighbours; going further would let it oscillate. */
export function smooth(
  communicator: Communicator,
  mesh: MeshGraph,
  values: Float64Array,
  width: number,
  cycles: number,
): void {
  const { cellCount, interiorFaceCount, faceCells } = mesh;
  const sums = bulk(Float64Array, values.length);
  const counts = bulk(Int32Array, cellCount);
  for (let cycle = 0; cycle < cycles; cycle++) {
    const all = withGhosts(communicator, mesh, values, width, column.momentum);
    sums.fill(0);
    counts.fill(0);
    for (let side = 0; side < 2 * interiorFaceCount; side++) {
      const cell = faceCells[side];
      if (cell >= cellCount) continue;
      counts[cell]++;
      for (let k = 0; k < width; k++) sums[width * cell + k] += all[width * faceCells[side ^ 1] + k];
    }
    for (let cell = 0; cell < cellCount; cell++) {
      if (counts[cell] === 0) continue;
      for (let at = width * cell; at < width * (cell + 1); at++)
        values[at] = 0.5 * (values[at] + sums[at] / counts[cell]);
    }
  }
}
