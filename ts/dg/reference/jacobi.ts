/** Jacobi's polynomials with the weight (1 - t)^alpha on [0, 1], and the points and rules that come from them. */
import type { LineNodes } from '../../config/case.js';
import { denseOf, solveOne } from '../../support/dense.js';
import { remembered } from '../../support/remembered.js';

/** A value, and its derivatives along x, y and z. */
export type Jet = readonly [number, number, number, number];

export const one: Jet = [1, 0, 0, 0];

export function mixed(p: number, a: Jet, q: number, b: Jet): Jet {
  return [p * a[0] + q * b[0], p * a[1] + q * b[1], p * a[2] + q * b[2], p * a[3] + q * b[3]];
}

export function times(a: Jet, b: Jet): Jet {
  return [a[0] * b[0], a[0] * b[1] + a[1] * b[0], a[0] * b[2] + a[2] * b[0], a[0] * b[3] + a[3] * b[0]];
}

/** The polynomial of `t / span`, times `span` to its degree, so that a span of nothing is no fault. */
export function jacobi(degree: number, alpha: number, t: Jet, span = one): Jet {
  const x = mixed(2, t, -1, span);
  let [before, last] = [one, degree === 0 ? one : mixed((alpha + 2) / 2, x, alpha / 2, span)];
  for (let n = 2; n <= degree; n++) {
    const m = 2 * n + alpha;
    const lead = 2 * n * (n + alpha) * (m - 2);
    const factor = mixed(((m - 1) * m * (m - 2)) / lead, x, ((m - 1) * alpha ** 2) / lead, span);
    const fall = (2 * (n + alpha - 1) * (n - 1) * m) / lead;
    [before, last] = [last, mixed(1, times(factor, last), -fall, times(times(span, span), before))];
  }
  return last;
}

/** Those within (0, 1), of a polynomial whose roots are simple and well apart. */
function rootsOf(value: (t: number) => number): number[] {
  const steps = 997;
  const roots = [];
  for (let step = 0; step < steps; step++) {
    let [low, high] = [step / steps, (step + 1) / steps];
    const rises = value(high) > 0;
    if (rises === value(low) > 0) continue;
    for (let middle; (middle = (low + high) / 2) > low && middle < high;)
      [low, high] = value(middle) > 0 === rises ? [low, middle] : [middle, high];
    roots.push(high);
  }
  return roots;
}

export interface LineRule {
  readonly points: readonly number[];
  readonly weights: Float64Array;
}

/** Exact to degree 2 `count` - 1. */
export const gaussRule = remembered((count: number, alpha: number): LineRule => {
  const points = rootsOf((t) => jacobi(count, alpha, [t, 1, 0, 0])[0]);
  const moments = points.map((_, degree) => (degree === 0 ? 1 / (alpha + 1) : 0));
  const values = denseOf(count, count, (degree, k) => jacobi(degree, alpha, [points[k], 1, 0, 0])[0]);
  return { points, weights: solveOne(values, moments) };
});

/** For polynomials of this degree, in rising order. */
export const linePoints = remembered((kind: LineNodes, order: number): readonly number[] => {
  if (kind === 'legendre' || order === 0) return gaussRule(order + 1, 0).points;
  if (kind === 'even') return Array.from({ length: order + 1 }, (_, k) => k / order);
  return [0, ...rootsOf((t) => jacobi(order, 0, [t, 1, 0, 0])[1]), 1];
});
