/** The polynomials of each reference cell: an orthonormal basis, exact integrals, and interpolation. */
import { type Dense, denseOf, inverted, product } from '../../support/dense.js';
import { remembered } from '../../support/remembered.js';
import type { Vector } from '../../support/vector.js';
import type { Shape } from '../shapes.js';
import { gaussRule, jacobi, type Jet, mixed, one, times } from './jacobi.js';

export interface Space {
  readonly shape: Shape;
  readonly order: number;
  /** Whether nothing varies along z, as in the hexahedra and prisms of a 2D case. */
  readonly flat: boolean;
}

type Mode = readonly [number, number, number];

const degreeOf = (shape: Shape, [i, j, k]: Mode): number =>
  ({ hexahedron: Math.max(i, j, k), prism: Math.max(i + j, k), pyramid: Math.max(i, j) + k, tetrahedron: i + j + k })[
    shape
  ];

/** The degrees along each axis, which also number the nodes of a lattice. The first is the constant. */
export const modesOf = remembered(({ shape, order, flat }: Space): readonly Mode[] => {
  const each = Array.from({ length: order + 1 }, (_, k) => k);
  return (flat ? [0] : each)
    .flatMap((k) => each.flatMap((j) => each.map((i): Mode => [i, j, k])))
    .filter((mode) => degreeOf(shape, mode) <= order);
});

export const modeDegrees = (space: Space): number[] => modesOf(space).map((mode) => degreeOf(space.shape, mode));

/** A pyramid's functions have no one slope at its apex, so that is approached from below. */
const belowApex = 1e-13;

/** Dubiner's (1991) functions, and for pyramids the rational ones of Bergot, Cohen and Duruflé (2010). */
function modeAt(shape: Shape, [i, j, k]: Mode, point: Vector): Jet {
  const atApex = shape === 'pyramid' && point[2] > 1 - belowApex;
  const rest = atApex ? 1 - (1 - belowApex) : 0;
  const [px, py, pz] = atApex ? [rest / 2, rest / 2, 1 - rest] : point;
  const [x, y, z]: Jet[] = [
    [px, 1, 0, 0],
    [py, 0, 1, 0],
    [pz, 0, 0, 1],
  ];
  const top = mixed(1, one, -1, z);
  const normalised = (squaredSize: number, ...factors: Jet[]): Jet =>
    mixed(Math.sqrt(squaredSize), factors.reduce(times), 0, one);
  switch (shape) {
    case 'hexahedron':
      return normalised((2 * i + 1) * (2 * j + 1) * (2 * k + 1), jacobi(i, 0, x), jacobi(j, 0, y), jacobi(k, 0, z));
    case 'prism':
      return normalised(
        (2 * i + 1) * 2 * (i + j + 1) * (2 * k + 1),
        jacobi(i, 0, x, mixed(1, one, -1, y)),
        jacobi(j, 2 * i + 1, y),
        jacobi(k, 0, z),
      );
    case 'tetrahedron':
      return normalised(
        (2 * i + 1) * 2 * (i + j + 1) * (2 * (i + j + k) + 3),
        jacobi(i, 0, x, mixed(1, top, -1, y)),
        jacobi(j, 2 * i + 1, y, top),
        jacobi(k, 2 * (i + j + 1), z),
      );
    case 'pyramid': {
      const [least, most] = [Math.min(i, j), Math.max(i, j)];
      return normalised(
        (2 * i + 1) * (2 * j + 1) * (2 * (most + k) + 3),
        jacobi(i, 0, x, top),
        jacobi(j, 0, y, top),
        [top[0] ** -least, 0, 0, least * top[0] ** (-least - 1)],
        jacobi(k, 2 * most + 2, z),
      );
    }
  }
}

/** A row for each point, and a column for each function. */
export interface Tabulation {
  readonly values: Dense;
  readonly slopes: readonly Dense[];
}

export function tabulate(space: Space, points: readonly Vector[]): Tabulation {
  const modes = modesOf(space);
  const jets = points.map((point) => modes.map((mode) => modeAt(space.shape, mode, point)));
  const [values, ...slopes] = [0, 1, 2, 3].map((part) =>
    denseOf(points.length, modes.length, (row, mode) => jets[row][mode][part]),
  );
  return { values, slopes };
}

/** The functions that are 1 at one of some nodes and 0 at the others. */
export class Interpolation {
  /** From values at the nodes to the orthonormal basis. */
  readonly toModes: Dense;

  constructor(
    readonly space: Space,
    readonly nodes: readonly Vector[],
  ) {
    this.toModes = inverted(tabulate(space, nodes).values);
  }

  values(points: readonly Vector[]): Dense {
    return product(tabulate(this.space, points).values, this.toModes);
  }

  at(points: readonly Vector[]): Tabulation {
    const { values, slopes } = tabulate(this.space, points);
    return { values: product(values, this.toModes), slopes: slopes.map((slope) => product(slope, this.toModes)) };
  }

  /** Of each function over the cell. */
  get integrals(): Float64Array {
    return this.toModes[0].map((value) => value * Math.sqrt(referenceVolumes[this.space.shape]));
  }
}

export const referenceVolumes: Record<Shape, number> = {
  hexahedron: 1,
  prism: 1 / 2,
  pyramid: 1 / 3,
  tetrahedron: 1 / 6,
};

export interface Rule {
  readonly points: readonly Vector[];
  readonly weights: readonly number[];
}

/** Exact for products of two of the space's functions. It is Gauss's rule on a cube that collapses to the cell. */
export function exactRule({ shape, order, flat }: Space): Rule {
  const [narrowsY, narrowsZ] = [shape === 'prism' || shape === 'tetrahedron', referenceVolumes[shape] < 1 / 2];
  const [alongX, alongY] = [gaussRule(order + 1, 0), gaussRule(order + 1, Number(narrowsY))];
  const alongZ = gaussRule(flat ? 1 : order + 1, narrowsZ ? 2 : 0);
  const terms = modesOf({ shape: 'hexahedron', order, flat }).map(([i, j, k]) => {
    const [a, b, c] = [alongX.points[i], alongY.points[j], alongZ.points[k]];
    const top = narrowsZ ? 1 - c : 1;
    const point: Vector = [a * (narrowsY ? 1 - b : 1) * top, b * top, c];
    return { point, weight: alongX.weights[i] * alongY.weights[j] * alongZ.weights[k] };
  });
  return { points: terms.map(({ point }) => point), weights: terms.map(({ weight }) => weight) };
}
