/** Krylov vectors in single precision, which is ample for a step that is solved to a few digits. */
import { type Device, type Field, type Range, type Singles, singlesFrom, upTo } from '../device/device.js';
import * as kernels from '../device/generated/kernels.js';
import type { VectorSpace } from '../discretisation/linearisation.js';
import { allReduce, type Communicator } from '../parallel/communicator.js';

/** As `spanQuads` in native/core/linalg/krylov.hpp. */
const spanLength = 64;
const mostTerms = 256;

export class SinglesSpace implements VectorSpace<Singles> {
  readonly #device: Device;
  readonly #communicator: Communicator;
  readonly #spans: Range;
  readonly #weights: Field<1>;

  constructor(device: Device, communicator: Communicator, length: number) {
    this.#device = device;
    this.#communicator = communicator;
    this.#spans = upTo(device.tileRows * Math.ceil(length / (spanLength * device.tileRows)));
    this.#weights = device.allocate(mostTerms, 1);
  }

  get #stride(): number {
    return this.#spans.end * spanLength;
  }

  create(count: number): Singles[] {
    const all = this.#device.allocateSingles(count * this.#stride);
    return Array.from({ length: count }, (_, k) => singlesFrom(all, k * this.#stride));
  }

  products(vector: Singles, others: readonly Singles[]): Float64Array {
    const { width } = kernels.sumProducts;
    const own = new Float64Array(others.length + width);
    for (let first = 0; first < others.length; first += width) {
      const values = { vector, others: others[first], count: others.length - first, stride: this.#stride };
      own.set(this.#device.reduce(kernels.sumProducts, values, this.#spans), first);
    }
    return allReduce(this.#communicator, 'sum', own.subarray(0, others.length));
  }

  combine(result: Singles, ownWeight: number, others: readonly Singles[] = [], weights: ArrayLike<number> = []): void {
    this.#device.upload(this.#weights, [ownWeight, ...Array.from(weights)]);
    const vector = ownWeight === 0 ? undefined : result;
    const values = {
      vector,
      others: others[0],
      result,
      count: others.length,
      stride: this.#stride,
      weights: this.#weights,
    };
    this.#device.launch(kernels.combineVectors, values, this.#spans);
  }
}
