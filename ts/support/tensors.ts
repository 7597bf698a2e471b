/** Symmetric 3 × 3 tensors, as nine numbers. */

const layouts: Partial<Record<number, readonly number[]>> = {
  1: [0, -1, -1, -1, 0, -1, -1, -1, 0],
  3: [0, -1, -1, -1, 1, -1, -1, -1, 2],
  // VTK's order.
  6: [0, 3, 5, 3, 1, 4, 5, 4, 2],
  9: [0, 1, 2, 3, 4, 5, 6, 7, 8],
};

/** From one number for the diagonal, its three, six, or all nine. */
export function tensorOf(values: ArrayLike<number>): number[] | undefined {
  return layouts[values.length]?.map((k) => (k < 0 ? 0 : values[k]));
}

/** Cholesky's factor, column after column, unless the tensor is not symmetric or has a negative eigenvalue. */
export function squareRoot(tensor: readonly number[]): number[] | undefined {
  const root = new Array<number>(9).fill(0);
  const rest = (row: number, column: number): number =>
    [0, 1, 2].reduce((left, k) => left - root[3 * k + row] * root[3 * k + column], tensor[3 * row + column]);
  const size = Math.abs(tensor[0]) + Math.abs(tensor[4]) + Math.abs(tensor[8]);
  for (let column = 0; column < 3; column++) {
    const left = [0, 1, 2].map((row) => rest(row, column));
    if (left[column] > 1e-14 * size)
      for (let row = column; row < 3; row++) root[3 * column + row] = left[row] / Math.sqrt(left[column]);
  }
  // Files hold few digits.
  return tensor.every((_, k) => Math.abs(rest(Math.floor(k / 3), k % 3)) <= 1e-4 * size) ? root : undefined;
}
