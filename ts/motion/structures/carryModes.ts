/**
 * Carries mode shapes from a structure's points to any place, by a moving least-squares fit of a linear field.
 *
 * A plate or a beam gives no slope across itself. A small penalty on strain then makes the place turn with the structure,
 * and one on the difference from the points' own rotations gives a beam its twist. Neither disturbs a rigid motion, so
 * loads that go back by the transpose keep their force and moment.
 */
import type { Mode } from '../../formats/modes/modeSet.js';
import { type Neighbour, PointTree } from '../../mesh/pointTree.js';
import { solvePositive } from '../../support/cholesky.js';
import { cross, norm, scale, subtract, unitAxes, type Vector, vectorAt } from '../../support/vector.js';

const fewestNeighbours = 12;
/** Of the square of the distance to the structure: a cloud narrower than its root is taken to be thin. */
const penaltyShare = 3e-3;
/** A cloud of less than this width for its length is a line. */
const leastWidth = 1e-3;
/** The displacement, and then its slope along each axis. */
const unknowns = 12;
const slope = (component: number, along: number): number => 3 * (along + 1) + component;

type Row = readonly (readonly [unknown: number, factor: number])[];

/** The rotation about a direction, as a sum of slopes. */
const turnAbout = (direction: Vector): Row =>
  direction.flatMap((part, axis) => {
    const [next, last] = [(axis + 1) % 3, (axis + 2) % 3];
    return [[slope(last, next), part / 2] as const, [slope(next, last), -part / 2] as const];
  });

/** The longest way from the first of some points to another, and how far the rest stray from that line. */
function measure(points: readonly Vector[]): { line: Vector; width: number } {
  const spokes = points.map((point) => subtract(point, points[0]));
  const line = spokes.reduce((a, b) => (norm(b) > norm(a) ? b : a));
  return { line, width: spokes.reduce((most, spoke) => Math.max(most, norm(cross(spoke, line))), 0) / (norm(line) || 1) };
}

export class ModeCarrier {
  /** The direction of a 3D structure that is a line of points without rotations, and so cannot twist. */
  readonly untwisted?: Vector;
  readonly #points: readonly Vector[];
  readonly #modes: readonly Mode[];
  readonly #tree: PointTree;
  /** Solid elements leave their points' rotations at zero. */
  readonly #turns: Uint8Array;
  /** How wide a neighbourhood without rotations should be, if the structure allows. */
  readonly #width: number;

  constructor(points: Float64Array, modes: readonly Mode[], isFlat: boolean) {
    this.#points = Array.from({ length: points.length / 3 }, (_, point) => vectorAt(points, point));
    this.#modes = modes;
    this.#tree = new PointTree(points);
    const any = (point: number, field: 'shape' | 'rotations'): boolean => modes.some((mode) => norm(vectorAt(mode[field] ?? [], point)) > 0);
    const hasTurns = this.#points.some((_, point) => any(point, 'rotations'));
    this.#turns = Uint8Array.from(this.#points, (_, point) => Number(hasTurns && (any(point, 'rotations') || !any(point, 'shape'))));
    const { line, width } = measure(this.#points);
    const isLine = width <= leastWidth * norm(line);
    this.#width = isFlat || isLine ? 0 : width;
    if (isLine && !isFlat && !hasTurns && norm(line) > 0) this.untwisted = scale(line, 1 / norm(line));
  }

  /** Three numbers for each mode, and how far the nearest point is. */
  at(place: Vector): { shapes: Float64Array; distance: number } {
    const { near, reach } = this.#neighbours(place);
    const matrix = new Float64Array(unknowns ** 2);
    const sides = new Float64Array(unknowns * this.#modes.length);
    const fit = (row: Row, weight: number, wanted?: (mode: Mode) => number): void => {
      for (const [a, first] of row) for (const [b, second] of row) matrix[unknowns * a + b] += weight * first * second;
      for (let k = 0; wanted && k < this.#modes.length; k++) {
        const value = weight * wanted(this.#modes[k]);
        for (const [a, factor] of row) sides[unknowns * k + a] += factor * value;
      }
    };
    // Lengths count in `reach`. The weight is nearly singular at a point, so that the fit passes through it.
    const weights = near.map(({ distance }) => (1 - (distance / reach) ** 2) ** 2 / ((distance / reach) ** 2 + 1e-8));
    const total = weights.reduce((a, b) => a + b);
    const penalty = penaltyShare * ((near[0].distance / reach) ** 2 + 1e-8);
    near.forEach(({ point }, item) => {
      const [weight, way] = [weights[item] / total, scale(subtract(this.#points[point], place), 1 / reach)];
      unitAxes.forEach((direction, axis) => {
        fit([[axis, 1], ...way.map((part, along) => [slope(axis, along), part] as const)], weight, ({ shape }) => shape[3 * point + axis]);
        if (this.#turns[point]) fit(turnAbout(direction), weight * penalty, ({ rotations }) => reach * (rotations?.[3 * point + axis] ?? 0));
      });
    });
    unitAxes.forEach((direction, axis) => {
      for (let along = 0; along <= axis; along++) fit([[slope(axis, along), 0.5], [slope(along, axis), 0.5]], penalty);
      fit(turnAbout(direction), 1e-8 * penalty);
    });
    if (this.untwisted) fit(turnAbout(this.untwisted), penalty);
    solvePositive(matrix, unknowns, sides);
    return { shapes: sides.filter((_, k) => k % unknowns < 3), distance: near[0].distance };
  }

  /** Enough to tell how the structure turns. Weights fade to nothing at `reach`, so that the fit is continuous. */
  #neighbours(place: Vector): { near: Neighbour[]; reach: number } {
    for (let count = fewestNeighbours; ; count *= 2) {
      const found = this.#tree.nearestSeveral(place, count + 1);
      const farthest = found.at(-1)!.distance;
      if (found.length <= count) return { near: found, reach: 2 * farthest || 1 };
      const weighty = found.filter(({ distance }) => distance - found[0].distance < 0.8 * (farthest - found[0].distance));
      if (weighty.length === 0 || farthest < (1 + 1e-6) * found[0].distance) continue;
      const { line, width } = measure(weighty.map(({ point }) => this.#points[point]));
      const isSpread = norm(line) > 0 && width >= 0.1 * Math.min(this.#width, norm(line));
      if (isSpread || weighty.some(({ point }) => this.#turns[point])) return { near: found, reach: farthest };
    }
  }
}
