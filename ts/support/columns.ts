import { bulk } from './memory.js';

/** The first `count` of each row's `width` values. */
export function firstColumns(rows: Float64Array, width: number, count: number): Float64Array {
  if (count === width) return rows;
  const kept = bulk(Float64Array, (rows.length / width) * count);
  for (let from = 0, to = 0; from < rows.length; from += width)
    for (let k = 0; k < count; k++) kept[to++] = rows[from + k];
  return kept;
}

const axes = ['x', 'y', 'z'];

/** For a table, which has a column for each component of a scalar, a vector or a tensor. */
export function componentNames(name: string, components: number): string[] {
  if (components === 1) return [name];
  return (components === 3 ? axes : axes.flatMap((row) => axes.map((column) => row + column))).map(
    (part) => `${name}_${part}`,
  );
}
