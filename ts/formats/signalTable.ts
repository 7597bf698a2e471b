/** One column of a table against its times: a microphone's file, or a spreadsheet's copy of one. */
import { readFileSync } from 'node:fs';
import { InputError } from '../support/errors.js';
import { decodeText } from '../support/text.js';
import { brief } from '../support/vector.js';
import { readableSize } from './inputFile.js';

export interface SignalChoice {
  /** By default `p`, or the only one beside the times. */
  readonly column?: string;
  /** In seconds. By default the first quarter is dropped. */
  readonly start?: number;
  readonly end?: number;
}

export interface Signal {
  readonly column: string;
  readonly values: Float64Array;
  /** The time of the first value, and that between values, in seconds. */
  readonly start: number;
  readonly interval: number;
  /** Whether the last row was left out for having no line end, as when a run is still writing it. */
  readonly isCutShort: boolean;
}

const droppedShare = 0.25;
const leastRows = 16;
/** Of an interval: how far a time may be from its even place, as rounding leaves it. */
const timeSlack = 0.1;

type Refuse = (message: string, remedy: string, line?: number) => never;

export function readSignal(file: string, { column, start, end = Infinity }: SignalChoice = {}): Signal {
  const refuse: Refuse = (message, remedy, line) => {
    throw new InputError({ file, where: line === undefined ? undefined : `line ${line + 1}`, message, remedy });
  };
  readableSize(file);
  const lines = decodeText(readFileSync(file)).split(/\r\n?|\n/);
  const isCutShort = lines.pop()!.trim() !== '';
  const { names, headerLine, split } = findHeader(lines, refuse);
  const [timeAt, valueAt] = [names.findIndex(isTime), chooseColumn(names, column, refuse)];

  const rows: { line: number; time: number; text: string }[] = [];
  for (let line = headerLine + 1; line < lines.length; line++) {
    if (/^[\s,;"]*(#|$)/.test(lines[line])) continue;
    const fields = split(lines[line]);
    if (fields.length < names.length || fields.slice(names.length).some(Boolean))
      refuse(`it has ${fields.length} fields, and the header has ${names.length}`, 'Mend or remove the line.', line);
    const time = numberIn(fields[timeAt]);
    if (!Number.isFinite(time)) refuse(`'${fields[timeAt]}' is no time`, 'Mend or remove the line.', line);
    rows.push({ line, time, text: fields[valueAt] });
  }
  const ended = rows.filter(({ time }) => time <= end);
  const kept =
    start === undefined ? ended.slice(droppedShare * ended.length) : ended.filter((row) => row.time >= start);
  if (kept.length < leastRows)
    refuse(
      `a spectrum needs ${leastRows} rows, and ${kept.length} of its ${rows.length} are left between the start and the end`,
      rows.length < leastRows
        ? 'Run for longer, or write the signal more often.'
        : `Its times run from ${brief(rows[0].time)} to ${brief(rows.at(-1)!.time)} s: change --start or --end.`,
    );
  const values = Float64Array.from(kept, ({ line, text }) =>
    Number.isFinite(numberIn(text))
      ? numberIn(text)
      : refuse(`${names[valueAt]} is '${text}', which is no number`, 'Leave it out with --start or --end.', line),
  );

  const interval = (kept.at(-1)!.time - kept[0].time) / (kept.length - 1);
  if (!kept.every(({ time }, k) => Math.abs(time - kept[0].time - k * interval) < timeSlack * interval)) {
    const steps = kept.slice(1).map(({ time }, k) => time - kept[k].time);
    const change = (k: number): number => Math.abs(steps[k] - steps[k - 1]);
    const worst = steps.reduce((best, _, k) => (change(k) > change(best) ? k : best), 1);
    refuse(
      `the times must rise evenly, and at ${brief(kept[worst].time)} s their step goes from ${brief(steps[worst - 1])} to ${brief(steps[worst])} s`,
      'Choose an even stretch with --start and --end, or write the times with more digits.',
      kept[worst].line,
    );
  }
  return { column: names[valueAt], values, start: kept[0].time, interval, isCutShort };
}

const isTime = (name: string): boolean => /^(time|t)[ _]?([([]s[)\]]|s)?$/i.test(name);

/** A comma that is left within a field is a decimal one. */
const numberIn = (text: string): number => (text === '' ? NaN : Number(text.replace(',', '.').replace('−', '-')));

/** The last line above the numbers that names the times and something else. */
function findHeader(
  lines: readonly string[],
  refuse: Refuse,
): { names: string[]; headerLine: number; split: (line: string) => string[] } {
  const firstRow = lines.findIndex((line) => /^[\s"]*[-+−]?[.,]?\d[-+\d.e]*[\s",;]+[-+−.]*\d/i.test(line));
  for (let headerLine = (firstRow < 0 ? lines.length : firstRow) - 1; headerLine >= 0; headerLine--) {
    const header = lines[headerLine];
    const separator = [';', ',', '\t'].find((mark) => header.trim().includes(mark));
    const split = (line: string): string[] => {
      const fields = line.split(separator ?? /\s+/).map((field) => field.replaceAll('"', '').trim());
      return separator ? fields : fields.filter(Boolean);
    };
    const names = split(header.replace(/^\s*#/, ''));
    while (names.at(-1) === '') names.pop();
    if (names.length > 1 && names.some(isTime)) return { names, headerLine, split };
  }
  return refuse(
    "no line names a column 'Time'",
    "Head the table with its columns' names, such as 'Time p', in s and Pa.",
  );
}

function chooseColumn(names: readonly string[], wanted: string | undefined, refuse: Refuse): number {
  const others = names.filter((name) => name !== '' && !isTime(name));
  const asked = wanted ?? (others.length === 1 ? others[0] : 'p');
  const exact = others.filter((name) => name === asked);
  const found = exact.length > 0 ? exact : others.filter((name) => name.toLowerCase() === asked.toLowerCase());
  if (found.length === 1) return names.indexOf(found[0]);
  return refuse(
    `it has ${found.length === 0 ? 'no' : 'more than one'} column '${asked}'`,
    `Give --column one of ${others.join(', ')}.`,
  );
}
