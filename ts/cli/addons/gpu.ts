/** Builds a GPU addon of this copy with cmake-js. It needs a compiler, and no GPU. */
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { availableParallelism } from 'node:os';
import { isAbsolute, join, resolve } from 'node:path';
import { addonFolder, addonPath, type Backend, isStandIn } from '../../device/gpu/addon.js';
import { InputError, SystemError } from '../../support/errors.js';
import { makeFolder, replaceText } from '../../support/files.js';
import { packagePath } from '../../support/installation.js';
import { findProgram } from '../../support/programs.js';

export interface GpuBuildOptions {
  readonly architectures?: readonly string[] | undefined;
  /** Warnings are errors. */
  readonly strict?: boolean;
}

const hostCompiler = { variable: 'CXX', program: 'g++', home: '/usr' };
const compilers: Record<Backend, typeof hostCompiler> = {
  cuda: { variable: 'CUDACXX', program: 'nvcc', home: process.env.CUDA_HOME ?? '/usr/local/cuda' },
  hip: { variable: 'HIPCC', program: 'hipcc', home: process.env.ROCM_PATH ?? '/opt/rocm' },
  emulated: hostCompiler,
  sanitized: hostCompiler,
};

/** Code for sm_80 also runs on sm_86 and sm_89, and later cards compile the PTX of the last. */
const usualArchitectures: Partial<Record<Backend, string[]>> = { cuda: ['sm_75', 'sm_80', 'sm_90'], hip: ['gfx90a'] };

export function findCompiler(backend: Backend): string | undefined {
  const { variable, program, home } = compilers[backend];
  const named = process.env[variable];
  if (named && !isAbsolute(named) && !named.includes('/')) return findProgram(named);
  return (named ? [resolve(named)] : [findProgram(program), join(home, 'bin', program)]).find(
    (path) => path && existsSync(path),
  );
}

/** Returns a line for the user. */
export function buildGpu(backend: Backend, options: GpuBuildOptions = {}): string {
  const compiler = findCompiler(backend);
  if (!compiler) {
    const { variable, program } = compilers[backend];
    throw new InputError({
      message: process.env[variable]
        ? `${variable} names '${process.env[variable]}', which was not found`
        : `there is no ${program} on the path`,
      remedy: `Load the toolkit (with 'module load', say), or name its ${program} in ${variable}.`,
    });
  }
  const architectures = options.architectures ?? usualArchitectures[backend] ?? [];
  const settings = {
    ZCFD_BACKEND: backend,
    ZCFD_COMPILER: compiler,
    ZCFD_ARCH_FLAGS: architectureFlags(backend, compiler, architectures).join(' '),
    ZCFD_STRICT: options.strict ? 'ON' : 'OFF',
  };
  const folder = addonFolder(backend);
  startAfreshIfChanged(folder, JSON.stringify([folder, settings]));
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [
      createRequire(import.meta.url).resolve('cmake-js/bin/cmake-js'),
      ...['build', '--log-level=error', '--prefer-make', `--parallel=${availableParallelism()}`],
      ...[`--directory=${packagePath('.')}`, `--out=${folder}`],
      ...Object.entries(settings).map(([name, value]) => `--CD${name}=${value}`),
    ],
    { encoding: 'utf8', maxBuffer: 2 ** 28 },
  );
  if (status !== 0) {
    const said = (stdout + stderr).replace(/^(\[ *\d+%\]|-- ).*\n/gm, '');
    throw new SystemError(`the ${backend} addon did not build. It needs CMake 3.20, make and ${compiler}.\n${said}`);
  }
  return `Built ${addonPath(backend)}${architectures.length > 0 ? ` for ${architectures.join(', ')}` : ''}`;
}

function architectureFlags(backend: Backend, compiler: string, architectures: readonly string[]): string[] {
  const refuse = (name: string, remedy: string): never => {
    throw new InputError({ where: '--arch', message: `${compiler} cannot build for '${name}'`, remedy });
  };
  if (isStandIn(backend)) return architectures.map((name) => refuse(name, 'Leave it out: it is for cuda and hip.'));
  if (backend === 'hip') {
    const advice = "Give the name that 'rocminfo' shows, such as gfx90a.";
    return architectures.map((name) =>
      /^gfx[\da-f]+(:\w+[+-])*$/.test(name) ? `--offload-arch=${name}` : refuse(name, advice),
    );
  }
  const known: string[] = spawnSync(compiler, ['--list-gpu-code'], { encoding: 'utf8' }).stdout?.match(/sm_\d+/g) ?? [];
  const advice = `It knows ${known.join(', ') || 'none'}. Cards before sm_75 need CUDA 12.`;
  const numbers = architectures.map((name) => (known.includes(name) ? Number(name.slice(3)) : refuse(name, advice)));
  const newest = Math.max(...numbers);
  return [
    ...numbers.map((number) => `-gencode=arch=compute_${number},code=sm_${number}`),
    `-gencode=arch=compute_${newest},code=compute_${newest}`,
  ];
}

/** cmake-js configures a folder once, and CMake refuses one that has moved. */
function startAfreshIfChanged(folder: string, settings: string): void {
  const record = join(folder, 'settings.json');
  if (existsSync(record) && readFileSync(record, 'utf8') === settings && existsSync(join(folder, 'Makefile'))) return;
  makeFolder(folder);
  for (const stale of ['CMakeCache.txt', 'CMakeFiles']) rmSync(join(folder, stale), { recursive: true, force: true });
  // The objects depend on this file. The last addon stays in use until a new one has linked.
  replaceText(record, settings);
}
