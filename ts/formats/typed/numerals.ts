/** Numbers as people write them, with a decimal point or comma, and perhaps with their thousands marked. */

type Mark = '.' | ',';

interface Reading {
  readonly value: number;
  readonly decimal?: Mark;
  readonly grouping?: string;
}

const plain = /^[+-]?(?=[.,]?\d)\d*(?:([.,])\d*)?(?:[ed][+-]?\d+)?$/i;
const grouped = /^[+-]?[1-9]\d{0,2}([.,'’ \u00a0\u202f])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d*)?$/;

/** Two for the likes of 1,234, of which the first has decimals. */
function readingsOf(written: string): Reading[] {
  const text = written.replace(/^[−–]/, '-');
  const valueOf = (digits: string): number => Number(digits.replace(',', '.').replace(/d/i, 'e'));
  const [simple, marked] = [plain.exec(text), grouped.exec(text)];
  const readings: Reading[] = [];
  if (simple) readings.push({ value: valueOf(text), decimal: simple[1] as Mark });
  if (marked)
    readings.push({ value: valueOf(text.replaceAll(marked[1], '')), grouping: marked[1], decimal: marked[2] as Mark });
  return readings.filter(({ value }) => Number.isFinite(value));
}

export const isNumeral = (text: string): boolean => readingsOf(text).length > 0;

/** The most that it could mean, and 0 for a word. */
export const sizeOf = (text: string): number => Math.abs(readingsOf(text).at(-1)?.value ?? 0);

/** Reads each of a table's numbers in the light of the rest. It gives undefined for one that stays in doubt. */
export function numeralReader(all: readonly string[]): (text: string) => number | undefined {
  const certain = all.map(readingsOf).flatMap((readings) => (readings.length === 1 ? readings : []));
  const decimals = new Set(certain.map(({ decimal }) => decimal));
  const groupings = new Set(certain.map(({ grouping }) => grouping));
  return (text) => {
    const [first, second] = readingsOf(text) as (Reading | undefined)[];
    if (!first || !second) return first?.value;
    const mark = first.decimal;
    if (groupings.has(mark)) return decimals.has(mark) ? undefined : second.value;
    return decimals.has(mark) || (mark === '.' && !decimals.has(',')) ? first.value : undefined;
  };
}
