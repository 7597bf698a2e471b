/** `start_notebook`, `start_lab` and `pvserver`: the user's own programs, started with our Python or plugin in reach. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, realpathSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { InputError } from '../support/errors.js';
import { packagePath, version } from '../support/installation.js';
import { findProgram } from '../support/programs.js';
import { runCommand } from './command.js';
import { statusAfter, stopSignals } from './signals.js';

interface Viewer {
  readonly purpose: string;
  readonly example: string;
  /** The command, if it is installed. */
  readonly find: () => readonly string[] | undefined;
  /** The folder of ours that goes first in each search path. */
  readonly paths: Readonly<Record<string, string>>;
  readonly missing: { readonly message: string; readonly remedy: string };
}

function jupyter(app: 'notebook' | 'lab', module: string): Viewer {
  const python = process.env.ZCFD_PYTHON || 'python3';
  return {
    purpose: `Starts your Jupyter ${app}, in which zutil can be imported`,
    example: '--no-browser --port 8888',
    find() {
      const program = findProgram(`jupyter-${app}`);
      if (program) return [program];
      return spawnSync(python, ['-c', `import ${module}`]).status === 0 ? [python, '-m', module] : undefined;
    },
    paths: { PYTHONPATH: 'python' },
    missing: {
      message: `Jupyter ${app} is not installed`,
      remedy: `Install it with: ${python} -m pip install ${module} pandas matplotlib`,
    },
  };
}

/** Any copy of this command would start itself again. */
const isOurs = (path: string): boolean =>
  existsSync(join(dirname(realpathSync(path)), 'zcfd_extract')) &&
  existsSync(join(dirname(realpathSync(path)), '../dist'));

const viewers: Readonly<Record<string, Viewer>> = {
  start_notebook: jupyter('notebook', 'notebook'),
  start_lab: jupyter('lab', 'jupyterlab'),
  pvserver: {
    purpose: "Starts your ParaView's server, with the reader of zCFD meshes and results loaded",
    example: '--server-port=11111',
    find() {
      const program = process.env.ZCFD_PVSERVER
        ? findProgram(process.env.ZCFD_PVSERVER)
        : findProgram('pvserver', (path) => !isOurs(path));
      return program ? [program] : undefined;
    },
    paths: { PV_PLUGIN_PATH: 'python/zcfd_paraview/plugin', PYTHONPATH: 'python/zcfd_paraview/startup' },
    missing: {
      message: "ParaView's pvserver is not found",
      remedy: "Put it on the PATH (Debian's package is paraview), or name it in ZCFD_PVSERVER.",
    },
  },
};

export function startViewer(name: string): Promise<void> {
  return runCommand(name, async () => {
    const { purpose, example, find, paths, missing } = viewers[name];
    const given = process.argv.slice(2);
    if (given.join() === '--version') return console.log(version);
    if (['-h', '--help'].includes(given.join()))
      return console.log(`${name} [options]\n\n${purpose}. Options are passed on.\n\nExample: ${name} ${example}`);
    const command = find();
    if (!command) throw new InputError(missing);
    const env = { ...process.env };
    for (const [variable, folder] of Object.entries(paths))
      env[variable] = [packagePath(folder), env[variable]].filter(Boolean).join(delimiter);
    const child = spawn(command[0], [...command.slice(1), ...given], { stdio: 'inherit', env });
    // A terminal gives Ctrl-C to both, and Jupyter takes a second one as leave to quit.
    for (const signal of stopSignals)
      process.on(signal, () => (signal === 'SIGINT' && process.stdin.isTTY) || child.kill(signal));
    const [status, signal] = (await once(child, 'exit')) as [number | null, NodeJS.Signals];
    return status ?? statusAfter(signal);
  });
}
