/** Operators without their zeros. */
import type { Device, Field } from '../device/device.js';
import type { Sparse } from '../device/generated/kernels.js';
import type { Dense } from '../support/dense.js';

export interface SparseRows {
  readonly first: Uint32Array;
  readonly columns: Uint32Array;
  readonly weights: Float64Array;
}

/** Of a row's largest entry: less is round-off. */
const negligible = 1e-12;

/** Each row starts with its largest entry. */
export function sparseOf(matrix: Dense): SparseRows {
  const rows = matrix.map((row) => {
    const largest = Math.max(...row.map(Math.abs));
    const lead = row.findIndex((weight) => Math.abs(weight) === largest);
    return [lead, ...[...row.keys()].filter((column) => column !== lead)].filter(
      (column) => Math.abs(row[column]) > negligible * largest,
    );
  });
  const first = new Uint32Array(rows.length + 1);
  rows.forEach(({ length }, row) => (first[row + 1] = first[row] + length));
  const weights = rows.flatMap((columns, row) => columns.map((column) => matrix[row][column]));
  return { first, columns: Uint32Array.from(rows.flat()), weights: Float64Array.from(weights) };
}

export const noOperator: Sparse = { first: undefined, columns: undefined, weights: undefined };

export function uploadNumbers(device: Device, numbers: Float64Array): Field<1> {
  const field = device.allocate(numbers.length, 1);
  device.upload(field, numbers);
  return field;
}

export function uploadSparse(device: Device, matrix: Dense): Sparse {
  const { first, columns, weights } = sparseOf(matrix);
  return {
    first: device.uploadIndices(first),
    columns: device.uploadIndices(columns),
    weights: uploadNumbers(device, weights),
  };
}
