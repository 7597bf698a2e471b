import { countingFrom } from '../support/arrays.js';
import { type Vector, vectorAt } from '../support/vector.js';
import { splitAt } from './medianSplit.js';

export interface Neighbour {
  point: number;
  distance: number;
}

/** A k-d tree for finding the points in a box, or the nearest. The middle point of each range of `order` divides the rest of it. */
export class PointTree {
  private readonly coordinates: Float64Array[];
  private readonly order: Int32Array;
  private readonly splitAxis: Uint8Array;

  /** A point that is not finite is in no box. */
  constructor(points: Float64Array) {
    const count = points.length / 3;
    this.coordinates = [0, 1, 2].map((axis) => new Float64Array(count).map((_, point) => points[3 * point + axis]));
    this.order = countingFrom(0, count).filter((point) => vectorAt(points, point).every(Number.isFinite));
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

  /** Improves on `best`, if any point is nearer to `place`. */
  nearest(place: Vector, best: Neighbour): void {
    this.search(place, best, (point, distance) => Object.assign(best, { point, distance }));
  }

  /** That many points, or all if there are fewer, from the nearest. */
  nearestSeveral(place: Vector, count: number): Neighbour[] {
    const [found, bound]: [Neighbour[], { distance: number }] = [[], { distance: Infinity }];
    this.search(place, bound, (point, distance) => {
      let at = found.length;
      while (at > 0 && found[at - 1].distance > distance) at--;
      found.splice(at, 0, { point, distance });
      if (found.length > count) found.pop();
      if (found.length === count) bound.distance = found[count - 1].distance;
    });
    return found;
  }

  /** Offers each point within the bound, which `offer` may lower. */
  private search(
    place: Vector,
    bound: { readonly distance: number },
    offer: (point: number, distance: number) => void,
    from = 0,
    to = this.order.length,
  ): void {
    if (from >= to) return;
    const [x, y, z] = this.coordinates;
    const middle = (from + to) >>> 1;
    const point = this.order[middle];
    const distance = Math.sqrt((x[point] - place[0]) ** 2 + (y[point] - place[1]) ** 2 + (z[point] - place[2]) ** 2);
    if (distance < bound.distance) offer(point, distance);
    const axis = this.splitAxis[middle];
    const beyond = place[axis] - this.coordinates[axis][point];
    if (beyond < 0) this.search(place, bound, offer, from, middle);
    if (-beyond < bound.distance) this.search(place, bound, offer, middle + 1, to);
    if (beyond >= 0 && beyond < bound.distance) this.search(place, bound, offer, from, middle);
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
