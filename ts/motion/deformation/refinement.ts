/**
 * Kedward, Allen and Rendall's (2017) refinement. Each point has a term that stops short of all earlier points, so its
 * weight is the error that is left there, and every point is met exactly.
 */
import { type Field, uploadRows, upTo } from '../../device/device.js';
import { addLocalTerms, type BoxTree } from '../../device/generated/kernels.js';
import { vectorAt } from '../../support/vector.js';
import { Neighbours, type Ordering } from './farthestFirst.js';
import { distanceBetween } from './points.js';
import { type Targets, uploadTree } from './targets.js';

export class Refinement {
  readonly #order: Int32Array;
  readonly #radii: Float64Array;
  readonly #neighbours: Neighbours;
  readonly #search: { tree: BoxTree; order: Int32Array };
  readonly #terms: Field<7>;

  constructor(
    private readonly targets: Targets,
    private readonly points: Float64Array,
    { order, gaps }: Ordering,
    largestRadius: number,
  ) {
    this.#order = order;
    this.#radii = gaps.map((gap) => Math.min(gap, largestRadius));
    this.#neighbours = new Neighbours(points);
    this.#search = uploadTree(targets.device, points, this.#radii);
    this.#terms = targets.device.allocate(order.length, 7);
  }

  /** Adds to the targets' displacements a field that has these values at the points. */
  add(values: Float64Array): void {
    const { device, places, displacements, all } = this.targets;
    const [{ tree, order }, terms] = [this.#search, this.#terms];
    const weights = this.#solve(values);
    uploadRows(device, terms, upTo(terms.rows), (row, batch, at) => {
      const [point, radius] = [order[row], this.#radii[order[row]]];
      batch.set([...vectorAt(this.points, point), ...vectorAt(weights, point), radius > 0 ? radius ** -2 : 0], at);
    });
    device.launch(addLocalTerms, { tree, terms, places, displacements }, all);
  }

  #solve(values: Float64Array): Float64Array {
    const [left, weights] = [values.slice(), new Float64Array(values.length)];
    for (const point of this.#order) {
      const radius = this.#radii[point];
      // It lies on an earlier point.
      if (radius === 0) continue;
      weights.set(vectorAt(left, point), 3 * point);
      for (const other of this.#neighbours.around(point, radius)) {
        const distance = distanceBetween(this.points, point, other) / radius;
        const squared = Math.max(1 - distance, 0) ** 2;
        const wendland = squared * squared * (4 * distance + 1);
        for (let axis = 0; axis < 3; axis++) left[3 * other + axis] -= wendland * weights[3 * point + axis];
      }
    }
    return weights;
  }
}
