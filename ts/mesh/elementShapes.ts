/** The faces of each kind of element, and which way round an element is. */
import type { ElementMesh } from './elementMesh.js';

type Shape = readonly (readonly number[])[];

/** By node count. Normals point outwards when the first nodes run anticlockwise as seen from the rest. */
// prettier-ignore
const solids: readonly (Shape | undefined)[] = Object.assign([], {
  4: [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]],
  5: [[0, 3, 2, 1], [0, 1, 4], [1, 2, 4], [2, 3, 4], [3, 0, 4]],
  6: [[0, 2, 1], [3, 4, 5], [0, 1, 4, 3], [1, 2, 5, 4], [2, 0, 3, 5]],
  8: [[0, 3, 2, 1], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]],
});

const polygons: Shape[] = [];

/** An element's faces, or its edges in 2D, as positions in its node list. */
export function facesOfShape(dimensions: 2 | 3, nodeCount: number): Shape | undefined {
  if (dimensions === 3) return solids[nodeCount];
  if (nodeCount < 3) return undefined;
  return (polygons[nodeCount] ??= Array.from({ length: nodeCount }, (_, i) => [i, (i + 1) % nodeCount]));
}

/** Whether the faces of `shape` point into this cell, not out of it. */
export function isMirrored({ dimensions, nodes, cells }: ElementMesh, cell: number, shape: Shape): boolean {
  const corners = cells.nodes;
  const first = cells.start[cell];
  const x0 = nodes[3 * corners[first]];
  const y0 = nodes[3 * corners[first] + 1];
  const z0 = nodes[3 * corners[first] + 2];
  let size = 0;
  for (const face of shape) {
    const a = 3 * corners[first + face[0]];
    const b = 3 * corners[first + face[1]];
    if (dimensions === 2) {
      size += (nodes[a] - x0) * (nodes[b + 1] - y0) - (nodes[a + 1] - y0) * (nodes[b] - x0);
      continue;
    }
    // The diagonals' cross product is twice the area vector, also of a triangle whose last node is taken twice.
    const c = 3 * corners[first + face[2]];
    const d = 3 * corners[first + face[face.length - 1]];
    const ux = nodes[c] - nodes[a];
    const uy = nodes[c + 1] - nodes[a + 1];
    const uz = nodes[c + 2] - nodes[a + 2];
    const vx = nodes[d] - nodes[b];
    const vy = nodes[d + 1] - nodes[b + 1];
    const vz = nodes[d + 2] - nodes[b + 2];
    size +=
      (uy * vz - uz * vy) * (nodes[a] - x0 + (nodes[b] - x0) + (nodes[c] - x0) + (nodes[d] - x0)) +
      (uz * vx - ux * vz) * (nodes[a + 1] - y0 + (nodes[b + 1] - y0) + (nodes[c + 1] - y0) + (nodes[d + 1] - y0)) +
      (ux * vy - uy * vx) * (nodes[a + 2] - z0 + (nodes[b + 2] - z0) + (nodes[c + 2] - z0) + (nodes[d + 2] - z0));
  }
  return size < 0;
}
