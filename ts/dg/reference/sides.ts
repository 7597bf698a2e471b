/** The faces of a reference cell, and the points on them at which fluxes are found. */
import { usualNodes } from '../../config/case.js';
import { facesOfShape } from '../../mesh/elementShapes.js';
import { type Dense, denseOf, product, transposed } from '../../support/dense.js';
import { add, cross, scale, subtract, type Vector } from '../../support/vector.js';
import { cornerShares, cornersOf } from '../shapes.js';
import type { Space } from './basis.js';
import { gaussRule } from './jacobi.js';
import { interpolationOn } from './nodes.js';

export interface Side {
  /** Places among the cell's, anticlockwise as seen from outside. */
  readonly corners: readonly number[];
  /** Outwards, and as long as the parallelogram on two of its edges is large. */
  readonly normal: Vector;
  /** The place of its first point among all the cell's. */
  readonly first: number;
  /** None on the two planes of a 2D case. */
  readonly points: readonly Vector[];
  /** The share that each of its corners has in each point. */
  readonly shares: readonly (readonly number[])[];
  readonly weights: Float64Array;
  /** The integrals of the products of its Lagrange functions. */
  readonly mass: Dense;
}

type FaceRule = Pick<Side, 'shares' | 'weights' | 'mass'>;

/** Whatever the cells' own nodes, these have every symmetry of the face, so that both of its cells use the same. */
function faceRule(corners: number, { order, flat }: Space): FaceRule {
  const shape = corners === 3 ? 'prism' : 'hexahedron';
  const sharesAt = ([x, y]: readonly number[]): number[] => cornerShares(shape, [x, y, 0]).slice(0, corners);
  if (flat) {
    const { points, weights } = gaussRule(order + 1, 0);
    const mass = denseOf(order + 1, order + 1, (a, b) => (a === b ? weights[a] : 0));
    return { shares: points.map((x) => sharesAt([x, 0.5])), weights, mass };
  }
  const { nodes, integrals, toModes } = interpolationOn({ shape, order, flat: true }, usualNodes);
  return { shares: nodes.map(sharesAt), weights: integrals, mass: product(transposed(toModes), toModes) };
}

export function sidesOf(space: Space): Side[] {
  const places = cornersOf[space.shape];
  let count = 0;
  return facesOfShape(3, places.length)!.map((corners) => {
    const own = corners.map((corner) => places[corner]);
    const normal = cross(subtract(own[1], own[0]), subtract(own.at(-1)!, own[0]));
    const isPlane = space.flat && normal[2] !== 0;
    const rule = isPlane ? { shares: [], weights: new Float64Array(), mass: [] } : faceRule(corners.length, space);
    const points = rule.shares.map((shares) => own.map((place, k) => scale(place, shares[k])).reduce(add));
    count += points.length;
    return { corners, normal, first: count - points.length, points, ...rule };
  });
}

/** For each point of `side`, the one of `other` that lies there when corner k of the first is `meeting[k]` of the second. */
export function matchPoints(side: Side, other: Side, meeting: readonly number[]): number[] {
  return side.shares.map((own) => {
    const gaps = other.shares.map((theirs) => Math.hypot(...own.map((share, k) => share - theirs[meeting[k]])));
    return gaps.indexOf(Math.min(...gaps));
  });
}
