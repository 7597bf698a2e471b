/** A reference cell cut into small straight ones, its pieces. Every side is cut evenly, so neighbours' pieces meet. */
import { facesOfShape } from '../../mesh/elementShapes.js';
import { remembered } from '../../support/remembered.js';
import { add, cross, dot, scale, subtract, type Vector } from '../../support/vector.js';
import { referenceVolumes, type Space } from '../reference/basis.js';
import { cornerShares, cornersOf, type Shape, shapes } from '../shapes.js';

export interface Piece {
  readonly shape: Shape;
  /** Places among the cutting's `points`, in the order of `cornersOf`. */
  readonly corners: readonly number[];
  readonly centre: Vector;
  readonly volume: number;
  /** Each goes round anticlockwise as seen from outside, and lies on one of the cell's sides or on side -1. */
  readonly faces: readonly { readonly corners: readonly number[]; readonly side: number }[];
}

export interface Cutting {
  readonly points: readonly Vector[];
  /** For each point: the cell's corners that have a share in it, and the share of every corner. */
  readonly holders: readonly (readonly number[])[];
  readonly shares: readonly (readonly number[])[];
  readonly pieces: readonly Piece[];
}

/** Along an edge. A hexahedron then has as many pieces as nodes. */
export const cutsOf = ({ order }: Pick<Space, 'order'>): number => order + 1;

export const meanOf = (points: readonly Vector[]): Vector => scale(points.reduce(add), 1 / points.length);

/** How far a point is within each of the planes that bound a reference cell of that size. */
export function depthsIn(shape: Shape, [x, y, z]: Vector, size = 1): number[] {
  const reaches = { hexahedron: [x, y, z], prism: [x + y, z], pyramid: [x + z, y + z], tetrahedron: [x + y + z] };
  return [x, y, z, ...reaches[shape].map((reach) => size - reach)];
}

/** The pieces that fill a cube of the lattice, by the digits of their corners. Those outside the cell are dropped. */
const fillings: Record<Shape, readonly string[]> = {
  hexahedron: ['000 100 110 010 001 101 111 011'],
  prism: ['000 100 010 001 101 011', '110 010 100 111 011 101'],
  pyramid: ['000 100 110 010 001', '001 011 111 101 110', '100 110 001 101', '010 110 011 001'],
  tetrahedron: [
    '000 100 010 001',
    '100 010 001 101',
    '100 110 010 101',
    '010 110 011 101',
    '010 011 001 101',
    '110 101 111 011',
  ],
};

export const cuttingOf = remembered((space: Space): Cutting => {
  const [{ shape, flat }, cuts] = [space, cutsOf(space)];
  const steps = Array.from({ length: cuts + 1 }, (_, k) => k);
  const rise = flat ? cuts : 1;
  const lattice = (flat ? [0, cuts] : steps)
    .flatMap((k) => steps.flatMap((j) => steps.map((i): Vector => [i, j, k])))
    .filter((point) => Math.min(...depthsIn(shape, point, cuts)) >= 0);
  const numbers = new Map(lattice.map((point, k) => [point.join(), k]));
  const points = lattice.map(([i, j, k]): Vector => [i / cuts, j / cuts, k / cuts]);
  const shares = points.map((point) => cornerShares(shape, point).map((share) => (share > 1e-12 ? share : 0)));
  const holders = shares.map((own) => own.flatMap((share, corner) => (share > 0 ? corner : [])));
  const sides = facesOfShape(3, cornersOf[shape].length)!;
  const sideOf = (corners: readonly number[]): number =>
    sides.findIndex((side) => corners.every((point) => holders[point].every((corner) => side.includes(corner))));

  const cubes = (flat ? [0] : steps).flatMap((k) => steps.flatMap((j) => steps.map((i): Vector => [i, j, k])));
  const pieces = cubes.flatMap((cube) =>
    fillings[shape].flatMap((filling): Piece | [] => {
      const corners = filling
        .split(' ')
        .map(([i, j, k]) => numbers.get(add(cube, [Number(i), Number(j), rise * Number(k)]).join()) ?? -1);
      if (corners.includes(-1)) return [];
      const faces = facesOfShape(3, corners.length)!.map((face) => face.map((corner) => corners[corner]));
      return {
        ...measure(corners.map((corner) => points[corner])),
        corners,
        faces: faces.map((face) => ({ corners: face, side: sideOf(face) })),
      };
    }),
  );
  return { points, holders, shares, pieces };
});

/** Of a piece, which is a sheared copy of a reference cell. */
function measure(corners: readonly Vector[]): Pick<Piece, 'shape' | 'centre' | 'volume'> {
  const shape = shapes.find((each) => cornersOf[each].length === corners.length)!;
  const [a, b, c] = [0, 1, 2].map((axis) => {
    const end = cornersOf[shape].findIndex((corner) => corner.every((part, k) => part === Number(k === axis)));
    return subtract(corners[end], corners[0]);
  });
  const centre =
    shape === 'pyramid' ? add(scale(meanOf(corners.slice(0, 4)), 0.75), scale(corners[4], 0.25)) : meanOf(corners);
  return { shape, centre, volume: referenceVolumes[shape] * dot(cross(a, b), c) };
}
