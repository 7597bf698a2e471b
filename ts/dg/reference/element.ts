/**
 * The operators of the strong-form nodal scheme on a reference cell (Hesthaven and Warburton, 2008), with exact mass
 * matrices. On Gauss's points most of a hexahedron's entries are zero, and leaving those out is sum factorisation.
 */
import { usualNodes } from '../../config/case.js';
import { type Dense, denseOf, product, transposed } from '../../support/dense.js';
import { remembered } from '../../support/remembered.js';
import type { Vector } from '../../support/vector.js';
import { exactRule, type Interpolation, type Space, tabulate } from './basis.js';
import { interpolationOn } from './nodes.js';
import { type Side, sidesOf } from './sides.js';

export interface Element {
  readonly space: Space;
  readonly dimensions: 2 | 3;
  readonly basis: Interpolation;
  readonly nodeCount: number;
  readonly sides: readonly Side[];
  /** Those of all its sides, each with the area vector that it stands for. */
  readonly facePoints: readonly Vector[];
  readonly faceAreas: readonly Vector[];
  /** From nodes to face points. */
  readonly trace: Dense;
  /** From what leaves through each face point to its share of the divergence at the nodes. */
  readonly lift: Dense;
  /** For each axis: the derivative at the nodes, less the lifted share of the cell's own values on its faces. */
  readonly interior: readonly Dense[];
  /** For each axis: the derivative alone. */
  readonly slopes: readonly Dense[];
}

/** Its nodes are always a quadrature's. Fluxes that are sampled at others alias so much that coarse laminar layers diverge. */
export const elementOf = remembered((space: Space): Element => {
  const basis = interpolationOn(space, usualNodes);
  const sides = sidesOf(space);
  const facePoints = sides.flatMap(({ points }) => points);
  const atNodes = tabulate(space, basis.nodes).values;
  const [trace, nodeCount] = [basis.values(facePoints), basis.nodes.length];

  const spread = denseOf(facePoints.length, facePoints.length, () => 0);
  for (const { first, mass, weights } of sides)
    mass.forEach((row, k) =>
      spread[first + k].set(
        row.map((entry, column) => entry / weights[column]),
        first,
      ),
    );
  const lift = product(atNodes, transposed(tabulate(space, facePoints).values), spread);

  // The derivative of a pyramid's function is not in its space, and is projected.
  const rule = exactRule(space);
  const { values, slopes: exact } = tabulate(space, rule.points);
  const weighted = transposed(values.map((row, k) => row.map((value) => value * rule.weights[k])));
  const dimensions = space.flat ? 2 : 3;
  const slopes = exact.slice(0, dimensions).map((slope) => product(atNodes, weighted, slope, basis.toModes));
  const faceAreas = sides.flatMap(({ normal: [x, y, z], weights }) =>
    Array.from(weights, (weight): Vector => [weight * x, weight * y, weight * z]),
  );
  const interior = slopes.map((slope, axis) => {
    const own = product(
      lift,
      trace.map((row, point) => row.map((value) => value * faceAreas[point][axis])),
    );
    return denseOf(nodeCount, nodeCount, (row, column) => slope[row][column] - own[row][column]);
  });
  return { space, dimensions, basis, nodeCount, sides, facePoints, faceAreas, trace, lift, interior, slopes };
});

/** From the nodes of one basis to those of another on the same shape. It is exact where that has room, and else a projection. */
export function conversion(from: Interpolation, to: Interpolation): Dense {
  const order = Math.max(from.space.order, to.space.order);
  const { points, weights } = exactRule({ ...to.space, order, flat: from.space.flat && to.space.flat });
  const weighted = from.values(points).map((row, k) => row.map((value) => value * weights[k]));
  return product(tabulate(to.space, to.nodes).values, transposed(tabulate(to.space, points).values), weighted);
}
