/** What safe mode leaves of a state that failed. */
import { basename, dirname } from 'node:path';
import { writePieceIndex } from '../formats/vtk/collections.js';
import { writeVtu } from '../formats/vtk/volume.js';
import { barrier } from '../parallel/communicator.js';
import { makeFolder } from '../support/files.js';
import type { Scene } from './observer.js';

/** Collective. `FailCell` is 1 in the cells that are `failed`. Gives the file's path. */
export function writeFailure(
  scene: Scene,
  stem: string,
  solution: Float64Array,
  failed: (cell: number) => boolean,
): string {
  const { communicator, mesh, units } = scene;
  const width = solution.length / mesh.cellCount;
  const columns = Array.from({ length: width }, (_, column) => ({
    name: `var_${column + 1}`,
    components: 1,
    type: 'Float64' as const,
    values: () => [solution.filter((_, k) => k % width === column)],
  }));
  const arrays = [
    {
      name: 'FailCell',
      components: 1,
      type: 'Int32' as const,
      values: () => [mesh.cellIds.map((_, cell) => Number(failed(cell)))],
    },
    ...columns,
  ];
  makeFolder(dirname(stem));
  const piece = (rank: number): string => `${stem}${communicator.size > 1 ? `_${rank}` : ''}.vtu`;
  writeVtu(piece(communicator.rank), mesh, arrays, units);
  if (communicator.size === 1) return piece(0);
  barrier(communicator);
  const pieces = Array.from({ length: communicator.size }, (_, rank) => basename(piece(rank)));
  if (communicator.rank === 0) writePieceIndex(`${stem}.pvtu`, pieces, arrays);
  return `${stem}.pvtu`;
}
