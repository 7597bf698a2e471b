/** Pairs of x and y, with x rising. */
export type Curve = readonly (readonly [number, number])[];

/** Linear between the points, and level beyond the ends. */
export function valueOn(curve: Curve, x: number): number {
  const after = curve.findIndex(([at]) => at > x);
  if (after <= 0) return curve.at(after)![1];
  const [[x0, y0], [x1, y1]] = [curve[after - 1], curve[after]];
  return y0 + ((y1 - y0) * (x - x0)) / (x1 - x0);
}
