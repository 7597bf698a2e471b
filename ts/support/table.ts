/** Pairs of an argument and a value, by rising argument. */
export type Table = readonly (readonly [number, number])[];

/** A table that falls is read backwards. */
export const rising = (points: Table): Table => (points[0][0] > points.at(-1)![0] ? points.toReversed() : points);

/** Linear between its points, and level beyond its ends. */
export function lookUp(table: Table, at: number): number {
  let low = 0;
  let high = table.length - 1;
  if (at >= table[high][0]) return table[high][1];
  if (at <= table[low][0]) return table[low][1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (table[middle][0] <= at) low = middle;
    else high = middle;
  }
  const from = table[low];
  const to = table[high];
  return from[1] + ((at - from[0]) / (to[0] - from[0])) * (to[1] - from[1]);
}

/** Of the table's own line, from its first point to its last. */
export function areaUnder(table: Table): number {
  return table.slice(1).reduce((sum, [at, value], k) => sum + 0.5 * (at - table[k][0]) * (value + table[k][1]), 0);
}
