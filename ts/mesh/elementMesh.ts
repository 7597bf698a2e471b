/** A mesh as most files and generators hold it: cells that list their nodes. Every index counts from 0. */

/** Element e has the nodes from `nodes[start[e]]` up to `nodes[start[e + 1]]`. */
export interface ElementList {
  readonly start: Uint32Array;
  readonly nodes: Int32Array;
}

export interface Boundary {
  /** Boundaries of one name form one zone. */
  readonly name: string;
  /** A `boundaryCode`. Without it the name decides. */
  readonly code?: number;
  /** For formats that number their own zones. */
  readonly zone?: number;
  /** Edges in 2D, polygons in 3D, running either way round. */
  readonly faces: ElementList;
}

export interface ElementMesh {
  readonly dimensions: 2 | 3;
  /** x, y and z of each node. In 2D, z is not used. */
  readonly nodes: Float64Array;
  /**
   * Polygons in 2D. In 3D, tetrahedra (4 nodes), pyramids (5), prisms (6) and hexahedra (8) in VTK's node order.
   * Each may have either handedness, and may repeat nodes to collapse an edge or a face.
   */
  readonly cells: ElementList;
  readonly cellZone?: Int32Array;
  readonly boundaries: readonly Boundary[];
}

export function elementCount(list: ElementList): number {
  return list.start.length - 1;
}

/** The mean of an element's nodes, for messages. */
export function elementMiddle(points: Float64Array, list: ElementList, element: number): [number, number, number] {
  const nodes = list.nodes.subarray(list.start[element], list.start[element + 1]);
  const mean = (axis: number): number => nodes.reduce((sum, node) => sum + points[3 * node + axis], 0) / nodes.length;
  return [mean(0), mean(1), mean(2)];
}
