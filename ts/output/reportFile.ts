/** `<case>_report.csv`, which despite its name is separated by spaces. */
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { GrowingFile, replaceText } from '../support/files.js';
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
  const byCycle = new Map<number, string>();
  for (const { header, rows } of tables) {
    const places = columns.map((column) => header.indexOf(column));
    for (const row of rows) {
      const fields = row.trim().split(/\s+/);
      const cycle = Number(fields[1]);
      if (cycle <= lastKeptCycle) byCycle.set(cycle, line(places.map((place) => fields[place] ?? 'NAN')));
    }
  }
  if (byCycle.size > 0) replaceText(files.earlierReport, line(columns) + [...byCycle.values()].join(''));
  else rmSync(files.earlierReport, { force: true });
}

export function readTable(path: string): { header: string[]; rows: string[] } {
  // What follows the last newline is a row that a killed run did not finish.
  const [header, ...rows] = readFileSync(path, 'utf8').split('\n').slice(0, -1);
  return { header: header?.trim().split(/\s+/) ?? [], rows };
}
