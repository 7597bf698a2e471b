/**
 * Blends the bends of a cell's edges over the cell. What it gives on a face depends on that face's edges alone:
 * a Coons patch on a quadrilateral, and on a triangle the cubic whose centre term reproduces quadratics.
 */
import { facesOfShape } from '../../mesh/elementShapes.js';
import type { Vector } from '../../support/vector.js';
import { type Bending, cornerShares, cornersOf, mostCorners, type Shape, type ShapedCells, shapes } from '../shapes.js';
import { bendWidth, heightOf } from './bends.js';
import type { EdgeTable } from './edgeTable.js';

type Pair = readonly [from: number, to: number];

/** A reference cell's edge, and all that run beside it through quadrilaterals, itself included. */
interface ReferenceEdge {
  readonly ends: Pair;
  readonly family: readonly Pair[];
}

function listReferenceEdges(shape: Shape): ReferenceEdge[] {
  const faces = facesOfShape(3, cornersOf[shape].length)!;
  const familyOf = (ends: Pair): Pair[] => {
    const family = [ends];
    for (const [from, to] of family) {
      for (const face of faces.filter((each) => each.length === 4 && each.includes(from) && each.includes(to))) {
        const diagonalTo = (corner: number): number => face[(face.indexOf(corner) + 2) % 4];
        if (family.every(([known]) => known !== diagonalTo(to))) family.push([diagonalTo(to), diagonalTo(from)]);
      }
    }
    return family;
  };
  return faces
    .flatMap((face) => face.map((corner, k): Pair => [corner, face[(k + 1) % face.length]]))
    .filter(([from, to]) => from < to)
    .map((ends) => ({ ends, family: familyOf(ends) }));
}

const referenceEdges = shapes.map(listReferenceEdges);

/** For each edge of a cell of this kind, the shares that a point has of the even and the odd part of its bend. */
export function edgeShares(kind: number, point: Vector): number[] {
  const corners = cornerShares(shapes[kind], point);
  const shares: number[] = [];
  for (const { ends, family } of referenceEdges[kind]) {
    const behind = family.reduce((sum, [from]) => sum + corners[from], 0);
    const ahead = family.reduce((sum, [, to]) => sum + corners[to], 0);
    const even = corners[ends[0]] * ahead;
    shares.push(even, even * (behind - ahead));
  }
  return shares;
}

/** Reads one cell at a time, into storage that the next cell reuses. */
export class BentCellReader {
  /** How many of the cell's edges are bent. */
  count = 0;
  /** For each of those: the mesh's edge, its place among the cell's, and the even and the odd part of its bend. */
  readonly edges = new Int32Array(12);
  readonly places = new Int32Array(12);
  readonly parts = new Float64Array(12 * bendWidth);

  constructor(
    readonly cells: ShapedCells,
    private readonly table: EdgeTable,
    private readonly bends: Float64Array,
  ) {}

  /** Whether it is bent. */
  read(cell: number): boolean {
    const { cells, bends, parts } = this;
    this.count = 0;
    referenceEdges[cells.kinds[cell]].forEach(({ ends }, place) => {
      const from = cells.corners[mostCorners * cell + ends[0]];
      const to = cells.corners[mostCorners * cell + ends[1]];
      const edge = this.table.find(from, to);
      if (heightOf(bends, edge) === 0) return;
      for (let axis = 0; axis < 3; axis++) {
        const first = bends[bendWidth * edge + axis];
        const second = bends[bendWidth * edge + 3 + axis];
        parts[bendWidth * this.count + axis] = (first + second) / 2;
        parts[bendWidth * this.count + 3 + axis] = (from < to ? first - second : second - first) / 2;
      }
      this.edges[this.count] = edge;
      this.places[this.count++] = place;
    });
    return this.count > 0;
  }
}

export function bendingOf(reader: BentCellReader): Bending {
  const { cells, places, parts } = reader;
  return (cell, points) => {
    if (!reader.read(cell)) return undefined;
    return points.map((point) => {
      const shares = edgeShares(cells.kinds[cell], point);
      const moved: [number, number, number] = [0, 0, 0];
      for (let k = 0; k < reader.count; k++) {
        for (let axis = 0; axis < 3; axis++) {
          const at = bendWidth * k + axis;
          moved[axis] += shares[2 * places[k]] * parts[at] + shares[2 * places[k] + 1] * parts[at + 3];
        }
      }
      return moved;
    });
  };
}
