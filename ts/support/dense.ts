/** Small dense matrices, as lists of rows. */
export type Dense = Float64Array[];

export function denseOf(rows: number, columns: number, entry: (row: number, column: number) => number): Dense {
  return Array.from({ length: rows }, (_, row) => new Float64Array(columns).map((_, column) => entry(row, column)));
}

export const transposed = (matrix: Dense): Dense =>
  denseOf(matrix[0].length, matrix.length, (row, column) => matrix[column][row]);

export function product(first: Dense, ...others: readonly Dense[]): Dense {
  return others.reduce(
    (left, right) =>
      left.map((weights) => {
        const sum = new Float64Array(right[0].length);
        weights.forEach((weight, k) => addScaled(sum, weight, right[k]));
        return sum;
      }),
    first,
  );
}

function addScaled(sum: Float64Array, weight: number, term: Float64Array): void {
  if (weight !== 0) for (let k = 0; k < sum.length; k++) sum[k] += weight * term[k];
}

export function innerProduct(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let k = 0; k < a.length; k++) sum += a[k] * b[k];
  return sum;
}

/** What `matrix` must be multiplied by to give `sides`, by elimination with row pivoting. */
export function solve(matrix: Dense, sides: Dense): Dense {
  const size = matrix.length;
  const rows = matrix.map((row, k) => {
    const joined = new Float64Array(size + sides[k].length);
    joined.set(row);
    joined.set(sides[k], size);
    return joined;
  });
  for (let k = 0; k < size; k++) {
    let best = k;
    for (let row = k + 1; row < size; row++) if (Math.abs(rows[row][k]) > Math.abs(rows[best][k])) best = row;
    [rows[k], rows[best]] = [rows[best], rows[k]];
    const pivot = rows[k].subarray(k);
    for (let row = k + 1; row < size; row++) addScaled(rows[row].subarray(k), -rows[row][k] / pivot[0], pivot);
  }
  const solution = rows.map((row) => row.slice(size));
  for (let k = size - 1; k >= 0; k--) {
    for (let later = k + 1; later < size; later++) addScaled(solution[k], -rows[k][later], solution[later]);
    solution[k] = solution[k].map((value) => value / rows[k][k]);
  }
  return solution;
}

export const inverted = (matrix: Dense): Dense =>
  solve(
    matrix,
    denseOf(matrix.length, matrix.length, (row, column) => Number(row === column)),
  );

export const solveOne = (matrix: Dense, side: ArrayLike<number>): Float64Array =>
  Float64Array.from(
    solve(
      matrix,
      Array.from(side, (value) => Float64Array.of(value)),
    ),
    ([value]) => value,
  );
