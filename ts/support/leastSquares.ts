/** The normal equations of a gradient that is fitted to unit directions. */

/** Makes the gradient zero in a direction where a cell has no neighbours. */
const ridge = 1e-12;

/** To the lower triangle. */
export function addSquare(matrix: Float64Array, vector: ArrayLike<number>, weight: number): void {
  for (let row = 0; row < 3; row++)
    for (let k = 0; k <= row; k++) matrix[3 * row + k] += weight * vector[row] * vector[k];
}

/** Replaces each right-hand side of three numbers by its solution, from the factors L D Lᵀ. */
export function solveEach(matrix: Float64Array, sides: Float64Array): void {
  const d0 = matrix[0] + ridge;
  const l10 = matrix[3] / d0;
  const l20 = matrix[6] / d0;
  const d1 = matrix[4] + ridge - l10 * matrix[3];
  const l21 = (matrix[7] - l20 * matrix[3]) / d1;
  const d2 = matrix[8] + ridge - l20 * matrix[6] - l21 * l21 * d1;
  for (let at = 0; at < sides.length; at += 3) {
    const second = sides[at + 1] - l10 * sides[at];
    sides[at + 2] = (sides[at + 2] - l20 * sides[at] - l21 * second) / d2;
    sides[at + 1] = second / d1 - l21 * sides[at + 2];
    sides[at] = sides[at] / d0 - l10 * sides[at + 1] - l20 * sides[at + 2];
  }
}

export function determinant([xx, , , xy, yy, , xz, yz, zz]: Float64Array): number {
  return xx * (yy * zz - yz * yz) - xy * (xy * zz - yz * xz) + xz * (xy * yz - yy * xz);
}
