/** Replaces each of the right-hand `sides` by its solution, for a small positive definite matrix, which is overwritten. */
export function solvePositive(matrix: Float64Array, size: number, sides: Float64Array): void {
  for (let row = 0; row < size; row++) {
    for (let column = 0; column <= row; column++) {
      let rest = matrix[size * row + column];
      for (let k = 0; k < column; k++) rest -= matrix[size * row + k] * matrix[size * column + k];
      // A pivot that round-off has swamped leaves its unknown at zero.
      const isSound = rest > 1e-14 * matrix[size * row + row];
      matrix[size * row + column] = column < row ? rest / matrix[size * column + column] : isSound ? Math.sqrt(rest) : Infinity;
    }
  }
  for (let first = 0; first < sides.length; first += size) {
    const x = sides.subarray(first, first + size);
    for (let row = 0; row < size; row++) {
      for (let k = 0; k < row; k++) x[row] -= matrix[size * row + k] * x[k];
      x[row] /= matrix[size * row + row];
    }
    for (let row = size - 1; row >= 0; row--) {
      for (let k = row + 1; k < size; k++) x[row] -= matrix[size * k + row] * x[k];
      x[row] /= matrix[size * row + row];
    }
  }
}
