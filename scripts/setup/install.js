// Installs missing tools where that is allowed, and otherwise says how to.
import { existsSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { root, runQuietly, succeeds, which } from './programs.js';
import { isPresent } from './tools.js';

/** @typedef {import('./tools.js').Tool} Tool */

const toolsFolder = join(root, 'build/tools');

/** @type {(tools: Tool[], manager: 'apt' | 'brew' | 'conda') => string[]} */
const packagesOf = (tools, manager) => [...new Set(tools.flatMap((tool) => tool[manager]?.split(' ') ?? []))];

/** They go last on the path, since each folder brings its own Python or compiler, which must not hide the user's. */
function exposeLocalTools() {
  const folders = existsSync(toolsFolder) ? readdirSync(toolsFolder).map((name) => join(toolsFolder, name, 'bin')) : [];
  process.env.PATH = [...new Set([...(process.env.PATH ?? '').split(delimiter), ...folders])].join(delimiter);
}

/** @type {(tools: Tool[]) => Tool[]} */
export function missingOf(tools) {
  exposeLocalTools();
  return tools.filter((tool) => !isPresent(tool));
}

/** @type {(packages: string[]) => void} */
function installWithApt(packages) {
  if (packages.length === 0 || !which('apt-get')) return;
  const isRoot = process.getuid?.() === 0;
  if (!isRoot && !succeeds('sudo', ['-n', 'true'])) return;
  console.error(`Installing with apt-get${isRoot ? '' : ', through sudo'}: ${packages.join(' ')}`);
  const [program, ...apt] = [
    ...(isRoot ? [] : ['sudo', '-n']),
    ...['env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-o', 'DPkg::Lock::Timeout=300'],
  ];
  // One unreachable source fails the update, yet the packages may still install.
  runQuietly(program, [...apt, 'update']);
  runQuietly(program, [...apt, 'install', '--yes', '--no-install-recommends', '--no-remove', ...packages]);
}

/** @type {(tool: Tool) => void} */
function installWithMicromamba(tool) {
  if (!tool.conda || !which('micromamba')) return;
  const packages = packagesOf([tool], 'conda');
  const prefix = join(toolsFolder, tool.name);
  console.error(`Installing from conda-forge into ${prefix}: ${packages.join(' ')}`);
  runQuietly('micromamba', ['create', '--yes', '-p', prefix, '--override-channels', '-c', 'conda-forge', ...packages]);
}

/**
 * The line to run, for each package manager that has all of `tools`.
 * @type {(tools: Tool[]) => string}
 */
export function advice(tools) {
  const managers = /** @type {const} */ ([
    ['apt', 'Debian, Ubuntu', 'sudo apt-get update && sudo apt-get install --no-install-recommends'],
    ['brew', 'Homebrew', 'brew install'],
    ['conda', 'conda', 'conda install -c conda-forge'],
  ]);
  const lines = managers
    .filter(([manager]) => tools.every((tool) => tool[manager]))
    .map(
      ([manager, label, command]) => `  ${`${label}:`.padEnd(16)}${command} ${packagesOf(tools, manager).join(' ')}`,
    );
  const names = tools.map(({ name }) => name).join(', ');
  return [`Missing: ${names}. Install with the line for your system, then try again.`, ...lines].join('\n');
}

/**
 * Ends the process if a tool that is not optional cannot be had.
 * @type {(tools: Tool[]) => void}
 */
export function installTools(tools) {
  const wanted = missingOf(tools);
  // Apart, so that an optional package which this release lacks cannot fail the others.
  for (const optional of [false, true]) {
    const group = wanted.filter((tool) => Boolean(tool.optional) === optional);
    installWithApt(packagesOf(group, 'apt'));
  }
  wanted.filter((tool) => !tool.apt).forEach(installWithMicromamba);

  const missing = missingOf(wanted);
  for (const tool of missing.filter(({ optional }) => optional)) {
    console.error(`${advice([tool])}\nGoing on without it.`);
  }
  const required = missing.filter(({ optional }) => !optional);
  if (required.length === 0) return;
  console.error(advice(required));
  process.exit(1);
}
