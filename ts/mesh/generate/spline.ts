/** A smooth curve through given points, which keeps their evident corners. */
import {
  edgeLengths,
  intervalOf,
  type Point,
  runningSum,
  solveTridiagonal,
  type TridiagonalRow,
  turns,
} from './planeCurve.js';

/** A corner turns by this much, and by this many times as much as the points beside it. A coarse round nose does not. */
const corner = { leastTurn: (3 * Math.PI) / 180, contrast: 20 };

export interface Spline {
  /** The parameter runs from 0 to this. It is the distance along the given polyline. */
  readonly length: number;
  readonly corners: readonly number[];
  readonly at: (parameter: number) => Point;
}

/** Cubic between points, with continuous curvature except at corners. Neighbouring points must differ. */
export function splineThrough(points: readonly Point[]): Spline {
  const lengths = edgeLengths(points);
  const knots = runningSum(lengths);
  const bends = turns(points).map(Math.abs);
  const isCorner = bends.map(
    (bend, k) => bend > corner.leastTurn && bend > corner.contrast * Math.max(bends[k - 1], bends[k + 1]),
  );
  const isEnd = (k: number): boolean => k === 0 || k === lengths.length || isCorner[k];

  const rows = points.map((_, k): TridiagonalRow =>
    isEnd(k) ? [0, 1, 0] : [lengths[k - 1], 2 * (lengths[k - 1] + lengths[k]), lengths[k]],
  );
  const [x, y] = [0, 1].map((axis) => {
    const slope = (k: number): number => (points[k + 1][axis] - points[k][axis]) / lengths[k];
    const second = solveTridiagonal(
      rows,
      points.map((_, k) => (isEnd(k) ? 0 : 6 * (slope(k) - slope(k - 1)))),
    );
    return (k: number, t: number): number =>
      (1 - t) * points[k][axis] +
      t * points[k + 1][axis] -
      ((t * (1 - t) * lengths[k] ** 2) / 6) * ((2 - t) * second[k] + (1 + t) * second[k + 1]);
  });
  return {
    length: knots[lengths.length],
    corners: knots.filter((_, k) => isCorner[k]),
    at(parameter) {
      const k = intervalOf(knots, parameter);
      const t = (parameter - knots[k]) / lengths[k];
      return [x(k, t), y(k, t)];
    },
  };
}
