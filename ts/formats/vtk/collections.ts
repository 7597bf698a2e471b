/** VTK files that list other files, by paths relative to themselves: the pieces of a step, and the steps of a run. */
import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { replaceText } from '../../support/files.js';
import { holdsPolyhedra } from './volume.js';
import { element, fileEnd, fileStart, unescapeXml } from './xml.js';

export interface ArrayDescription {
  readonly name: string;
  readonly components: number;
  readonly type: 'Float64' | 'Int32' | 'UInt8';
}

export interface SeriesEntry {
  readonly time: number;
  readonly file: string;
}

/**
 * Writes a .pvtu or a .pvtp, as the path's ending says. `arrays` is the cell data that every piece holds.
 * Call it once the pieces are written: those with polyhedra are listed first, because VTK 9.2 crashes or joins
 * the wrong faces when one of them follows a piece that has none.
 */
export function writePieceIndex(path: string, pieces: readonly string[], arrays: readonly ArrayDescription[]): void {
  const declare = ({ name, components, type }: ArrayDescription): string[] =>
    element('PDataArray', { type, Name: name, NumberOfComponents: components });
  const early = new Set(pieces.filter((piece) => holdsPolyhedra(resolve(dirname(path), piece))));
  const ordered = [...early, ...pieces.filter((piece) => !early.has(piece))];
  const content = [
    ...element('PPoints', {}, declare({ name: 'Points', components: 3, type: 'Float64' })),
    ...element('PCellData', {}, arrays.flatMap(declare)),
    ...ordered.flatMap((piece) => element('Piece', { Source: piece })),
  ];
  const type = path.endsWith('.pvtp') ? 'PPolyData' : 'PUnstructuredGrid';
  replaceText(path, fileStart(type, content, { GhostLevel: 0 }) + fileEnd);
}

export function writePvd(path: string, entries: readonly SeriesEntry[]): void {
  const content = entries.flatMap(({ time, file }) => element('DataSet', { timestep: time, part: 0, file }));
  replaceText(path, fileStart('Collection', content) + fileEnd);
}

/** The entries of a file from `writePvd`, for a restart to continue. A missing or unreadable file has none. */
export function readPvd(path: string): SeriesEntry[] {
  let text: string;
  try {
    text = readFileSync(path, 'utf8');
  } catch {
    return [];
  }
  return [...text.matchAll(/<DataSet timestep="([^"]+)"[^>]* file="([^"]+)"/g)]
    .map(([, time, file]) => ({ time: Number(time), file: unescapeXml(file) }))
    .filter(({ time }) => Number.isFinite(time));
}
