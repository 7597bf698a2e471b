/** The points at which each reference cell holds its solution. Every set is a lattice, in the order of the modes. */
import type { NodalSets, SimplexNodes } from '../../config/case.js';
import { remembered } from '../../support/remembered.js';
import type { Vector } from '../../support/vector.js';
import { Interpolation, modesOf, type Space } from './basis.js';
import { linePoints } from './jacobi.js';
import { cubatureNodes } from './simplexNodes.js';

export const evenNodes: NodalSets = { line: 'even', triangle: 'even', tetrahedron: 'even', pyramid: 'even' };

function triangleNodes(kind: SimplexNodes, order: number): readonly Vector[] {
  if (kind === 'shunnHam') return cubatureNodes(2, order);
  return modesOf({ shape: 'prism', order, flat: true }).map(([i, j]) => [i / order, j / order, 0.5]);
}

/** Evenly spaced ones start from order 1. */
export function nodesOf(space: Space, sets: NodalSets): readonly Vector[] {
  const { shape, order, flat } = space;
  const [line, lattice] = [linePoints(sets.line, order), modesOf(space)];
  const heights = flat ? [0.5] : line;
  switch (shape) {
    case 'hexahedron':
      return lattice.map(([i, j, k]) => [line[i], line[j], heights[k]]);
    case 'prism':
      return heights.flatMap((z) => triangleNodes(sets.triangle, order).map(([x, y]): Vector => [x, y, z]));
    case 'tetrahedron':
      if (sets.tetrahedron === 'shunnHam') return cubatureNodes(3, order);
      return lattice.map(([i, j, k]) => [i / order, j / order, k / order]);
    case 'pyramid':
      return lattice.map(([i, j, k]) => {
        const [z, across] = [linePoints(sets.pyramid, order)[k], linePoints(sets.pyramid, order - k)];
        return [across[i] * (1 - z), across[j] * (1 - z), z];
      });
  }
}

export const interpolationOn = remembered(
  (space: Space, sets: NodalSets): Interpolation => new Interpolation(space, nodesOf(space, sets)),
);
