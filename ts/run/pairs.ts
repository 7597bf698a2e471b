/** Finds the meshes and control files of a run: one of each, or those that an override file lists. */
import { realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve } from 'node:path';
import { type Definitions, findUnread } from '../config/definitions.js';
import { Findings } from '../config/findings.js';
import type { LoadedCase } from '../config/loadCase.js';
import { type ListedPair, loadOverride, type Override } from '../config/override.js';
import { findControlFile, suffixes } from '../config/sources/controlFile.js';
import type { Surroundings } from '../config/sources/program.js';
import { findMeshFile } from '../formats/meshPath.js';
import { type Problem, problemsOf, throwIfAny } from '../support/errors.js';
import { isFile } from '../support/paths.js';
import { hasOverride, type OverrideOptions, type RunOptions } from './options.js';

/** Paths count from the run's directory. */
export interface Pair {
  readonly mesh: string;
  readonly parameters: string | object;
  /** The stem of the results' names, if it is known before the control file is found. */
  readonly name?: string;
}

export interface OversetPair extends Pair {
  readonly parameters: string;
  readonly name: string;
}

export type Lineup =
  | { readonly pairs: readonly Pair[]; readonly override?: undefined }
  | { readonly pairs: readonly OversetPair[]; readonly override: Omit<Override, 'pairs'> };

export async function findPairs(options: RunOptions | OverrideOptions, surroundings: Surroundings): Promise<Lineup> {
  return hasOverride(options)
    ? findOversetPairs(options.override, surroundings)
    : { pairs: [singlePair(options, surroundings.directory)] };
}

export function singlePair({ mesh, parameters, name }: RunOptions, directory: string): Pair {
  const control = parameters === undefined ? basename(mesh).replace(/\.h5$/, '') : parameters;
  return {
    mesh: lookFor(mesh, ['.h5'], directory),
    parameters: typeof control === 'string' ? lookFor(control, suffixes, directory) : control,
    name,
  };
}

/** Throws one `InputError` with every fault of the override file, and every file of it that is missing. */
export async function findOversetPairs(
  source: string | object,
  surroundings: Surroundings,
): Promise<Extract<Lineup, { override: object }>> {
  const { directory } = surroundings;
  const found = typeof source === 'string' ? lookFor(source, suffixes, directory) : source;
  const { pairs: listed, ...override } = await loadOverride(found, surroundings);
  const findings = new Findings(override.file);
  const pairs: OversetPair[] = [];
  const namers = new Map<string, ListedPair>();
  for (const pair of listed) {
    const mesh = locate(pair.mesh, ['.h5'], pair.where, directory, findings);
    const control = locate(pair.control, suffixes, pair.where, directory, findings);
    const faults = [
      ...problemsOf(() => findMeshFile(mesh, directory)),
      ...problemsOf(() => {
        const { shown, stem } = findControlFile(control, directory);
        pairs.push({ mesh, parameters: shown, name: stem });
        const other = namers.get(stem);
        if (other) findings.problem(pair.where, ...describeClash(other, pair, stem));
        else namers.set(stem, pair);
      }),
    ];
    for (const { file, message, remedy } of faults) findings.problem(pair.where, `${file}: ${message}`, remedy);
  }
  throwIfAny(findings.problems);
  return { pairs, override: { ...override, notes: [...override.notes, ...findings.notes] } };
}

/** In an overset run, it is enough that one file reads a definition. */
export function findUnreadByAll(
  define: Definitions = {},
  { override }: Lineup,
  cases: readonly Pick<LoadedCase, 'definesRead'>[],
): Problem[] {
  if (!override) return [];
  const read = [override, ...cases].flatMap(({ definesRead }) => definesRead);
  return findUnread(define, read, override.file, 'this file, like each of its control files,');
}

function describeClash(first: ListedPair, second: ListedPair, stem: string): [message: string, remedy: string] {
  const fault =
    first.control === second.control ? `${first.control} is named twice` : `${first.control} has the same name`;
  return [
    `${fault}, and two cases would both write ${stem}_results.h5`,
    'Give each mesh a control file with a name of its own. One may import another.',
  ];
}

/** zCFD counts an override file's names from the working directory. What is not there may lie beside the file. */
function locate(
  name: string,
  endings: readonly string[],
  where: string,
  directory: string,
  findings: Findings,
): string {
  const beside = isAbsolute(name) ? name : join(dirname(findings.file), name);
  const [here, there] = [name, beside].map((path) => fileAt(resolve(directory, path), endings));
  if (here && there && here !== there)
    findings.warn(`${findings.file}: ${where}`, `${name} is taken from ${directory}, and not ${beside}`);
  return there && !here ? beside : lookFor(name, endings, directory);
}

/** Leaves a path as it is, unless only the working directory has it. */
function lookFor(path: string, endings: readonly string[], directory: string): string {
  return !fileAt(resolve(directory, path), endings) && fileAt(path, endings) ? resolve(path) : path;
}

function fileAt(path: string, endings: readonly string[]): string | undefined {
  const found = [...endings, ''].map((ending) => path + ending).find(isFile);
  return found && realpathSync(found);
}
