/**
 * How much of each cell belongs to each element of a disc, or to a point. A cell stands as the box with its own
 * second moments. Every weight is continuous in the positions, so round-off in them cannot move a load between cells.
 */
import { type CellSides, faceOf, listCellSides, pointsInward } from '../../mesh/cellSides.js';
import type { Geometry } from '../../mesh/geometry.js';
import type { LocalMesh } from '../../mesh/localMesh.js';
import { PointTree } from '../../mesh/pointTree.js';
import { add, cross, dot, scale, subtract, type Vector, vectorAt } from '../../support/vector.js';
import type { Axes, Elements } from './elements.js';

/** Of the Gaussian along the axis, over the outer radius. */
export const thickness = 0.2;
/** It ends at this many widths. */
const reach = 2.5;
/** A point is read from the cells within this many half widths, which reaches the corners of a tetrahedron. */
const pointReach = 3.2;
/** A cell is cut into at most this many pieces along each axis, until they are that share of the radius. */
const [mostPieces, pieceSize] = [4, 1 / (7 * Math.PI)];

export interface Placement extends Axes {
  readonly centre: Vector;
  readonly elements: Elements;
}

/** A cell's part of an element: its weight, and that times the blades' heading there, along the disc's two axes. */
export interface Overlap {
  readonly element: number;
  readonly weights: [number, number, number];
}

export interface Footprint {
  readonly cell: number;
  /** From the disc's centre. */
  readonly offset: Vector;
  /** The larger of its widths across the disc. */
  readonly width: number;
  readonly overlaps: readonly Overlap[];
}

export class Footprints {
  readonly #geometry: Geometry;
  readonly #sides: CellSides;
  readonly #cellCount: number;

  constructor(mesh: LocalMesh, geometry: Geometry) {
    this.#geometry = geometry;
    this.#sides = listCellSides(mesh);
    this.#cellCount = mesh.cellCount;
  }

  /** For each point, the cells that may matter within its distance. One pass serves all. */
  near(points: readonly Vector[], distances: readonly number[]): number[][] {
    const { cellCentre, faceCentre } = this.#geometry;
    const [{ start, sides }, tree] = [this.#sides, new PointTree(Float64Array.from(points.flat()))];
    const farthest = distances.reduce((a, b) => Math.max(a, b));
    const lists = points.map((): number[] => []);
    const [low, high, found] = [new Float64Array(3), new Float64Array(3), [] as number[]];
    for (let cell = 0; cell < this.#cellCount; cell++) {
      let squared = 0;
      for (let at = start[cell]; at < start[cell + 1]; at++) {
        let sum = 0;
        for (let axis = 0; axis < 3; axis++)
          sum += (faceCentre[3 * faceOf(sides[at]) + axis] - cellCentre[3 * cell + axis]) ** 2;
        if (sum > squared) squared = sum;
      }
      const own = pointReach * Math.sqrt(squared);
      for (let axis = 0; axis < 3; axis++) {
        low[axis] = cellCentre[3 * cell + axis] - own - farthest;
        high[axis] = cellCentre[3 * cell + axis] + own + farthest;
      }
      tree.collect(low, high, found);
      if (found.length === 0) continue;
      for (const point of found.splice(0)) {
        const way = subtract(points[point], vectorAt(cellCentre, cell));
        if (dot(way, way) <= (own + distances[point]) ** 2) lists[point].push(cell);
      }
    }
    return lists;
  }

  /** How far from its centre a disc of that radius reaches. */
  static reachOf(radius: number): number {
    return radius * Math.hypot(1, reach * thickness);
  }

  /** A weight for each cell, which falls smoothly with the point's distance in the cell's own widths. */
  atPoint(point: Vector, cells: readonly number[]): number[] {
    return cells.map((cell) => {
      const [[a, b, c], way] = [this.#moments(cell), subtract(point, vectorAt(this.#geometry.cellCentre, cell))];
      const solved = [cross(b, c), cross(c, a), cross(a, b)].map((row) => dot(row, way) / dot(a, cross(b, c)));
      const squared = dot(way, vectorAt(solved, 0));
      return squared >= 0 ? Math.max(1 - squared / pointReach ** 2, 0) ** 4 : 0;
    });
  }

  /** Undefined where the cell has no part in the disc. */
  on({ centre, normal, first, second, elements }: Placement, cell: number): Footprint | undefined {
    const [rows, radius] = [this.#moments(cell), elements.edges.at(-1)!];
    const between = (a: Vector, b: Vector): number => dot(a, [dot(rows[0], b), dot(rows[1], b), dot(rows[2], b)]);
    const offset = subtract(vectorAt(this.#geometry.cellCentre, cell), centre);
    // The cell's own thickness widens the Gaussian, as a mean over it would.
    const depth = Math.sqrt((thickness * radius) ** 2 + (2 / 3) * Math.abs(between(normal, normal)));
    const bell = Math.exp(-((dot(offset, normal) / depth) ** 2)) - Math.exp(-(reach ** 2));
    if (bell <= 0) return undefined;

    // The square root of the moments across the disc takes a unit square to the cell's shadow.
    const [xx, xy, yy] = [Math.abs(between(first, first)), between(first, second), Math.abs(between(second, second))];
    const area = Math.sqrt(Math.max(xx * yy - xy ** 2, 0));
    const root = Math.sqrt(xx + yy + 2 * area);
    const [a, b, c] = [(xx + area) / root, xy / root, (yy + area) / root];
    const width = 2 * Math.sqrt((xx + yy) / 2 + Math.hypot((xx - yy) / 2, xy));
    const [x, y] = [dot(offset, first), dot(offset, second)];
    if (Math.hypot(x, y) > radius + width) return undefined;

    const pieces = Math.min(Math.ceil(width / (pieceSize * radius)), mostPieces);
    const weight = (this.#geometry.cellVolume[cell] * bell) / (depth * pieces ** 2);
    const overlaps: Overlap[] = [];
    for (let k = 0; k < pieces ** 2; k++) {
      const [s, t] = [(2 * (k % pieces) + 1) / pieces - 1, (2 * Math.floor(k / pieces) + 1) / pieces - 1];
      share(elements, x + a * s + b * t, y + b * s + c * t, width / pieces, weight, overlaps);
    }
    return overlaps.length > 0 ? { cell, offset, width, overlaps } : undefined;
  }

  /** The rows of a matrix that has, for a box, the squares of its half widths. */
  #moments(cell: number): [Vector, Vector, Vector] {
    const [{ faceArea, faceCentre, cellCentre, cellVolume }, { start, sides }] = [this.#geometry, this.#sides];
    const rows: [Vector, Vector, Vector] = [
      [0, 0, 0],
      [0, 0, 0],
      [0, 0, 0],
    ];
    for (const side of sides.subarray(start[cell], start[cell + 1])) {
      const way = subtract(vectorAt(faceCentre, faceOf(side)), vectorAt(cellCentre, cell));
      const part = ((pointsInward(side) ? -1 : 1) * dot(vectorAt(faceArea, faceOf(side)), way)) / cellVolume[cell];
      for (let axis = 0; axis < 3; axis++) rows[axis] = add(rows[axis], scale(way, part * way[axis]));
    }
    return rows;
  }
}

/** Shares out a piece of that `size` by how it overlaps the rings, and the sectors. */
function share(elements: Elements, x: number, y: number, size: number, weight: number, overlaps: Overlap[]): void {
  const { edges, sectors, sense } = elements;
  const radius = Math.hypot(x, y);
  const [inner, outer] = [radius - size / 2, radius + size / 2];
  const middle = (Math.atan2(y, x) * sectors) / (2 * Math.PI);
  const half = (Math.min(size / (2 * radius), Math.PI) * sectors) / (2 * Math.PI);
  // A piece on the axis has no one heading.
  const perLength = sense / Math.max(radius, size / 2);
  for (let ring = 0; ring + 1 < edges.length && edges[ring] < outer; ring++) {
    const within = (from: number, to: number): number =>
      Math.max(Math.min(to, edges[ring + 1]) - Math.max(from, edges[ring]), 0);
    const inRing = (within(inner, outer) + within(0, -inner)) / size;
    for (let step = Math.floor(middle - half); inRing > 0 && step < middle + half; step++) {
      const part = (weight * inRing * (Math.min(step + 1, middle + half) - Math.max(step, middle - half))) / (2 * half);
      const element = ring * sectors + ((step + 2 * sectors) % sectors);
      const known = overlaps.find((overlap) => overlap.element === element);
      const { weights } = known ?? overlaps[overlaps.push({ element, weights: [0, 0, 0] }) - 1];
      weights[0] += part;
      weights[1] -= part * perLength * y;
      weights[2] += part * perLength * x;
    }
  }
}
