/** Finds the control file that a name stands for. */
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, extname, resolve } from 'node:path';
import { InputError, messageOf } from '../../support/errors.js';
import { isFile } from '../../support/paths.js';
import { listed, nearest } from '../spelling.js';
import { mostFileBytes } from './limits.js';

export const suffixes = ['.py', '.ts', '.mjs', '.json'] as const;

export interface ControlFile {
  readonly path: string;
  /** As the user named it, with its suffix. */
  readonly shown: string;
  readonly stem: string;
  readonly suffix: (typeof suffixes)[number];
  readonly bytes: Buffer;
}

const articles = { 'control file': 'a', 'override file': 'an' } as const;
type Role = keyof typeof articles;

export function findControlFile(name: string, directory: string, role: Role = 'control file'): ControlFile {
  const candidates = suffixOf(name) ? [name] : suffixes.map((suffix) => name + suffix);
  const found = candidates.filter((candidate) => isFile(resolve(directory, candidate)));
  if (found.length > 1) {
    throw new InputError({
      file: name,
      message: `this could mean ${listed(found, 'or')}`,
      remedy: 'Give the name with its suffix.',
    });
  }
  const [shown = ''] = found;
  const suffix = suffixOf(shown);
  if (!suffix) throw notFound(name, directory, role);
  const path = resolve(directory, shown);
  if (statSync(path).size > mostFileBytes)
    throw new InputError({
      file: shown,
      message: `${articles[role]} ${role} may have at most ${mostFileBytes / 2 ** 20} MiB`,
      remedy: "Check that this is the file you meant. Values at many points belong in a 'field' file.",
    });
  try {
    return { path, shown, suffix, stem: basename(shown, extname(shown)), bytes: readFileSync(path) };
  } catch (error) {
    throw new InputError({ file: shown, message: messageOf(error), remedy: 'Check that you may read the file.' });
  }
}

export function suffixOf(name: string): ControlFile['suffix'] | undefined {
  return suffixes.find((suffix) => suffix === extname(name).toLowerCase());
}

function notFound(name: string, directory: string, role: Role): InputError {
  const path = resolve(directory, name);
  const kinds = `A${articles[role].slice(1)} ${role} ends in ${listed(suffixes, 'or')}.`;
  if (isFile(path))
    return new InputError({ file: name, message: `this is not ${articles[role]} ${role}`, remedy: kinds });
  const meant = nearest(basename(name) + (suffixOf(name) ? '' : '.py'), controlFilesIn(dirname(path)));
  return new InputError({
    file: name,
    message: `there is no such ${role} in ${dirname(path)}`,
    remedy: meant ? `Did you mean ${meant}?` : `Check the name. ${kinds}`,
  });
}

export function controlFilesIn(folder: string): string[] {
  try {
    return readdirSync(folder).filter(suffixOf);
  } catch {
    return [];
  }
}
