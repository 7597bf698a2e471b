import { readFileSync } from 'node:fs';

/** The columns of a CSV file of numbers, by name. An empty cell is NaN. */
export function readColumns(path) {
  const [names, ...rows] = readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return Object.fromEntries(names.map((name, k) => [name, rows.map((cells) => Number(cells[k] || NaN))]));
}
