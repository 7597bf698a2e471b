/** The nodes of periodic boundaries that are images of one another, and so must move alike. */
import { PointTree } from '../../mesh/pointTree.js';
import { axisOf, inverse, type Motion, move, turn } from '../../support/motion.js';
import { add, dot, scale, type Vector, vectorAt } from '../../support/vector.js';
import { forEachEdge, type Polygons } from './boundary.js';
import { distanceBetween } from './points.js';

/** How far an image may be from its partner, as a share of the shortest edge there. */
const tolerance = 0.4;

export class Partners {
  /** Families stand one after another. Each member but the first is the image of an earlier one. */
  readonly #members: Int32Array;
  readonly #familyStart: Int32Array;
  readonly #parent: Int32Array;
  /** The place in `#motions` of what takes a member's parent to it, and of a rotation that leaves it where it is. */
  readonly #step: Int32Array;
  readonly #pivot: Int32Array;
  /** Each is followed by its inverse. */
  readonly #motions: readonly Motion[];

  constructor(boundary: Polygons, periods: readonly Motion[]) {
    const { points } = boundary;
    const count = points.length / 3;
    const motions = (this.#motions = periods.flatMap((motion) => [motion, inverse(motion)]));
    const shortest = new Float64Array(count).fill(Infinity);
    forEachEdge(boundary, (from, to) => {
      const length = distanceBetween(points, from, to) || Infinity;
      for (const end of [from, to]) shortest[end] = Math.min(shortest[end], length);
    });

    const tree = new PointTree(points);
    const [members, parent, step, pivot] = Array.from({ length: 4 }, () => new Int32Array(count).fill(-1));
    const starts = [0];
    for (let first = 0, end = 0; first < count; first++) {
      if (parent[first] >= 0) continue;
      members[end++] = parent[first] = first;
      for (let next = end - 1; next < end; next++) {
        const point = members[next];
        motions.forEach((motion, k) => {
          const image = { point: -1, distance: tolerance * shortest[point] };
          tree.nearest(move(motion, vectorAt(points, point)), image);
          if (image.point === point && motion.rotation) pivot[point] = k;
          if (image.point < 0 || parent[image.point] >= 0) return;
          members[end++] = image.point;
          parent[image.point] = point;
          step[image.point] = k;
        });
      }
      starts.push(end);
    }
    this.#members = members;
    this.#familyStart = Int32Array.from(starts);
    this.#parent = parent;
    this.#step = step;
    this.#pivot = pivot;
  }

  /** Gives each family the mean displacement of those members that have the most `say`, turned for each. */
  agreed(displacements: Float64Array, say: Uint8Array): Float64Array {
    const [parent, step, motions] = [this.#parent, this.#step, this.#motions];
    const seenByFirst = (vector: Vector, point: number): Vector =>
      step[point] < 0 ? vector : seenByFirst(turn(motions[step[point] ^ 1], vector), parent[point]);
    const agreed = new Float64Array(displacements.length);
    for (let k = 1; k < this.#familyStart.length; k++) {
      const family = this.#members.subarray(this.#familyStart[k - 1], this.#familyStart[k]);
      const most = family.reduce((greatest, point) => Math.max(greatest, say[point]), 0);
      const voters = family.filter((point) => say[point] === most);
      let mean = voters.reduce(
        (sum: Vector, point) => add(sum, scale(seenByFirst(vectorAt(displacements, point), point), 1 / voters.length)),
        [0, 0, 0],
      );
      if (this.#pivot[family[0]] >= 0) {
        const { axis } = axisOf(motions[this.#pivot[family[0]]]);
        mean = scale(axis, dot(axis, mean));
      }
      for (const point of family)
        agreed.set(step[point] < 0 ? mean : turn(motions[step[point]], vectorAt(agreed, parent[point])), 3 * point);
    }
    return agreed;
  }
}
