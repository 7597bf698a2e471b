import type { FaceTopology, MeshSlice } from '../mesh/faceMesh.js';
import { IdTable } from '../support/idTable.js';
import type { Communicator } from './communicator.js';
import { Slabs } from './slabs.js';

/** Collective. Gives faces whose nodes have the file's numbers a list of their own, from the ranks that read them. */
export function withOwnNodes(
  communicator: Communicator,
  { nodes, totalNodes }: MeshSlice,
  { faceStart, faceNodes }: Pick<FaceTopology, 'faceStart' | 'faceNodes'>,
): Pick<FaceTopology, 'nodes' | 'faceStart' | 'faceNodes'> & { nodeIds?: Int32Array } {
  if (communicator.size === 1) return { nodes, faceStart, faceNodes };
  const used = new IdTable();
  const places = used.placesOf(faceNodes);
  return {
    nodes: new Slabs(communicator, totalNodes).reader(used.ids)(nodes, 3),
    nodeIds: used.ids,
    faceStart,
    faceNodes: places,
  };
}
