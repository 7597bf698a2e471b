// The kernel source under other compilers and number types than the solver's own.
import { execFile, spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import t from 'tap';
import { root, scratch, skipUnless } from '../helpers/environment.js';

const execute = promisify(execFile);
const core = `-I${join(root, 'native/core')}`;

async function runProgram(t, name, tolerance) {
  const program = join(scratch(t), name);
  const source = join(import.meta.dirname, `${name}.cpp`);
  await execute('g++', ['-std=c++17', '-O1', '-Wall', '-Wextra', '-Werror', core, source, '-o', program]);
  const lines = (await execute(program)).stdout.trim().split('\n');
  for (const [check, error] of lines.map((line) => line.split('\t')))
    t.ok(Number(error) < tolerance, `${check}: ${error}`);
}

t.test('inviscid fluxes have the properties of their theory', (t) => runProgram(t, 'fluxes', 1e-12));

t.test('turbulence models have the values of their theory', (t) => runProgram(t, 'turbulence', 1e-6));

t.test('kernels on dual numbers match finite differences', (t) => runProgram(t, 'dualKernels', 1e-7));

const needsNvcc = skipUnless(spawnSync('nvcc', ['--version']).status === 0, 'nvcc is not installed');

t.test('nvcc compiles every kernel for a GPU, without a warning', needsNvcc, async (t) => {
  const folder = join(root, 'build/generated');
  const options = ['-std=c++17', '-x', 'cu', '-arch=sm_75', '-cubin', '-Werror', 'all-warnings', '--resource-usage'];
  for (const unit of readdirSync(folder)) {
    const paths = [core, `-I${join(root, 'native/gpu')}`, join(folder, unit), '-o', join(scratch(t), 'unit.cubin')];
    const { stdout, stderr } = await execute('nvcc', [...options, ...paths]);
    t.match(stdout + stderr, /Compiling entry function/, unit);
  }
});
