// Where tests find commands, scratch space, outside data and other people's readers.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { dataPath } from '../../scripts/referenceData.js';

export const root = resolve(import.meta.dirname, '../..');

export { dataPath };

/** Test options that skip for a missing prerequisite, except in CI, where the test must then fail. */
export const skipUnless = (present, reason) => (present || process.env.CI ? {} : { skip: reason });

export const needsData = skipUnless(existsSync(dataPath('')), 'no reference data: set ZCFD_DATA');

/** A fresh folder that is removed when the test ends. */
export function scratch(t) {
  const folder = mkdtempSync(join(tmpdir(), 'zcfd-'));
  t.teardown(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs `bin/<name>`; gives `{ status, stdout, stderr }`. */
export function command(name, args, options = {}) {
  return spawnSync(join(root, 'bin', name), args.map(String), { encoding: 'utf8', maxBuffer: 2 ** 28, ...options });
}

let readerPython;

/** Runs a script in a Python that has VTK and h5py, which is often the system's and not the first on the path. */
export function inspect(script, args) {
  readerPython ??= ['/usr/bin/python3', 'python3'].find(
    (python) => spawnSync(python, ['-c', 'import vtkmodules, h5py']).status === 0,
  );
  if (!readerPython) throw new Error('no Python with VTK and h5py: run `npm test`, which installs them');
  const result = spawnSync(readerPython, [script, ...args], { encoding: 'utf8', maxBuffer: 2 ** 28 });
  if (result.status !== 0 || result.stderr) throw new Error(`${script} failed:\n${result.stderr}`);
  return JSON.parse(result.stdout);
}
