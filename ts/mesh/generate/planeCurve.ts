/** Points and polylines in a plane. These are outlines and fronts, far smaller than the meshes made from them. */

export type Point = readonly [x: number, y: number];

export const distance = (a: Point, b: Point): number => Math.hypot(b[0] - a[0], b[1] - a[1]);

export const heading = (from: Point, to: Point): number => Math.atan2(to[1] - from[1], to[0] - from[0]);

export function between(a: Point, b: Point, fraction: number): Point {
  return [a[0] + fraction * (b[0] - a[0]), a[1] + fraction * (b[1] - a[1])];
}

export function stepFrom([x, y]: Point, angle: number, length: number): Point {
  return [x + length * Math.cos(angle), y + length * Math.sin(angle)];
}

/** Twice the area of a triangle, positive if it runs anticlockwise. */
export function leftness(a: Point, b: Point, c: Point): number {
  return (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]);
}

/** The angle through which a polyline turns left at each point; 0 at its ends. */
export function turns(points: readonly Point[]): number[] {
  return points.map((b, k) => {
    if (k === 0 || k === points.length - 1) return 0;
    const [a, c] = [points[k - 1], points[k + 1]];
    return Math.atan2(leftness(a, b, c), (b[0] - a[0]) * (c[0] - b[0]) + (b[1] - a[1]) * (c[1] - b[1]));
  });
}

export function edgeLengths(points: readonly Point[]): number[] {
  return points.slice(1).map((point, k) => distance(points[k], point));
}

/** 0, then the sum up to each value. */
export function runningSum(values: readonly number[]): number[] {
  let sum = 0;
  return [0, ...values.map((value) => (sum += value))];
}

/** The k for which `value` lies from `rising[k]` to `rising[k + 1]`, or else the nearest. */
export function intervalOf(rising: ArrayLike<number>, value: number): number {
  let [low, high] = [0, rising.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (rising[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}

/** A point near which a polyline passes through itself, if it does. */
export function findCrossing(points: readonly Point[]): Point | undefined {
  for (let i = 1; i < points.length; i++) {
    const [a, b] = [points[i - 1], points[i]];
    for (let j = i + 2; j < points.length; j++) {
      const [c, d] = [points[j - 1], points[j]];
      if (leftness(a, b, c) * leftness(a, b, d) < 0 && leftness(c, d, a) * leftness(c, d, b) < 0) return a;
    }
  }
  return undefined;
}

/** Row k is `below * x[k - 1] + diagonal * x[k] + above * x[k + 1]`; the diagonal must dominate. */
export type TridiagonalRow = readonly [below: number, diagonal: number, above: number];

export function solveTridiagonal(rows: readonly TridiagonalRow[], rightSide: readonly number[]): number[] {
  const x = [...rightSide];
  const pivots = rows.map((row) => row[1]);
  for (let k = 1; k < rows.length; k++) {
    const factor = rows[k][0] / pivots[k - 1];
    pivots[k] -= factor * rows[k - 1][2];
    x[k] -= factor * x[k - 1];
  }
  for (let k = rows.length - 1; k >= 0; k--) x[k] = (x[k] - rows[k][2] * (x[k + 1] ?? 0)) / pivots[k];
  return x;
}
