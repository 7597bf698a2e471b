/** ParaView's `.series` list, for formats that have no list of their own. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { replaceText } from '../../support/files.js';
import type { Series, SeriesEntry, SeriesFormat } from './frame.js';

export function listedAsSeries(ending: string): Pick<SeriesFormat, 'readList' | 'writeList'> {
  const pathOf = ({ folder, name }: Series): string => join(folder, `${name}${ending}.series`);
  return {
    readList(series): SeriesEntry[] {
      try {
        const { files } = JSON.parse(readFileSync(pathOf(series), 'utf8')) as {
          files: { name: string; time: number }[];
        };
        return files.map(({ name, time }) => ({ time, file: name }));
      } catch {
        return [];
      }
    },
    writeList(series, entries): void {
      const files = entries.map(({ time, file }) => ({ name: file, time }));
      replaceText(pathOf(series), `${JSON.stringify({ 'file-series-version': '1.0', files }, null, 1)}\n`);
    },
  };
}
