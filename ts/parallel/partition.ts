/** Deals a mesh's cells to the ranks. */
import type { FaceTopology } from '../mesh/faceMesh.js';
import type { Partition } from '../mesh/localMesh.js';
import { cellGraph, frontalOrder } from '../mesh/renumber.js';
import { bulk } from '../support/memory.js';

/** Equal slabs of the frontal order: balanced, and with few neighbours each, though not with the least surface. */
export function partitionCells(mesh: FaceTopology, ranks: number): Partition {
  const order = frontalOrder(cellGraph(mesh));
  const owner = bulk(Int32Array, mesh.cellCount);
  order.forEach((cell, position) => (owner[cell] = Math.floor((position * ranks) / mesh.cellCount)));
  return { ranks, owner, order };
}
