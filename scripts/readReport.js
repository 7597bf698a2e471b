import { readFileSync } from 'node:fs';

/**
 * The rows of a run's report file, keyed by column.
 * @type {(path: string) => Record<string, number>[]}
 */
export function readReport(path) {
  const [header, ...rows] = readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.trim().split(/\s+/));
  return rows.map((row) => Object.fromEntries(header.map((name, k) => [name, Number(row[k])])));
}
