/** A typed array for values whose count is not known, or not to be trusted, beforehand. */
export class GrowingArray<Values extends Int32Array | Uint32Array | Float64Array> {
  /** The store, of which the first `length` are in use. `push` may replace it. */
  values: Values;
  length = 0;

  constructor(
    private readonly ArrayType: new (length: number) => Values,
    capacity = 64,
  ) {
    this.values = new ArrayType(Math.max(2, Math.ceil(capacity)));
  }

  push(value: number): void {
    if (this.length === this.values.length) this.grow();
    this.values[this.length++] = value;
  }

  /** A view, not a copy: the pages beyond it were never touched, and take no memory. */
  finish(): Values {
    return this.values.subarray(0, this.length) as Values;
  }

  private grow(): void {
    const larger = new this.ArrayType(Math.ceil(1.5 * this.length));
    larger.set(this.values);
    this.values = larger;
  }
}
