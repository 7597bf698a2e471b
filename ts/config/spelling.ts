/** Comparing names as users type them. */

/** The form in which keys and naming values are compared. */
export function fold(name: string): string {
  return name.trim().replace(/\s+/g, ' ').toLowerCase().normalize();
}

/** The candidate that `name` most likely misspells, if any is near enough. */
export function nearest(name: string, candidates: readonly string[]): string | undefined {
  const typed = fold(name);
  let best: string | undefined;
  let least = Math.max(1, Math.floor(typed.length / 3)) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - typed.length) >= least) continue;
    const distance = editDistance(typed, fold(candidate));
    if (distance < least) [best, least] = [candidate, distance];
  }
  return best ?? candidates.find((candidate) => typed.length > 3 && fold(candidate).startsWith(typed));
}

/** Insertions, deletions, substitutions and swaps of neighbours (Damerau, 1964). */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
      }
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** "a, b or c". */
export function listed(items: readonly (string | number)[], conjunction: 'and' | 'or'): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} ${conjunction} ${items.at(-1)}` : items.join('');
}

export function quoted(name: string): string {
  return `'${name}'`;
}

/** A key as the dictionary spells it. */
export function keyFor(dictionary: object, name: string): string {
  return Object.keys(dictionary).find((key) => fold(key) === name) ?? name;
}
