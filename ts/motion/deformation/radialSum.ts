/** Radial basis functions of one radius, centred on some of a set of points. */
import type { MultiscaleMethod } from '../../config/case.js';
import { type Device, type Field, type Range, uploadRows, upTo } from '../../device/device.js';
import { sumRadialTerms } from '../../device/generated/kernels.js';
import { add, scale, subtract, type Vector, vectorAt } from '../../support/vector.js';
import { type Anchor, chooseAnchors } from './anchors.js';
import type { Kernel } from './newtonBasis.js';
import { sizeOf } from './points.js';
import { Targets } from './targets.js';

const zero: Vector = [0, 0, 0];

/**
 * As a `Kernel` it is positive definite. A thin plate spline is made so by taking from it, in both its arguments, the
 * linear field that it has at the anchors. The other bases have no anchors.
 */
export class RadialSum implements Kernel {
  readonly diagonal: Float64Array;
  readonly #basis: MultiscaleMethod['basis'];
  readonly #radius: number;
  readonly #own: Targets;
  readonly #terms: Field<7>;
  readonly #anchors: readonly Anchor[];
  readonly #anchorColumns: readonly Float64Array[];
  #field = { count: 0, atOrigin: zero, gradient: [...zero, ...zero, ...zero] };

  constructor(
    private readonly device: Device,
    private readonly points: Float64Array,
    { basis, radius }: Pick<MultiscaleMethod, 'basis' | 'radius'>,
    mostTerms: number,
  ) {
    const isSpline = basis === 'tps';
    this.#basis = basis;
    this.#radius = (isSpline && sizeOf(points)) || radius;
    this.#own = new Targets(device, points);
    const anchors = (this.#anchors = isSpline ? chooseAnchors(points) : []);
    this.#terms = device.allocate(mostTerms + anchors.length, 7);
    const columns = (this.#anchorColumns = anchors.map(({ point }) => this.#plainColumn(point)));
    const reduced = columns.map((column) => this.withoutLinearPart(column, 1));
    this.diagonal = new Float64Array(points.length / 3).map((_, point) =>
      anchors.reduce(
        (sum, { shares }, k) => sum - shares[point] * (columns[k][point] + reduced[k][point]),
        isSpline ? 0 : 1,
      ),
    );
  }

  get termCount(): number {
    return this.#field.count;
  }

  column(point: number): Float64Array {
    const column = this.#plainColumn(point);
    this.#anchors.forEach(({ shares }, k) =>
      this.#anchorColumns[k].forEach((value, row) => (column[row] -= shares[point] * value)),
    );
    return this.withoutLinearPart(column, 1);
  }

  /** Of rows of `width` values at the points. */
  withoutLinearPart(values: Float64Array, width: number): Float64Array {
    const rest = values.slice();
    for (const { point, shares } of this.#anchors) {
      for (let k = 0; k < rest.length; k++)
        rest[k] -= shares[Math.floor(k / width)] * values[width * point + (k % width)];
    }
    return rest;
  }

  /** Becomes the kernel's sum with these weights, and the linear field that makes it `wanted` at the anchors. */
  fit(centres: Int32Array, weights: Float64Array, wanted: Float64Array): void {
    const anchors = this.#anchors;
    const balances = anchors.flatMap(({ shares }) =>
      centres.reduce((sum, centre, k) => subtract(sum, scale(vectorAt(weights, k), shares[centre])), zero),
    );
    this.#setTerms([...centres, ...anchors.map(({ point }) => point)], [...weights, ...balances]);
    if (anchors.length === 0) return;
    const reached = this.#atOwnPoints();
    const missing = anchors.map(({ point }) => subtract(vectorAt(wanted, point), vectorAt(reached, point)));
    const gradient = [0, 1, 2].flatMap((axis) =>
      anchors.reduce((sum, anchor, k) => add(sum, scale(missing[k], anchor.gradient[axis])), zero),
    );
    this.#field = { ...this.#field, atOrigin: missing[0], gradient };
  }

  evaluate({ places, displacements }: Targets, range: Range): void {
    const fixed = { basis: this.#basis, terms: this.#terms, origin: vectorAt(this.points, 0) };
    this.device.launch(sumRadialTerms, { ...fixed, ...this.#field, places, displacements }, range);
  }

  #setTerms(centres: readonly number[], weights: readonly number[]): void {
    uploadRows(this.device, this.#terms, upTo(centres.length), (row, batch, at) =>
      batch.set([...vectorAt(this.points, centres[row]), ...vectorAt(weights, row), this.#radius ** -2], at),
    );
    this.#field = { count: centres.length, atOrigin: zero, gradient: [...zero, ...zero, ...zero] };
  }

  #atOwnPoints(): Float64Array {
    this.evaluate(this.#own, this.#own.all);
    return this.device.download(this.#own.displacements);
  }

  #plainColumn(point: number): Float64Array {
    this.#setTerms([point], [1, 0, 0]);
    const values = this.#atOwnPoints();
    return new Float64Array(values.length / 3).map((_, row) => values[3 * row]);
  }
}
