/** One mesh of an overset run, as the others see it. It is searched in its own frame, so a rigid motion rebuilds nothing. */
import type { BoundaryCondition } from '../../config/case.js';
import { listCellSides } from '../../mesh/cellSides.js';
import { computeGeometry, type Geometry } from '../../mesh/geometry.js';
import { facesOf, type LocalMesh } from '../../mesh/localMesh.js';
import { flatten, type MidPlane } from '../../mesh/midPlane.js';
import type { PeriodicImages } from '../../mesh/periodicImages.js';
import { triangulateFaces } from '../../mesh/triangles.js';
import { TriangleTree } from '../../mesh/triangleTree.js';
import { CellFinder } from '../../parallel/cellFinder.js';
import { allGather, type Communicator } from '../../parallel/communicator.js';
import { withGhosts } from '../../parallel/hostGhosts.js';
import { inverse, type Motion, moveAll, standstill } from '../../support/motion.js';

export interface OversetMesh {
  /** Its control file, for messages. */
  readonly source: string;
  readonly mesh: LocalMesh;
  readonly conditions: readonly BoundaryCondition[];
  /** In a 2D run. `patches` says which lie in the two planes. */
  readonly plane?: MidPlane & { readonly patches: readonly boolean[] };
  /** Collective. Present if it repeats, and all meshes that repeat do so alike. */
  readonly images: () => PeriodicImages | undefined;
  /** How many layers of cells round a cell its residual reads. */
  readonly depth: number;
  /** If it moves: its nodes in its own frame, a new array whenever they change, and where that frame is. */
  readonly motion?: { readonly nodes: Float64Array; readonly placement: Motion };
}

/** What depends on the mesh's shape. */
interface Measures {
  readonly nodes: Float64Array;
  readonly points: Float64Array;
  readonly finder: CellFinder;
  /** The diagonal of a cube that reaches as far from each cell's centre as its faces do. */
  readonly sizes: Float64Array;
  /** Those of all ranks. */
  readonly walls?: TriangleTree;
  readonly openings?: TriangleTree;
  /** From each cell, once asked for; NaN until then. */
  readonly wallDistance: Float64Array;
}

export class Component {
  /** Where values may be needed, in the solver's frame: the owned cells' centres, and then the mirror ghosts'. */
  points: Float64Array = new Float64Array();
  /** The same, before the last move. */
  earlierPoints = this.points;
  measures!: Measures;
  images?: PeriodicImages;
  readonly cellCount: number;
  readonly mirrored: Int32Array;

  constructor(
    readonly communicator: Communicator,
    readonly given: OversetMesh,
  ) {
    this.cellCount = given.mesh.cellCount;
    this.mirrored = given.mesh.mirrored ?? new Int32Array();
  }

  /** Collective. Takes up the mesh's present place and shape. */
  follow(): void {
    const { nodes, placement } = this.given.motion ?? { nodes: this.given.mesh.nodes, placement: standstill };
    const isFirst = !this.measures;
    if (isFirst || nodes !== this.measures.nodes) this.measures = this.#measure(nodes);
    this.images = this.given.images();
    const before = this.points;
    if (isFirst || this.given.motion) this.points = moveAll(placement, this.measures.points);
    this.earlierPoints = isFirst ? this.points : before;
  }

  /** The cell that a point is the centre of, or mirrors. */
  cellOf(point: number): number {
    return point < this.cellCount ? point : this.mirrored[point - this.cellCount];
  }

  /** Points of the solver's frame, in this mesh's. */
  see(points: Float64Array): Float64Array {
    const { motion, plane } = this.given;
    const seen = moveAll(inverse(motion?.placement ?? standstill), points);
    return plane ? flatten(seen, plane) : seen;
  }

  /** From a cell to this mesh's own walls. */
  wallDistance(cell: number): number {
    const { walls, wallDistance, points } = this.measures;
    if (Number.isNaN(wallDistance[cell]))
      wallDistance[cell] = walls?.distanceTo(points[3 * cell], points[3 * cell + 1], points[3 * cell + 2]) ?? Infinity;
    return wallDistance[cell];
  }

  /** Collective. Lowers each cell's level to one more than its neighbours', as far as `most`. */
  spread(levels: Float64Array, most: number): Float64Array {
    const { mesh } = this.given;
    const { cellCount, faceCells } = mesh;
    const sides = 2 * (mesh.interiorFaceCount - this.mirrored.length);
    for (let level = 0; level < most; level++) {
      const all = withGhosts(this.communicator, mesh, levels, 1);
      for (let side = 0; side < sides; side++) {
        if (all[faceCells[side]] !== level) continue;
        const other = faceCells[side ^ 1];
        if (other < cellCount && levels[other] > level) levels[other] = level + 1;
      }
    }
    return levels;
  }

  #measure(nodes: Float64Array): Measures {
    const { communicator, cellCount, mirrored } = this;
    const { conditions, plane } = this.given;
    const mesh = { ...this.given.mesh, nodes };
    const geometry = computeGeometry(mesh);
    const { cellCentre, faceCentre } = geometry;
    const points = new Float64Array(3 * (cellCount + mirrored.length));
    points.set(cellCentre);
    mirrored.forEach((cell, ghost) => {
      const face = mesh.interiorFaceCount - mirrored.length + ghost;
      for (let axis = 0; axis < 3; axis++)
        points[3 * (cellCount + ghost) + axis] = 2 * faceCentre[3 * face + axis] - cellCentre[3 * cell + axis];
    });
    const treeOf = (walls: boolean): TriangleTree | undefined => {
      const patches = mesh.patches.filter((_, k) => !plane?.patches[k] && (conditions[k].type === 'wall') === walls);
      const triangles = allGather(communicator, triangulateFaces(mesh, facesOf(patches)));
      return triangles.length > 0 ? new TriangleTree(triangles) : undefined;
    };
    const walls = treeOf(true);
    return {
      nodes,
      points,
      finder: new CellFinder(communicator, mesh, { geometry, sides: listCellSides(mesh), ids: mesh.cellIds }),
      sizes: this.#findSizes(geometry),
      walls,
      openings: walls && treeOf(false),
      wallDistance: new Float64Array(cellCount).fill(NaN),
    };
  }

  #findSizes({ cellCentre, faceCentre }: Geometry): Float64Array {
    const { mesh, plane } = this.given;
    const squares = new Float64Array(mesh.cellCount);
    const outer = mesh.patches.filter(({ joined }, k) => !joined && !plane?.patches[k]);
    for (const { begin, end } of [{ begin: 0, end: mesh.interiorFaceCount }, ...outer]) {
      for (let side = 2 * begin; side < 2 * end; side++) {
        const cell = mesh.faceCells[side];
        if (cell >= mesh.cellCount) continue;
        let square = 0;
        for (let axis = 0; axis < 3; axis++)
          square += (faceCentre[3 * (side >> 1) + axis] - cellCentre[3 * cell + axis]) ** 2;
        if (square > squares[cell]) squares[cell] = square;
      }
    }
    return squares.map((square) => 2 * Math.sqrt(3 * square));
  }
}
