// Builds the WASM module and the JavaScript. It installs nothing.
import { spawnSync } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { join, resolve } from 'node:path';
import { generateKernels } from './kernels/generate.js';

const root = resolve(import.meta.dirname, '..');

/**
 * Output is shown only on failure, so that `npm pack` still prints nothing but the archive's name.
 * @type {(program: string, args: string[]) => void}
 */
function run(program, args) {
  const { status, stdout, stderr, error } = spawnSync(program, args, { cwd: root, encoding: 'utf8' });
  if (status === 0) return;
  console.error(error ? `${program}: ${error.message}` : stdout + stderr);
  process.exit(1);
}

generateKernels(root);
run('cmake', ['-S', '.', '-B', 'build/wasm']);
run('cmake', ['--build', 'build/wasm', '--parallel', String(availableParallelism())]);
run(process.execPath, [join(root, 'node_modules/typescript/bin/tsc')]);
