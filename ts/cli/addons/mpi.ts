/** Builds the MPI addon of this copy with node-gyp, for the MPI that is loaded. */
import { spawnSync } from 'node:child_process';
import { copyFileSync, cpSync, existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { addonPath, loadMpi } from '../../parallel/mpiAddon.js';
import { InputError, SystemError } from '../../support/errors.js';
import { makeFolder, replaceFile } from '../../support/files.js';
import { packagePath } from '../../support/installation.js';
import { findProgram } from '../../support/programs.js';

/** Returns a line for the user. */
export function buildMpi(): string {
  const compiler = process.env.MPICXX ?? ['mpicxx', 'mpic++'].find((name) => findProgram(name));
  if (!compiler) {
    const remedy = "Load the cluster's MPI ('module load openmpi', say), or name its C++ compiler in MPICXX.";
    throw new InputError({ message: 'there is no mpicxx on the path', remedy });
  }
  // node-gyp owns the folder `build` beside binding.gyp, so it works on a copy.
  const folder = mkdtempSync(join(tmpdir(), 'zcfd-build-'));
  try {
    for (const path of ['binding.gyp', 'native/mpi'])
      cpSync(packagePath(path), join(folder, path), { recursive: true });
    compile(folder, compiler);
    makeFolder(dirname(addonPath));
    replaceFile(addonPath, (aside) => copyFileSync(join(folder, 'build/Release', basename(addonPath)), aside));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
  const [library] = loadMpi()
    .library()
    .toString()
    .split(/[,\n\0]/);
  return `Built ${addonPath} for ${library}`;
}

function compile(folder: string, compiler: string): void {
  const prefix = dirname(dirname(realpathSync(process.execPath)));
  // Without Node's own headers, node-gyp would download them.
  const headers = existsSync(join(prefix, 'include/node/node_api.h')) ? [`--nodedir=${prefix}`] : [];
  const env = { ...process.env, CXX: compiler, LINK: compiler };
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [findNodeGyp(prefix), 'rebuild', '--loglevel=error', ...headers],
    { cwd: folder, env, encoding: 'utf8' },
  );
  if (status !== 0)
    throw new SystemError(
      `the addon did not build. It needs make, Python 3, ${compiler} and Node's headers.\n${stdout}${stderr}`,
    );
}

/** npm brings one. */
function findNodeGyp(prefix: string): string {
  const [own, npm] = ['node-gyp', 'npm'].map((name) => findProgram(name)).map((path) => path && realpathSync(path));
  const homes = [npm && dirname(dirname(npm)), join(prefix, 'lib/node_modules/npm')];
  const found = [...homes.map((home) => home && join(home, 'node_modules/node-gyp/bin/node-gyp.js')), own].find(
    (path) => path && existsSync(path),
  );
  if (found) return found;
  throw new InputError({
    message: 'node-gyp, which comes with npm, was not found',
    remedy: 'Put npm or node-gyp on the path.',
  });
}
