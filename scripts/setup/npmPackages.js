// Keeps node_modules as the lock file describes it.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { exitOnFailure, root, runQuietly } from './programs.js';

/** @typedef {{ version?: string, optional?: boolean }} Entry */

/** @type {(path: string) => Entry & { packages?: Record<string, Entry> }} */
const readJson = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : {});

/** @returns {boolean} */
function matchesLockFile() {
  return Object.entries(readJson(join(root, 'package-lock.json')).packages ?? {}).every(
    ([folder, { version, optional }]) =>
      folder === '' || optional || readJson(join(root, folder, 'package.json')).version === version,
  );
}

export function installNpmPackages() {
  if (matchesLockFile()) return;
  console.error('Installing with npm: the packages in package-lock.json');
  // Without scripts, or `prepare` would build before the compiler is there.
  exitOnFailure(runQuietly('npm', ['ci', '--ignore-scripts', '--include=dev', '--no-audit', '--no-fund']));
}
