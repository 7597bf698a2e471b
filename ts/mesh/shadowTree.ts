/**
 * A tree over the shadows of triangles on the xy plane, for finding those that a vertical line may meet. Each node
 * bounds them along x, along y, and across their longest edge: without that, the boxes of the long thin triangles that
 * CAD programs write would all overlap.
 */
import { countingFrom } from '../support/arrays.js';
import { splitAt } from './medianSplit.js';

const leafSize = 4;
/** A node is the least and most along each of the three directions, and then the third direction. */
const nodeLength = 8;
/** Bounds are widened by this fraction of their coordinates, so that round-off never hides a triangle. */
const padding = 1e-14;

export class ShadowTree {
  readonly #order: Int32Array;
  /** Node n has the children 2n + 1 and 2n + 2, which halve its range of `order`. */
  readonly #nodes: Float64Array;

  /** Nine coordinates for each. */
  constructor(private readonly triangles: Float64Array) {
    const count = triangles.length / 9;
    this.#order = countingFrom(0, count);
    const depth = Math.ceil(Math.log2(Math.max(count / leafSize, 1)));
    this.#nodes = new Float64Array(nodeLength * 2 ** (depth + 1));
    const middles = [0, 1, 2].map(() => new Float64Array(count));
    this.#build(0, 0, count, middles);
  }

  /** Counts the triangles that pass `test`, among at least those whose shadows hold (x, y). */
  count(
    x: number,
    y: number,
    test: (triangle: number) => boolean,
    node = 0,
    from = 0,
    to = this.#order.length,
  ): number {
    const nodes = this.#nodes;
    const at = nodeLength * node;
    if (!(x >= nodes[at] && x <= nodes[at + 1] && y >= nodes[at + 2] && y <= nodes[at + 3])) return 0;
    const across = nodes[at + 6] * x + nodes[at + 7] * y;
    if (across < nodes[at + 4] || across > nodes[at + 5]) return 0;
    if (to - from > leafSize) {
      const middle = (from + to) >>> 1;
      return this.count(x, y, test, 2 * node + 1, from, middle) + this.count(x, y, test, 2 * node + 2, middle, to);
    }
    let passed = 0;
    for (let k = from; k < to; k++) if (test(this.#order[k])) passed++;
    return passed;
  }

  #build(node: number, from: number, to: number, middles: Float64Array[]): void {
    const members = this.#order.subarray(from, to);
    const at = nodeLength * node;
    const across = this.#acrossLongestEdge(members);
    this.#nodes.set(across, at + 6);
    const spreads = [[1, 0], [0, 1], across].map(([x, y], k) => this.#bound(at + 2 * k, x, y, members, middles[k]));
    if (to - from <= leafSize) return;
    const middle = (from + to) >>> 1;
    splitAt(this.#order, middles[spreads.indexOf(Math.max(...spreads))], from, middle, to);
    this.#build(2 * node + 1, from, middle, middles);
    this.#build(2 * node + 2, middle, to, middles);
  }

  #acrossLongestEdge(members: Int32Array): number[] {
    const { triangles } = this;
    let [edgeX, edgeY, longest] = [1, 0, 0];
    for (const triangle of members) {
      for (let to = 9 * triangle, from = to + 6; to < 9 * triangle + 9; from = to, to += 3) {
        const x = triangles[to] - triangles[from];
        const y = triangles[to + 1] - triangles[from + 1];
        if (x * x + y * y > longest) [edgeX, edgeY, longest] = [x, y, x * x + y * y];
      }
    }
    const length = Math.hypot(edgeX, edgeY);
    return [-edgeY / length, edgeX / length];
  }

  /** Stores the members' extent along (x, y) at `slot`, notes their middles, and returns how widely those spread. */
  #bound(slot: number, x: number, y: number, members: Int32Array, middles: Float64Array): number {
    const { triangles } = this;
    let [low, high, lowestMiddle, highestMiddle] = [Infinity, -Infinity, Infinity, -Infinity];
    for (const triangle of members) {
      let sum = 0;
      for (let corner = 9 * triangle; corner < 9 * triangle + 9; corner += 3) {
        const along = x * triangles[corner] + y * triangles[corner + 1];
        const margin = padding * (Math.abs(triangles[corner]) + Math.abs(triangles[corner + 1]));
        low = Math.min(low, along - margin);
        high = Math.max(high, along + margin);
        sum += along;
      }
      middles[triangle] = sum / 3;
      lowestMiddle = Math.min(lowestMiddle, sum / 3);
      highestMiddle = Math.max(highestMiddle, sum / 3);
    }
    this.#nodes.set([low, high], slot);
    return highestMiddle - lowestMiddle;
  }
}
