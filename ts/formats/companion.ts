/** The small file that may come with a mesh, and name its boundaries. */
import { existsSync } from 'node:fs';

/** Beside `file`, with `ending` after its name or in place of up to two of its endings. */
export function findCompanion(file: string, ending: string): string | undefined {
  const stems = [file.replace(/\.gz$/i, '')];
  while (stems.length < 3) stems.push(stems[stems.length - 1].replace(/\.[^./]*$/, ''));
  return stems.flatMap((stem) => [stem + ending, `${stem}${ending}.gz`]).find(existsSync);
}
