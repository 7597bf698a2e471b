// Builds the WASM module, the JavaScript and the MPI addon. It installs nothing, and is silent unless it fails, so that `npm pack`
// prints only the archive's name.
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { generateKernels } from '../kernels/generate.js';
import { bundleEntries, bundlePage } from './bundle.js';
import { advice, missingOf } from './install.js';
import { exitOnFailure, npmProgram, ownCommand, root, runQuietly, which } from './programs.js';
import { buildTools, isPresent, mpiTools } from './tools.js';

/** @type {(folder: string) => string[]} */
function filesUnder(folder) {
  if (!existsSync(folder)) return [];
  const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return paths.filter((path) => statSync(join(folder, path)).isFile());
}

/** CMake refuses a folder that has moved, and would keep a compiler that is no longer the chosen one. */
function dropForeignCache() {
  const cache = join(root, 'build/wasm/CMakeCache.txt');
  if (!existsSync(cache)) return;
  const lines = readFileSync(cache, 'utf8').split('\n');
  const expected = [`CMAKE_HOME_DIRECTORY:INTERNAL=${root}`, `EMXX:FILEPATH=${which('em++')}`];
  if (!expected.every((line) => lines.includes(line))) rmSync(join(root, 'build/wasm'), { recursive: true });
}

function compileWasm() {
  dropForeignCache();
  exitOnFailure(runQuietly('cmake', ['-S', '.', '-B', 'build/wasm', `-DEMXX:FILEPATH=${which('em++')}`]));
  exitOnFailure(runQuietly('cmake', ['--build', 'build/wasm', '--parallel', String(availableParallelism())]));
}

/** tsc neither removes the output of a deleted source nor, being incremental, replaces a deleted output. */
function reconcileDist() {
  const dist = join(root, 'dist');
  const buildInfo = 'compile.tsbuildinfo';
  const outputs = filesUnder(join(root, 'ts'))
    .filter((path) => /(?<!\.d)\.ts$/.test(path))
    .flatMap((path) => ['.js', '.d.ts'].map((suffix) => path.replace(/\.ts$/, suffix)));
  const wanted = new Set([...outputs, buildInfo, 'kernels.wasm', 'reportPage.js', 'reportPage.css']);
  for (const path of filesUnder(dist)) if (!wanted.has(path) && !path.startsWith('bundles')) rmSync(join(dist, path));
  if (!outputs.every((path) => existsSync(join(dist, path)))) rmSync(join(dist, buildInfo), { force: true });
}

/** An archive or a copy may have lost the modes. */
function makeCommandsExecutable() {
  /** @type {{ bin: Record<string, string> }} */
  const { bin } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  for (const path of Object.values(bin).map((relative) => join(root, relative))) {
    const { mode } = statSync(path);
    if ((mode & 0o111) !== 0o111) chmodSync(path, mode | 0o111);
  }
}

/** Where MPI is installed. A failure is no reason to stop, since only runs across machines need it. */
function compileMpiAddon() {
  const changed = (/** @type {string} */ path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
  const stale = ['binding.gyp', 'native/mpi/addon.cpp'].some(
    (source) => changed(source) > changed('build/mpi/zcfd_mpi.node'),
  );
  if (stale && isPresent(mpiTools[0])) runQuietly(ownCommand('zcfd_build'), ['mpi']);
}

/**
 * What stands in the way of a build, and what to do about it.
 * @returns {string | undefined}
 */
export function obstacle() {
  const missing = missingOf(buildTools);
  if (missing.length > 0) return advice(missing);
  if (!existsSync(npmProgram('tsc'))) return "The npm packages are missing. Run 'npm ci', or 'npm start'.";
  return undefined;
}

export function compile() {
  const reason = obstacle();
  if (reason) {
    console.error(`zcfd-ts cannot be built. ${reason}`);
    process.exit(1);
  }
  generateKernels(root);
  compileWasm();
  reconcileDist();
  exitOnFailure(runQuietly(npmProgram('tsc'), []));
  bundlePage();
  bundleEntries();
  makeCommandsExecutable();
  compileMpiAddon();
}
