/** Removes the nodes that nothing names. */
import { countingFrom, pickRows } from '../support/arrays.js';
import type { ElementMesh } from './elementMesh.js';

/** Gives the nodes that `lists` name, in their old order, and renumbers the lists in place. */
export function keepUsedNodes(nodes: Float64Array, lists: readonly Int32Array[]): Float64Array {
  const renumbered = new Int32Array(nodes.length / 3);
  for (const list of lists) for (let k = 0; k < list.length; k++) renumbered[list[k]] = 1;
  const used = countingFrom(0, renumbered.length).filter((node) => renumbered[node]);
  used.forEach((node, place) => (renumbered[node] = place));
  for (const list of lists) for (let k = 0; k < list.length; k++) list[k] = renumbered[list[k]];
  return pickRows(nodes, used, 3);
}

/** For curved cells that have been taken by their corners. */
export function withoutSpareNodes(mesh: ElementMesh): ElementMesh {
  const isCorner = new Uint8Array(mesh.nodes.length / 3);
  for (const node of mesh.cells.nodes) isCorner[node] = 1;
  const boundaries = mesh.boundaries.map((boundary) => ({
    ...boundary,
    nodeSet: boundary.nodeSet?.filter((node) => isCorner[node]),
  }));
  const lists = [
    mesh.cells.nodes,
    ...boundaries.flatMap(({ faces, nodeSet }) => [faces.nodes, nodeSet ?? new Int32Array()]),
  ];
  return { ...mesh, boundaries, nodes: keepUsedNodes(mesh.nodes, lists) };
}
