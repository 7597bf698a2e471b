/**
 * Carries mode shapes from a structure's points to any place.
 *
 * A place has a foot on the structure: itself in a solid, and the nearest spot on a plate or a beam. The foot moves by a
 * moving least-squares fit of a linear field, and the arm from it to the place turns as the structure does there. Rigid
 * motions come through exactly, so loads that go back by the transpose keep their force and moment.
 */
import type { Mode } from '../../formats/modes/modeSet.js';
import { PointTree } from '../../mesh/pointTree.js';
import { addSquare, solveEach } from '../../support/leastSquares.js';
import { add, cross, dot, norm, scale, subtract, unitAxes, unit, type Vector, vectorAt } from '../../support/vector.js';

const fewestNeighbours = 12;
/** Points that spread less than this share of their distance from a place say nothing of how a field changes towards it. */
const leastSpread = 0.3;

interface Weighted {
  readonly point: number;
  readonly position: Vector;
  readonly weight: number;
}

/** Symmetric, by rows. */
type Matrix = readonly Vector[];

const sumOf = (items: readonly Weighted[], term: (item: Weighted, k: number) => Vector): Vector =>
  items.reduce<Vector>((sum, item, k) => add(sum, scale(term(item, k), item.weight)), [0, 0, 0]);
const times = (matrix: Matrix, vector: Vector): Vector => [
  dot(matrix[0], vector),
  dot(matrix[1], vector),
  dot(matrix[2], vector),
];
const traceOf = (matrix: Matrix): number => matrix[0][0] + matrix[1][1] + matrix[2][2];
const plusUnit = (matrix: Matrix, share: number): Matrix => matrix.map((row, k) => add(row, scale(unitAxes[k], share)));

/** It leaves at zero what the matrix does not determine. */
function solve(matrix: Matrix, side: Vector): Vector {
  const [size, solution] = [traceOf(matrix) || 1, Float64Array.from(side)];
  solveEach(
    Float64Array.from(matrix.flat(), (value) => value / size),
    solution,
  );
  return scale(vectorAt(solution, 0), 1 / size);
}

/** With weights that add up to 1: the mean position, each item's way from it, and the sum of their squares. */
function weigh(given: readonly Weighted[]): { items: Weighted[]; mean: Vector; ways: Vector[]; spread: Matrix } {
  const total = given.reduce((sum, { weight }) => sum + weight, 0);
  const items = given.map((item) => ({ ...item, weight: item.weight / total }));
  const mean = add(
    items[0].position,
    sumOf(items, ({ position }) => subtract(position, items[0].position)),
  );
  const ways = items.map(({ position }) => subtract(position, mean));
  return { items, mean, ways, spread: [0, 1, 2].map((axis) => sumOf(items, (_, k) => scale(ways[k], ways[k][axis]))) };
}

/** The longest way from the first of some points to another, and how far the rest stray from that line. */
function measure(points: readonly Vector[]): { line: Vector; width: number } {
  const spokes = points.map((point) => subtract(point, points[0]));
  const line = spokes.reduce((a, b) => (norm(b) > norm(a) ? b : a));
  return {
    line,
    width: spokes.reduce((most, spoke) => Math.max(most, norm(cross(spoke, line))), 0) / (norm(line) || 1),
  };
}

export class ModeCarrier {
  /** The direction of a 3D structure that is a line of points without rotations, and so cannot twist. */
  readonly untwisted?: Vector;
  /** From each place to the nearest point. */
  readonly distances: Float64Array;
  readonly #points: readonly Vector[];
  readonly #modes: readonly Mode[];
  readonly #tree: PointTree;
  /** Solid elements leave their points' rotations at zero. */
  readonly #turns: Uint8Array;
  /** How wide a neighbourhood without rotations should be, if the structure allows. */
  readonly #width: number;

  /** `places` are those of the surface. */
  constructor(points: Float64Array, modes: readonly Mode[], places: Float64Array, isFlat: boolean) {
    this.#points = Array.from({ length: points.length / 3 }, (_, point) => vectorAt(points, point));
    this.#modes = modes;
    this.#tree = new PointTree(points);
    this.distances = new Float64Array(places.length / 3).map((_, k) => this.distanceTo(vectorAt(places, k)));
    const any = (point: number, field: 'shape' | 'rotations'): boolean =>
      modes.some((mode) => norm(vectorAt(mode[field] ?? [], point)) > 0);
    const hasTurns = this.#points.some((_, point) => any(point, 'rotations'));
    this.#turns = Uint8Array.from(this.#points, (_, point) =>
      Number(hasTurns && (any(point, 'rotations') || !any(point, 'shape'))),
    );
    const { line, width } = measure(this.#points);
    const isBroadAt = (place: Vector): boolean => {
      const around = measure(this.#tree.nearestSeveral(place, 6).map(({ point }) => this.#points[point]));
      return around.width > leastSpread * norm(around.line);
    };
    // A bow or a kink gives a line no width by which to twist.
    const isLine =
      width <= leastSpread * this.distances.reduce((a, b) => Math.max(a, b)) && !this.#points.some(isBroadAt);
    this.#width = isFlat || isLine ? 0 : width;
    if (isLine && !isFlat && !hasTurns && norm(line) > 0) this.untwisted = unit(line);
  }

  distanceTo(place: Vector): number {
    return this.#tree.nearestSeveral(place, 1)[0].distance;
  }

  /** The displacement in each mode. */
  at(place: Vector): Vector[] {
    const near = weigh(this.#neighbours(place));
    // Nearly the projection onto the directions in which the points spread.
    const squared = near.spread.map((row) => times(near.spread, row));
    const softened = plusUnit(squared, (leastSpread * this.distanceTo(place)) ** 4);
    const within = unitAxes.map((_, axis) => solve(softened, squared[axis]));
    const aim = add(near.mean, times(within, subtract(place, near.mean)));
    const [size, turning] = [traceOf(near.spread) || 1, near.items.filter(({ point }) => this.#turns[point])];
    const closerTo = (items: readonly Weighted[], core: number): ReturnType<typeof weigh> =>
      weigh(
        items.map((item) => ({
          ...item,
          weight: item.weight / (norm(subtract(item.position, aim)) ** 2 / size + core) ** 2,
        })),
      );
    // The weight is nearly singular at a point, so that the fit passes through it.
    const shareOut = (among: readonly Weighted[]): Weighted[] => {
      const { items, mean, ways, spread } = closerTo(among, 1e-5);
      const across = plusUnit(
        within.map((row) => scale(row, -1)),
        1,
      );
      const lever = solve(
        spread.map((row, k) => add(row, scale(across[k], traceOf(spread)))),
        times(within, subtract(aim, mean)),
      );
      return items.map((item, k) => ({ ...item, weight: item.weight * (1 + dot(lever, ways[k])) }));
    };
    const [shares, turnShares] = [shareOut(near.items), turning.length > 0 ? shareOut(turning) : []];
    const arm = sumOf(shares, ({ position }) => subtract(place, position));

    // The rotation that best fits the points' displacements and, the longer the arm, their own rotations.
    const { items, ways, spread } = closerTo(near.items, 0.5);
    const trust = turning.length > 0 ? dot(arm, arm) : 0;
    const inertia = Float64Array.from(
      plusUnit(
        spread.map((row) => scale(row, -1)),
        traceOf(spread) + trust,
      ).flat(),
    );
    if (this.untwisted) addSquare(inertia, this.untwisted, 1e4 * size);
    const rows = [0, 1, 2].map((row) => vectorAt(inertia, row));
    return this.#modes.map(({ shape, rotations }) => {
      const moment = sumOf(items, ({ point }, k) => cross(ways[k], vectorAt(shape, point)));
      const own: Vector = rotations ? sumOf(turnShares, ({ point }) => vectorAt(rotations, point)) : [0, 0, 0];
      return add(
        sumOf(shares, ({ point }) => vectorAt(shape, point)),
        cross(solve(rows, add(moment, scale(own, trust))), arm),
      );
    });
  }

  /** Enough to tell how the structure turns. Weights fade to nothing at the last, so that the fit is continuous. */
  #neighbours(place: Vector): Weighted[] {
    for (let count = fewestNeighbours; ; count *= 2) {
      const found = this.#tree.nearestSeveral(place, count + 1);
      const [least, most, isAll] = [found[0].distance ** 2, found.at(-1)!.distance ** 2, found.length <= count];
      if (!isAll && most <= (1 + 1e-6) * least) continue;
      const items = found.map(({ point, distance }) => {
        const weight = (1 - (distance ** 2 - least) / (isAll ? 4 * most || 1 : most - least)) ** 2;
        return { point, position: this.#points[point], weight };
      });
      const weighty = items.filter(({ weight }) => weight > 0.1);
      const { line, width } = measure(weighty.map(({ position }) => position));
      const isSpread = norm(line) > 0 && width >= leastSpread * Math.min(this.#width, norm(line));
      if (isAll || isSpread || weighty.some(({ point }) => this.#turns[point]))
        return items.filter(({ weight }) => weight > 0);
    }
  }
}
