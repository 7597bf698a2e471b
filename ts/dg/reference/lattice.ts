/** A reference cell cut into a finite volume round each of its nodes. */
import { denseOf, innerProduct, solve, transposed } from '../../support/dense.js';
import { remembered } from '../../support/remembered.js';
import { add, norm, scale, subtract, type Vector, vectorAt } from '../../support/vector.js';
import type { Shape } from '../shapes.js';
import type { Space } from './basis.js';
import { elementOf } from './element.js';
import { evenNodes, nodesOf } from './nodes.js';

export interface Lattice {
  readonly centres: readonly Vector[];
  readonly volumes: Float64Array;
  /** Each volume is closed by these and by the face points that are nearest to it. */
  readonly joints: readonly { readonly from: number; readonly to: number; readonly area: Vector }[];
  /** For each face point. */
  readonly nearest: readonly number[];
}

/** Where the axes go in the cell whose edges are all of unit length. */
// prettier-ignore
const regularAxes: Record<Shape, readonly Vector[]> = {
  hexahedron: [[1, 0, 0], [0, 1, 0], [0, 0, 1]],
  prism: [[1, 0, 0], [0.5, Math.sqrt(3) / 2, 0], [0, 0, 1]],
  pyramid: [[1, 0, 0], [0, 1, 0], [0.5, 0.5, Math.SQRT1_2]],
  tetrahedron: [[1, 0, 0], [0.5, Math.sqrt(3) / 2, 0], [0.5, Math.sqrt(3) / 6, Math.sqrt(2 / 3)]],
};

function regularDistance(shape: Shape, a: Vector, b: Vector): number {
  return norm(
    subtract(a, b)
      .map((along, axis) => scale(regularAxes[shape][axis], along))
      .reduce(add),
  );
}

export const latticeOf = remembered((space: Space): Lattice => {
  const { basis, facePoints, faceAreas, nodeCount } = elementOf(space);
  const [centres, even] = [basis.nodes, nodesOf(space, evenNodes)];
  const distance = (a: Vector, b: Vector): number => regularDistance(space.shape, a, b);
  const volumes = positiveWeights(basis.integrals, transposed(basis.toModes));
  const links = even.flatMap((here, from) =>
    even.flatMap((there, to) => {
      if (to <= from || distance(here, there) * space.order > 1.01) return [];
      const conductance = 1 / (1 / volumes[from] + 1 / volumes[to]) / distance(centres[from], centres[to]) ** 2;
      return { from, to, conductance };
    }),
  );
  const nearest = facePoints.map((point) => {
    const gaps = centres.map((centre) => distance(centre, point));
    return gaps.findIndex((gap) => gap < Math.min(...gaps) + 1e-9);
  });

  // The areas are a potential flow that drains what the face points bring. The constant fixes the potential's level.
  const laplacian = denseOf(nodeCount, nodeCount, () => 1);
  for (const { from, to, conductance } of links) {
    laplacian[from][from] += conductance;
    laplacian[to][to] += conductance;
    laplacian[from][to] -= conductance;
    laplacian[to][from] -= conductance;
  }
  const open = denseOf(nodeCount, 3, () => 0);
  nearest.forEach((node, point) => open[node].set(add(vectorAt(open[node], 0), faceAreas[point])));
  const potential = solve(laplacian, open).map((row) => vectorAt(row, 0));
  const joints = links.map(({ from, to, conductance }) => {
    return { from, to, area: scale(subtract(potential[to], potential[from]), conductance) };
  });
  return { centres, volumes, joints, nearest };
});

/** Those of the nodes, or where one is next to nothing, the diagonal of the mass matrix with the same sum. */
function positiveWeights(weights: Float64Array, functions: readonly Float64Array[]): Float64Array {
  const sum = (values: Float64Array): number => values.reduce((a, b) => a + b);
  const diagonal = Float64Array.from(functions, (modes) => innerProduct(modes, modes));
  const lumped = diagonal.map((entry) => (entry * sum(weights)) / sum(diagonal));
  return weights.every((weight, k) => weight > 0.2 * lumped[k]) ? weights : lumped;
}
