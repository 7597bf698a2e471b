import type { LocalMesh } from '../mesh/localMesh.js';
import { noCell } from '../mesh/faceMesh.js';
import { locatePoints } from '../mesh/locate.js';
import type { Vector } from '../support/vector.js';
import { allReduce, type Communicator } from './communicator.js';

/** Collective, for points that every rank knows. Each one's cell on the one rank that holds it, and `noCell` on the others. */
export function locateAcross(
  communicator: Communicator,
  mesh: LocalMesh,
  points: readonly Vector[],
): { cells: Int32Array; inside: Int32Array } {
  const found = locatePoints(mesh, points);
  const ids = Float64Array.from(found, (cell) => (cell === noCell ? Infinity : mesh.cellIds[cell]));
  const lowest = allReduce(communicator, 'minimum', ids);
  return {
    cells: found.map((cell, k) => (ids[k] === lowest[k] ? cell : noCell)),
    inside: Int32Array.from(lowest, (id) => Number(id < Infinity)),
  };
}
