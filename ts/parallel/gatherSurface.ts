import type { Surface } from '../mesh/surface.js';
import { countingFrom, pickLists, pickRows } from '../support/arrays.js';
import { IdTable } from '../support/idTable.js';
import { type Communicator, gather } from './communicator.js';

/** Collective. Gives rank 0 the faces of all, in the order of their ids and with shared nodes joined, and the others none. */
export function gatherSurface(
  communicator: Communicator,
  own: Surface,
  faceIds: Uint32Array,
  nodeIds: Int32Array,
): Surface & { readonly nodeIds: Int32Array } {
  const ids = gather(communicator, faceIds);
  const order = countingFrom(0, ids.length).sort((a, b) => ids[a] - ids[b]);
  const sizes = gather(
    communicator,
    own.faceStart.subarray(1).map((end, face) => end - own.faceStart[face]),
  );
  const start = new Uint32Array(sizes.length + 1);
  sizes.forEach((size, face) => (start[face + 1] = start[face] + size));
  const corners = pickLists(start, gather(communicator, pickRows(nodeIds, own.faceNodes)), order);

  const nodes = new IdTable();
  const faceNodes = nodes.placesOf(corners.items);
  const points = new Float64Array(3 * nodes.ids.length);
  const positions = gather(communicator, own.points);
  gather(communicator, nodeIds).forEach((id, k) =>
    points.set(positions.subarray(3 * k, 3 * k + 3), 3 * nodes.placeOf(id)),
  );
  const faceArrays = [...own.faceArrays].map(
    ([name, array]) =>
      [name, { ...array, values: pickRows(gather(communicator, array.values), order, array.components) }] as const,
  );
  return {
    points,
    faceStart: corners.start,
    faceNodes,
    nodeIds: nodes.ids,
    pointArrays: new Map(),
    faceArrays: new Map(faceArrays),
  };
}
