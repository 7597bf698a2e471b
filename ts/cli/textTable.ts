/** Lines up rows under their headings. A column that holds a number is set to the right. */
export function textTable(headings: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  const columns = headings.map((heading, column) => ({
    width: rows.reduce((widest, row) => Math.max(widest, String(row[column]).length), heading.length),
    numeric: rows.some((row) => typeof row[column] === 'number'),
  }));
  const line = (row: readonly (string | number)[]): string =>
    columns
      .map(({ width, numeric }, column) => String(row[column])[numeric ? 'padStart' : 'padEnd'](width))
      .join('  ')
      .trimEnd();
  return [headings, ...rows].map(line).join('\n');
}
