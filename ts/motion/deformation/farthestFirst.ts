/** Orders points from coarse to fine. */
import { PointTree } from '../../mesh/pointTree.js';
import { countingFrom } from '../../support/arrays.js';
import { distanceBetween, sizeOf } from './points.js';

export interface Ordering {
  readonly order: Int32Array;
  /** For each point, its distance from the nearest earlier one. The first has the size of the whole. */
  readonly gaps: Float64Array;
}

export class Neighbours {
  readonly #tree: PointTree;
  readonly #low = new Float64Array(3);
  readonly #high = new Float64Array(3);

  constructor(private readonly points: Float64Array) {
    this.#tree = new PointTree(points);
  }

  /** All that are within `radius` of a point, and some more. */
  around(point: number, radius: number): number[] {
    for (let axis = 0; axis < 3; axis++) {
      this.#low[axis] = this.points[3 * point + axis] - radius;
      this.#high[axis] = this.points[3 * point + axis] + radius;
    }
    const found: number[] = [];
    this.#tree.collect(this.#low, this.#high, found);
    return found;
  }
}

/** After the `seeds`, each point is the one that is farthest from all before it. */
export function farthestFirst(points: Float64Array, seeds: ArrayLike<number> = []): Ordering {
  const count = points.length / 3;
  const neighbours = new Neighbours(points);
  const gaps = new Float64Array(count).fill(sizeOf(points));
  const taken = new Uint8Array(count);
  // Gaps only shrink, so a key in the heap is brought up to date when it comes to the top.
  const [heap, keys] = [countingFrom(0, count), gaps.slice()];
  const keyOf = (point: number): number => (taken[point] ? -1 : gaps[point]);
  const farthest = (): number => {
    for (let top = heap[0]; keys[top] !== keyOf(top); top = heap[0]) {
      keys[top] = keyOf(top);
      let slot = 0;
      for (let child = 1; child < count; slot = child, child = 2 * slot + 1) {
        if (child + 1 < count && keys[heap[child + 1]] > keys[heap[child]]) child++;
        if (keys[heap[child]] <= keys[top]) break;
        heap[slot] = heap[child];
      }
      heap[slot] = top;
    }
    return heap[0];
  };

  const order = new Int32Array(count);
  for (let place = 0; place < count; place++) {
    const top = farthest();
    const point = (order[place] = place < seeds.length ? seeds[place] : top);
    taken[point] = 1;
    for (const other of neighbours.around(point, gaps[top]))
      if (!taken[other]) gaps[other] = Math.min(gaps[other], distanceBetween(points, point, other));
  }
  return { order, gaps };
}
