/** Tables as RFC 4180 has them. */
import { writeFile } from './fileWriter.js';

export type Field = string | number;

/** A number that is not one is an empty field. */
function text(field: Field): string {
  if (typeof field === 'number') return Number.isNaN(field) ? '' : String(field);
  return /[",\r\n]/.test(field) ? `"${field.replaceAll('"', '""')}"` : field;
}

export function writeCsv(path: string, rows: Iterable<readonly Field[]>): void {
  writeFile(path, (file) => {
    for (const row of rows) file.text(`${row.map(text).join(',')}\n`);
  });
}
