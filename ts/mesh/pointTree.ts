import type { Vector } from '../support/vector.js';
import { splitAt } from './medianSplit.js';

/** A k-d tree for finding the points in a box. The middle point of each range of `order` divides the rest of it. */
export class PointTree {
  private readonly coordinates: Float64Array[];
  private readonly order: Int32Array;
  private readonly splitAxis: Uint8Array;

  /** A point that is not finite is in no box. */
  constructor(points: readonly Vector[]) {
    this.coordinates = [0, 1, 2].map((axis) => Float64Array.from(points, (point) => point[axis]));
    this.order = Int32Array.from(points.keys()).filter((point) => points[point].every(Number.isFinite));
    this.splitAxis = new Uint8Array(this.order.length);
    this.build(0, this.order.length);
  }

  /** Adds to `found` the index of each point from `low` to `high`, inclusive. */
  collect(low: Float64Array, high: Float64Array, found: number[], from = 0, to = this.order.length): void {
    if (from >= to) return;
    const { coordinates } = this;
    const middle = (from + to) >>> 1;
    const point = this.order[middle];
    let within = 0;
    while (within < 3 && coordinates[within][point] >= low[within] && coordinates[within][point] <= high[within])
      within++;
    if (within === 3) found.push(point);
    const axis = this.splitAxis[middle];
    if (low[axis] <= coordinates[axis][point]) this.collect(low, high, found, from, middle);
    if (high[axis] >= coordinates[axis][point]) this.collect(low, high, found, middle + 1, to);
  }

  private build(from: number, to: number): void {
    if (to - from < 2) return;
    const members = this.order.subarray(from, to);
    const spreads = this.coordinates.map(
      (values) =>
        members.reduce((most, point) => Math.max(most, values[point]), -Infinity) -
        members.reduce((least, point) => Math.min(least, values[point]), Infinity),
    );
    const middle = (from + to) >>> 1;
    this.splitAxis[middle] = spreads.indexOf(Math.max(...spreads));
    splitAt(this.order, this.coordinates[this.splitAxis[middle]], from, middle, to);
    this.build(from, middle);
    this.build(middle + 1, to);
  }
}
