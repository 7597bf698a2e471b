// Runs the Python beside these tests as a user would: in a case's folder, with zutil and the plugin in reach.
import { spawnSync } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { findProgram } from '../../dist/support/programs.js';
import { root, skipUnless } from '../helpers/environment.js';

const ours = (folder) => join(root, 'python', folder);

const has = (python, modules) =>
  spawnSync(python, ['-c', `import importlib.util as u; assert all(map(u.find_spec, ${JSON.stringify(modules)}))`])
    .status === 0;

/** Debian's packages serve the system's Python, which may not be the first on the path. */
export const pythonWith = (...modules) => ['/usr/bin/python3', 'python3'].find((python) => has(python, modules));

export const needsParaView = skipUnless(findProgram('pvpython'), 'ParaView is not installed');

export const withZutil = { PYTHONPATH: ours(''), MPLBACKEND: 'Agg' };
export const withPlugin = {
  PV_PLUGIN_PATH: ours('zcfd_paraview/plugin'),
  PYTHONPATH: [ours('zcfd_paraview/startup'), ours('')].join(delimiter),
};

/** Gives the JSON that the script prints last, and its `stderr`. */
export function ask(python, script, cwd, env, ...words) {
  const { status, stdout, stderr } = spawnSync(python, [join(import.meta.dirname, script), ...words], {
    cwd,
    env: { ...process.env, ...env },
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    timeout: 200_000,
  });
  if (status !== 0) throw new Error(`${script} failed:\n${stdout}${stderr}`);
  return { ...JSON.parse(stdout.trim().split('\n').at(-1)), stderr };
}

export const sum = (values) => values.reduce((a, b) => a + b);
