// Runs on several meshes at once, and what each mesh then holds.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { finalCells } from '../../test/helpers/cases.js';
import { command } from '../../test/helpers/environment.js';
import { run } from '../../test/helpers/solver.js';

export const oversetOn = (...zone) => ({ type: 'overset', zone });
export const boxRim = ['xmin', 'xmax', 'ymin', 'ymax'];

/** Makes `name`.h5. `flags` are make_mesh's, without their dashes. */
export function makeMesh(directory, name, kind, flags) {
  const words = Object.entries(flags).flatMap(([flag, value]) => [`--${flag}`, value].flat());
  const { status, stderr } = command('make_mesh', [kind, join(directory, `${name}.h5`), ...words]);
  if (status !== 0) throw new Error(stderr);
}

// An override file can only name control files, so each of those fetches its dictionary, functions and all, from here.
const handed = (globalThis.handedDictionaries = []);

/** `cases` has a dictionary for each mesh in `directory`, under its name. Gives each one's `last` row and its `cells`. */
export async function solveTogether(directory, cases, options) {
  const names = Object.keys(cases);
  for (const name of names) {
    const text = `export const parameters = globalThis.handedDictionaries[${handed.push(cases[name]) - 1}];`;
    writeFileSync(join(directory, `${name}.mjs`), text);
  }
  const override = { problem_case_pair: names.map((name) => [`${name}.h5`, `${name}.mjs`]) };
  const result = await run({ override, directory, threads: 1, ...options });
  if (result.divergence) throw new Error(result.divergence);
  const meshes = {};
  for (const name of names) {
    const cells = await finalCells(join(directory, `${name}.h5`), directory, name);
    meshes[name] = { cells, report: result.reports[name], last: result.reports[name].at(-1) };
  }
  return { ...result, meshes };
}
