// Plans few rows in which every two levels of different factors meet.
import { Random } from '../../dist/support/random.js';

const candidatesForRow = 8;

export function pairsIn(row) {
  const levels = Object.keys(row)
    .sort()
    .map((factor) => `${factor}=${row[factor]}`);
  return levels.flatMap((first, k) => levels.slice(k + 1).map((second) => `${first} & ${second}`));
}

/** Every row that takes one of the listed levels of each factor. */
export function crossed(factors) {
  return Object.entries(factors).reduce(
    (rows, [factor, levels]) => rows.flatMap((row) => levels.map((level) => ({ ...row, [factor]: level }))),
    [{}],
  );
}

export function allPairs(factors) {
  const entries = Object.entries(factors);
  return entries.flatMap((first, k) =>
    entries.slice(k + 1).flatMap((second) => crossed(Object.fromEntries([first, second]))),
  );
}

/** `isAllowed` judges rows that lack some factors too. Each row is the best of several, so the first ones hold the most pairs. */
export function planRows(factors, isAllowed, seed) {
  const random = new Random(seed);
  const shuffled = (items) =>
    items
      .map((item) => [random.uniform(), item])
      .sort(([a], [b]) => a - b)
      .map(([, item]) => item);
  const unmet = new Map(shuffled(allPairs(factors).filter(isAllowed)).map((pair) => [pairsIn(pair)[0], pair]));
  const gainOf = (row) => pairsIn(row).filter((pair) => unmet.has(pair)).length;
  const best = (rows) => rows.map((row) => [gainOf(row), row]).reduce((a, b) => (b[0] > a[0] ? b : a))[1];
  const completed = (pair) =>
    shuffled(Object.keys(factors).filter((factor) => !(factor in pair))).reduce(
      (row, factor) => best(shuffled(factors[factor].map((level) => ({ ...row, [factor]: level }))).filter(isAllowed)),
      pair,
    );

  const rows = [];
  while (unmet.size > 0) {
    const row = best([...unmet.values()].slice(0, candidatesForRow).map(completed));
    for (const pair of pairsIn(row)) unmet.delete(pair);
    rows.push(row);
  }
  return rows;
}
