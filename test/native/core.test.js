// The kernel source under other compilers and number types than the solver's own.
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import t from 'tap';
import { root, scratch } from '../helpers/environment.js';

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
