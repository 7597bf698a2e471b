/** The four reference cells, each with a corner at the origin and unit edges along the axes. */
import type { Vector } from '../support/vector.js';

export const shapes = ['hexahedron', 'prism', 'pyramid', 'tetrahedron'] as const;
export type Shape = (typeof shapes)[number];

/** In the order of `CellShapeReader`: the base anticlockwise as seen from within, and then what lies above it. */
// prettier-ignore
export const cornersOf: Record<Shape, readonly Vector[]> = {
  hexahedron: [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [1, 1, 1], [0, 1, 1]],
  prism: [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1], [1, 0, 1], [0, 1, 1]],
  pyramid: [[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 0, 1]],
  tetrahedron: [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]],
};

/** The share that each corner has in a point of a straight-edged cell. */
export function cornerShares(shape: Shape, [x, y, z]: Vector): number[] {
  const column = (base: readonly number[]): number[] => [1 - z, z].flatMap((part) => base.map((own) => own * part));
  if (shape === 'tetrahedron') return [1 - x - y - z, x, y, z];
  if (shape === 'prism') return column([1 - x - y, x, y]);
  if (shape === 'hexahedron') return column([(1 - x) * (1 - y), x * (1 - y), x * y, (1 - x) * y]);
  const twist = z < 1 ? (x * y) / (1 - z) : 0;
  return [1 - x - y - z + twist, x - twist, twist, y - twist, z];
}

export const mostCorners = 8;

/** The shape and the corners of each of a rank's own cells. */
export interface ShapedCells {
  /** Places in `shapes`. */
  readonly kinds: Uint8Array;
  /** `mostCorners` for each cell, of which its shape uses the first. They are the mesh's nodes. */
  readonly corners: Int32Array;
}

/** How far some points of a cell, given in its reference cell, lie from where straight edges put them. */
export type Bending = (cell: number, points: readonly Vector[]) => Vector[] | undefined;
