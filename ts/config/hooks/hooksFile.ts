/** Finds the file that holds a case's hooks. */
import { basename, dirname, extname, join, resolve } from 'node:path';
import { isFile } from '../../support/paths.js';
import type { GenericStructure } from '../case.js';
import type { Findings } from '../findings.js';
import type { HooksFinder } from '../schema/fsi.js';
import { controlFilesIn } from '../sources/controlFile.js';
import { showPathNear } from '../sources/program.js';
import { listed, nearest } from '../spelling.js';

export type HooksFile = GenericStructure['hooks'];

const usualStem = 'genericfsi';
const suffixes = ['.py', '.ts', '.mjs'];

/** It looks once, so that the answer holds for the whole run. */
export function hooksFinder(directory: string, controlPath?: string): HooksFinder {
  const home = resolve(directory);
  const folders = [...new Set([controlPath ? dirname(controlPath) : home, home])];
  let found: { file?: HooksFile } | undefined;
  return (name, where, findings) => (found ??= { file: find(name, folders, where, findings) }).file;
}

function find(name: string | undefined, folders: string[], where: string, findings: Findings): HooksFile | undefined {
  const sought = name ?? usualStem;
  const paths = folders.map((folder) => matches(resolve(folder, sought))).find(({ length }) => length > 0) ?? [];
  const shown = paths.map((path) => showPathNear({ path: '', shown: '' }, folders.at(-1)!, path));
  if (paths.length === 1) return { path: paths[0], shown: shown[0] };
  if (paths.length > 1)
    findings.reject(where, `the hooks could be in ${listed(shown, 'or')}`, "Name one of them as 'file'.");

  const others = folders.flatMap((folder) => hookFilesIn(dirname(resolve(folder, sought))));
  const meant = nearest(basename(sought) + (extname(sought) ? '' : '.py'), others);
  const places = listed(folders, 'or');
  if (name !== undefined) {
    const remedy = `Hooks are in a file that ends in ${listed(suffixes, 'or')}.`;
    findings.reject(
      where,
      `there is no file of hooks '${name}' in ${places}`,
      meant ? `Did you mean ${meant}?` : remedy,
    );
  }
  findings.warn(
    'fsi',
    `there is no ${usualStem}.py, .ts or .mjs in ${places}, so nothing moves the structure and it stays rigid. ` +
      (meant ? `If the hooks are in ${meant}, give that as 'file'.` : 'docs/coupling.md says how to write the hooks.'),
  );
  return undefined;
}

/** The files of that name, in any case, and with any suffix if it has none. */
function matches(path: string): string[] {
  if (suffixes.includes(extname(path).toLowerCase()) && isFile(path)) return [path];
  const names = ['', ...suffixes].map((suffix) => basename(path).toLowerCase() + suffix);
  return hookFilesIn(dirname(path))
    .filter((name) => names.includes(name.toLowerCase()))
    .map((name) => join(dirname(path), name))
    .filter(isFile);
}

function hookFilesIn(folder: string): string[] {
  return controlFilesIn(folder).filter((name) => suffixes.includes(extname(name).toLowerCase()));
}
