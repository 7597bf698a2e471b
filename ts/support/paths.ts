/** What lies at a path. One that cannot be reached is neither a file nor a folder. */
import { type Stats, statSync } from 'node:fs';

function statusOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

export const isFile = (path: string): boolean => statusOf(path)?.isFile() ?? false;

export const isFolder = (path: string): boolean => statusOf(path)?.isDirectory() ?? false;
