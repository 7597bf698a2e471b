/**
 * Grows grid lines from a curve by marching it along its normals. Two things keep the lines apart. Hollows steer
 * their neighbourhood, over a width that grows with the distance marched, so lines that converge never meet. And
 * nodes slide along the front towards even spacing, once it is further from the curve than they are from each other.
 */
import {
  between,
  edgeLengths,
  heading,
  intervalOf,
  type Point,
  runningSum,
  solveTridiagonal,
  stepFrom,
  type TridiagonalRow,
  turns,
} from './planeCurve.js';

/** Each step is this fraction of the distance so far. The steps are not the grid's layers, which may be anywhere. */
const stepFraction = 0.05;
/** The width that a hollow steers, over the distance marched. */
const steeringWidth = 1;
/** The tangent of the angle at which lines lean, over the relative change in spacing from one to the next. */
const sliding = 1;

/** The point on the line from a node of the curve, at a distance from the curve. */
export type GridLines = (node: number, height: number) => Point;

/** Marches to the left of an open curve. */
export function marchOutwards(curve: readonly Point[], reach: number): GridLines {
  const fronts = [curve];
  const heights = [0];
  const shortest = edgeLengths(curve).reduce((a, b) => Math.min(a, b));
  for (let height = 0; height < reach;) {
    const step = stepFraction * Math.max(height, shortest);
    fronts.push(advance(fronts.at(-1)!, height, step));
    heights.push((height += step));
  }
  return (node, height) => {
    const k = intervalOf(heights, height);
    return between(fronts[k][node], fronts[k + 1][node], (height - heights[k]) / (heights[k + 1] - heights[k]));
  };
}

function advance(front: readonly Point[], height: number, step: number): Point[] {
  const lengths = edgeLengths(front);
  const directions = marchingDirections(front, lengths, steeringWidth * height);
  const moved = front.map((point, k) => stepFrom(point, directions[k], step));

  const rows = front.map((_, k): TridiagonalRow => {
    if (k === 0 || k === lengths.length) return [0, 1, 0];
    const spacing = (lengths[k - 1] + lengths[k]) / 2;
    const weight = ((sliding * step) / spacing) * (height / (height + spacing));
    return [-weight, 1 + 2 * weight, -weight];
  });
  const [x, y] = [0, 1].map((axis) =>
    solveTridiagonal(
      rows,
      moved.map((point) => point[axis]),
    ),
  );
  return x.map((_, k) => [x[k], y[k]]);
}

/** The angle of the normal at each node, with the turning of hollows spread over `width`. */
function marchingDirections(front: readonly Point[], lengths: readonly number[], width: number): number[] {
  const bends = turns(front);
  const turnedBy = (angles: readonly number[]): number[] => {
    const sums = runningSum(angles);
    return angles.map((angle, k) => sums[k] + angle / 2);
  };
  const bulges = turnedBy(bends.map((bend) => Math.min(bend, 0)));
  const hollows = turnedBy(bends.map((bend) => Math.max(bend, 0)));

  const rows = front.map((_, k): TridiagonalRow => {
    if (k === 0 || k === lengths.length) return [0, 1, 0];
    const weight = (2 * width ** 2) / (lengths[k - 1] + lengths[k]);
    return [-weight / lengths[k - 1], 1 + weight / lengths[k - 1] + weight / lengths[k], -weight / lengths[k]];
  });
  const firstNormal = heading(front[0], front[1]) + Math.PI / 2;
  return solveTridiagonal(rows, hollows).map((hollow, k) => firstNormal + bulges[k] + hollow);
}
