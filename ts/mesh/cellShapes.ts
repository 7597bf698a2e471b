/** Recovers the standard shapes of cells that are known only by their faces. */
import { type CellSides, faceOf, listCellSides, pointsInward } from './cellSides.js';
import type { FaceLists } from './faceMesh.js';

export type CellShape = 'tetrahedron' | 'pyramid' | 'prism' | 'hexahedron' | 'polyhedron';

/** Reads one cell at a time, into storage that the next cell reuses. */
export class CellShapeReader {
  /**
   * The first `nodeCount` entries are the nodes of the cell last read. A standard shape starts with its base,
   * whose right-hand normal points into the cell; the apex follows, or the node above each node of the base.
   * A polyhedron has each of its nodes once, in no special order.
   */
  readonly nodes: number[] = [];
  nodeCount = 0;
  readonly cellSides: CellSides;

  /** Of the faces that could be a cell's base, the one with the least `precedence` is. */
  constructor(
    private readonly mesh: FaceLists & { readonly cellSides?: CellSides },
    private readonly precedence: (face: number) => number = (face) => face,
  ) {
    this.cellSides = mesh.cellSides ?? listCellSides(mesh);
  }

  read(cell: number): CellShape {
    const { faceStart } = this.mesh;
    const { start, sides } = this.cellSides;
    const first = start[cell];
    const end = start[cell + 1];
    let triangles = 0;
    let quadrilaterals = 0;
    let triangle = 0;
    let quadrilateral = 0;
    for (let at = first; at < end; at++) {
      const face = faceOf(sides[at]);
      const size = faceStart[face + 1] - faceStart[face];
      const precedence = this.precedence(face);
      if (size === 3 && (triangles++ === 0 || precedence < this.precedence(faceOf(sides[triangle])))) triangle = at;
      if (size === 4 && (quadrilaterals++ === 0 || precedence < this.precedence(faceOf(sides[quadrilateral]))))
        quadrilateral = at;
    }
    if (triangles + quadrilaterals === end - first) {
      if (triangles === 0 && quadrilaterals === 6 && this.readColumn(first, end, quadrilateral)) return 'hexahedron';
      if (triangles === 2 && quadrilaterals === 3 && this.readColumn(first, end, triangle)) return 'prism';
      if (triangles === 4 && quadrilaterals === 0 && this.readCone(first, end, triangle)) return 'tetrahedron';
      if (triangles === 4 && quadrilaterals === 1 && this.readCone(first, end, quadrilateral)) return 'pyramid';
    }
    this.nodeCount = 0;
    this.addNewNodes(first, end);
    return 'polyhedron';
  }

  private readBase(side: number): void {
    const { faceStart, faceNodes } = this.mesh;
    const from = faceStart[faceOf(side)];
    const size = faceStart[faceOf(side) + 1] - from;
    for (let k = 0; k < size; k++) this.nodes[k] = faceNodes[from + (pointsInward(side) ? k : size - 1 - k)];
    this.nodeCount = size;
  }

  private readCone(first: number, end: number, base: number): boolean {
    this.readBase(this.cellSides.sides[base]);
    const baseSize = this.nodeCount;
    this.addNewNodes(first, end);
    return this.nodeCount === baseSize + 1 && this.nodesDiffer();
  }

  /** Counts of faces are not proof: a pyramid with a hanging node has a prism's. So every wall is checked. */
  private readColumn(first: number, end: number, base: number): boolean {
    const { faceStart, faceNodes } = this.mesh;
    const { sides } = this.cellSides;
    const { nodes } = this;
    this.readBase(sides[base]);
    const size = this.nodeCount;
    for (let k = 0; k < size; k++) nodes[size + k] = -1;

    let walls = 0;
    for (let at = first; at < end; at++) {
      const face = faceOf(sides[at]);
      const from = faceStart[face];
      if (at === base || faceStart[face + 1] - from !== 4) continue;
      // Seen from outside, a wall runs along an edge of the base in the base's direction, and back along the top.
      const step = pointsInward(sides[at]) ? 3 : 1;
      for (let k = 0; k < 4; k++) {
        const corner = this.indexOf(faceNodes[from + k], size);
        if (corner < 0) continue;
        const next = corner + 1 === size ? 0 : corner + 1;
        if (faceNodes[from + ((k + step) & 3)] !== nodes[next]) continue;
        if (!this.settle(size + next, faceNodes[from + ((k + 2) & 3)])) return false;
        if (!this.settle(size + corner, faceNodes[from + ((k - step) & 3)])) return false;
        walls |= 1 << corner;
        break;
      }
    }
    this.nodeCount = 2 * size;
    return walls === (1 << size) - 1 && this.nodesDiffer();
  }

  /** Fills a place, or tells whether it already holds the same node. */
  private settle(place: number, node: number): boolean {
    if (this.nodes[place] < 0) this.nodes[place] = node;
    return this.nodes[place] === node;
  }

  private addNewNodes(first: number, end: number): void {
    const { faceStart, faceNodes } = this.mesh;
    for (let at = first; at < end; at++) {
      const face = faceOf(this.cellSides.sides[at]);
      for (let k = faceStart[face]; k < faceStart[face + 1]; k++) {
        if (this.indexOf(faceNodes[k], this.nodeCount) < 0) this.nodes[this.nodeCount++] = faceNodes[k];
      }
    }
  }

  private nodesDiffer(): boolean {
    for (let k = 1; k < this.nodeCount; k++) if (this.indexOf(this.nodes[k], k) >= 0) return false;
    return true;
  }

  private indexOf(node: number, among: number): number {
    for (let k = 0; k < among; k++) if (this.nodes[k] === node) return k;
    return -1;
  }
}
