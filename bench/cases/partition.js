import { join } from 'node:path';
import { readZcfdMesh } from '../../dist/formats/zcfdMesh.js';
import { singleRank } from '../../dist/parallel/communicator.js';
import { cellsGraph } from '../../dist/parallel/partition/partitionMesh.js';
import { partitionSpread } from '../../dist/parallel/partition/spreadGraph.js';
import { Slabs } from '../../dist/parallel/slabs.js';
import { under } from '../checks.js';
import { makeMesh } from '../solvers/zcfd.js';
import { median } from '../timing.js';

export const description = "Partitioning a million cells on one core, from the mesh's faces to each cell's part";

/** @type {import('../checks.js').Case['measure']} */
export async function measure({ directory, scale, repeats }) {
  const checks = [];
  for (const [shape, side] of Object.entries({ hex: 100, tet: 56 })) {
    const cells = Array(3).fill(String(Math.round(side * scale)));
    await makeMesh(directory, ['box', 'box.h5', '--shape', shape, '--cells', ...cells]);
    const mesh = await readZcfdMesh(join(directory, 'box.h5'));
    const slabs = new Slabs(singleRank, mesh.cellCount);
    for (const parts of [2, 64]) {
      const times = Array.from({ length: repeats }, () => {
        const began = performance.now();
        partitionSpread(slabs, cellsGraph(slabs, mesh), parts);
        return (performance.now() - began) / 1000;
      });
      checks.push(under(`${mesh.cellCount} ${shape} cells in ${parts} parts`, median(times), 10, 's'));
    }
  }
  return checks;
}
