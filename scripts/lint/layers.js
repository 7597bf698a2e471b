// The direction of imports between the folders of ts/.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../setup/programs.js';

/** From the top. A folder may import those of its own layer and of any below. */
const layers = [
  ['cli'],
  ['index.ts', 'farm'],
  ['run', 'meshing'],
  ['output', 'motion', 'zones', 'conditions'],
  ['marching'],
  ['fv', 'dg', 'acoustics'],
  ['linalg'],
  ['discretisation'],
  ['parallel', 'device'],
  ['formats'],
  ['mesh', 'config'],
  ['support', 'page'],
];

/**
 * What a folder may not import although it lies below. File formats know nothing of cases, time integrators see only
 * the Discretisation interface, and the numerics read no files.
 * @type {Record<string, string[]>}
 */
const outOfSight = {
  formats: ['config'],
  marching: ['fv', 'dg', 'acoustics', 'linalg', 'formats'],
  ...Object.fromEntries(
    ['fv', 'dg', 'acoustics', 'linalg', 'discretisation', 'parallel', 'device'].map((folder) => [folder, ['formats']]),
  ),
};

/**
 * The zones of the rule import-x/no-restricted-paths.
 * @returns {{ target: string, from: string, message: string }[]}
 */
export function forbiddenImports() {
  const unplaced = readdirSync(join(root, 'ts')).filter((name) => name[0] !== '.' && !layers.flat().includes(name));
  if (unplaced.length > 0) throw new Error(`Give ts/${unplaced[0]} a layer in scripts/lint/layers.js`);
  return layers.flatMap((layer, depth) =>
    layer.flatMap((folder) =>
      [...layers.slice(0, depth).flat(), ...(outOfSight[folder] ?? [])].map((other) => ({
        target: join(root, 'ts', folder),
        from: join(root, 'ts', other),
        message: `ts/${folder} may not depend on ts/${other}: see scripts/lint/layers.js.`,
      })),
    ),
  );
}
