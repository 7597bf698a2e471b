/** `<case>_report.csv`, which despite its name is separated by spaces. */
import { existsSync, rmSync } from 'node:fs';
import { writeFile } from '../formats/fileWriter.js';
import { wholeLines } from '../formats/lines.js';
import { GrowingFile } from '../support/files.js';
import type { CaseFiles } from './caseFiles.js';

export const counterColumns = ['RealTimeStep', 'Cycle'] as const;

/** As C's `%.8E`. */
export function scientific(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'NAN' : value > 0 ? 'INF' : '-INF';
  const [digits, power] = value.toExponential(8).split('e');
  return `${digits}E${power[0]}${power.slice(1).padStart(2, '0')}`;
}

function line([step, cycle, ...rest]: readonly string[]): string {
  return `${step} ${cycle} ${rest.join('   ')} \n`;
}

export class ReportFile {
  readonly #file: GrowingFile;

  /** A restart keeps the earlier rows up to `lastKeptCycle` in a second file; a fresh run deletes both. */
  constructor(files: CaseFiles, columns: readonly string[], lastKeptCycle?: number) {
    if (lastKeptCycle === undefined) rmSync(files.earlierReport, { force: true });
    else keepEarlierRows(files, lastKeptCycle);
    this.#file = new GrowingFile(files.report, line([...counterColumns, ...columns]));
  }

  append(realTimeStep: number, cycle: number, values: readonly number[]): void {
    this.#file.append(line([String(realTimeStep), String(cycle), ...values.map(scientific)]));
  }

  close(): void {
    this.#file.close();
  }
}

/** Rows past the checkpoint are about to be made again. Columns that one run lacked are filled with NAN. */
function keepEarlierRows(files: CaseFiles, lastKeptCycle: number): void {
  const tables = [files.earlierReport, files.report].filter((path) => existsSync(path)).map(readTable);
  const columns = [...new Set(tables.flatMap(({ header }) => header))];
  let latest = 0;
  const hasRows = ({ rows: [first] }: Table): boolean =>
    first !== undefined && Number(fieldsOf(first)[1]) <= lastKeptCycle;
  if (!tables.some(hasRows)) return rmSync(files.earlierReport, { force: true });
  writeFile(files.earlierReport, (writer) => {
    writer.text(line(columns));
    for (const { header, rows } of tables) {
      const places = columns.map((column) => header.indexOf(column));
      for (const row of rows) {
        const fields = fieldsOf(row);
        // A restart that was killed just after this leaves the same rows in both files.
        const cycle = Number(fields[1]);
        if (!(cycle > latest && cycle <= lastKeptCycle)) continue;
        latest = cycle;
        writer.text(line(places.map((place) => fields[place] ?? 'NAN')));
      }
    }
  });
}

export const fieldsOf = (row: string): string[] => row.trim().split(/\s+/);

interface Table {
  readonly header: readonly string[];
  /** They are read from the file at each pass. */
  readonly rows: Iterable<string>;
}

export function readTable(path: string): Table {
  const [header] = wholeLines(path);
  function* rows(): Generator<string, void> {
    const lines = wholeLines(path);
    lines.next();
    yield* lines;
  }
  return { header: header === undefined ? [] : fieldsOf(header), rows: { [Symbol.iterator]: rows } };
}

/** A row of a report, keyed by column, as it was written. */
export type Row = Readonly<Record<string, string>>;

/** The first and last rows of a report, if it has any. */
export function readReportEnds(path: string): Record<'first' | 'last', Row> | undefined {
  if (!existsSync(path)) return undefined;
  const { header, rows } = readTable(path);
  let [first, last]: (string | undefined)[] = [];
  for (const row of rows) [first, last] = [first ?? row, row];
  if (!first || !last) return undefined;
  const keyed = (fields: string[]): Row => Object.fromEntries(header.map((column, k) => [column, fields[k]]));
  return { first: keyed(fieldsOf(first)), last: keyed(fieldsOf(last)) };
}
