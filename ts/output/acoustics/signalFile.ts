/** A history in `ACOUSTIC_DATA`: a line of names, and then a row for each time, separated by spaces. */
import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { writeFile } from '../../formats/fileWriter.js';
import { GrowingFile, makeFolder } from '../../support/files.js';
import type { CaseFiles } from '../caseFiles.js';
import type { Clock, Scene } from '../observer.js';
import { readTable } from '../reportFile.js';

const digits = 12;

export class SignalFile {
  readonly #file: GrowingFile;

  /** A run that `continues` keeps the rows up to then, even if the last had other ranks and so another folder. */
  constructor(files: CaseFiles, name: string, columns: readonly string[], continues?: Clock) {
    const header = ['Time', ...columns].join(' ');
    const earlier = continues && latestCopy(files, name);
    const table = earlier ? readTable(earlier) : undefined;
    const path = join(files.acousticFolder, name);
    makeFolder(files.acousticFolder);
    writeFile(path, (writer) => {
      writer.text(`${header}\n`);
      for (const row of table?.header.join(' ') === header ? table.rows : [])
        if (parseFloat(row) <= continues!.time * (1 + 10 ** -digits)) writer.text(`${row}\n`);
    });
    this.#file = new GrowingFile(path);
  }

  append(time: number, values: readonly number[]): void {
    this.#file.append(`${[time, ...values].map((value) => value.toExponential(digits)).join(' ')}\n`);
  }

  close(): void {
    this.#file.close();
  }
}

function latestCopy({ outputFolder, acousticFolder }: CaseFiles, name: string): string | undefined {
  const stemOf = (folder: string): string => folder.replace(/_P\d+_OUTPUT$/, '_P_OUTPUT');
  const parent = dirname(outputFolder);
  return readdirSync(parent)
    .filter((folder) => stemOf(folder) === stemOf(basename(outputFolder)))
    .map((folder) => join(parent, folder, basename(acousticFolder), name))
    .filter((path) => existsSync(path))
    .sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs)[0];
}

/** A fresh run may have fewer microphones than the last, whose files would pass for its own. */
export function clearSignals({ communicator, continues }: Scene, { acousticFolder }: CaseFiles): void {
  if (communicator.rank > 0 || continues || !existsSync(acousticFolder)) return;
  for (const name of readdirSync(acousticFolder))
    if (/_MP\d+(_mic)?\.dat$/.test(name)) rmSync(join(acousticFolder, name));
}
