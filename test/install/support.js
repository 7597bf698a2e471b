// Copies of the working tree to install from, so that the checkout's own build is never touched, and a user's first case.
import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync, chownSync, cpSync, existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, scratch } from '../helpers/environment.js';

/** The environment of a user's shell: without what `npm test` and a git hook add. */
export const userEnv = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(GIT_(DIR|INDEX_FILE|WORK_TREE)|npm_config_local_prefix|INIT_CWD|PYTHONPATH)$/.test(name),
  ),
);

/** Gives the program's output, and throws it if the program fails. */
export const must = (cwd, env, program, ...args) => mustWith({ cwd, env }, program, args);

function mustWith(options, program, args) {
  const { status, stdout, stderr, error } = spawnSync(program, args, { ...options, encoding: 'utf8' });
  if (status !== 0) throw new Error(`${program} ${args.join(' ')}: ${error ?? stdout + stderr}`);
  return stdout;
}

/** One that other users may read. */
function openScratch(t) {
  const folder = scratch(t);
  chmodSync(folder, 0o755);
  return folder;
}

/** Root gives way to nobody, who cannot write to the installation, and may not see root's own Python. */
function asUser(cwd, env) {
  if (process.getuid() !== 0) return { cwd, env };
  const [uid, gid] = ['-u', '-g'].map((flag) => Number(must(root, userEnv, 'id', flag, 'nobody')));
  chownSync(cwd, uid, gid);
  return { cwd, uid, gid, env: { ...env, HOME: '/nonexistent', ZCFD_PYTHON: '/usr/bin/python3' } };
}

/** Every file that git does not ignore, committed or not. */
export function copyOfTree(t) {
  const copy = scratch(t);
  const listed = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], { cwd: root });
  for (const path of listed.toString().split('\0')) {
    if (path && existsSync(join(root, path))) cpSync(join(root, path), join(copy, path));
  }
  return copy;
}

/** An environment whose PATH holds Node and these programs alone. */
export function withOnly(t, programs) {
  const PATH = openScratch(t);
  symlinkSync(process.execPath, join(PATH, 'node'));
  for (const name of programs) {
    // python3 may be a version manager's script, which needs the rest of the path.
    const path =
      name === 'python3'
        ? must(root, userEnv, name, '-c', 'import sys; print(sys.executable)')
        : must(root, userEnv, 'sh', '-c', `command -v ${name}`);
    symlinkSync(path.trim(), join(PATH, name));
  }
  return { ...userEnv, PATH };
}

/** An environment whose em++ copies the checkout's objects. One test of the real compiler is enough, and each takes a minute. */
export function withReadyObjects(t) {
  const [folder, real] = [scratch(t), must(root, userEnv, 'sh', '-c', 'command -v em++').trim()];
  const script = [
    '#!/bin/sh',
    'for last; do :; done',
    `ready='${root}'/build/wasm/$(basename -- "$last")`,
    `case $last in *.o) test -f "$ready" && cp "$ready" "$last" && exit;; esac`,
    `exec '${real}' "$@"`,
  ];
  writeFileSync(join(folder, 'em++'), script.join('\n'), { mode: 0o755 });
  return { ...userEnv, PATH: `${folder}:${userEnv.PATH}` };
}

/** Installs `source` into a new project, whose path has a space in it. */
export function install(t, source, env) {
  const project = join(openScratch(t), 'my project');
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  must(project, env, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source);
  return project;
}

const controlFile = `import zutil

parameters = {
    "equations": "RANS",
    "RANS": {"turbulence": {"model": "sst"}},
    "time marching": {"scheme": {"name": "implicit euler"}, "cycles": 5},
    "IC_1": {
        "pressure": 1e5,
        "temperature": 300.0,
        "V": {"vector": zutil.vector_from_angle(-10.0, 0.0), "mach": 0.5},
        "reynolds no": 1e4,
    },
    "report": {"forces": {"FR_1": {"name": "floor", "zone": [5]}}},
}
`;

const libraryUser = `import { run } from 'zcfd-ts';
console.log(JSON.stringify(await run({ mesh: 'box.h5', parameters: 'stream.py', directory: 'library' })));
`;

/** A turbulent stream that strikes a floor, through the installed commands and through the library. */
export function solvesACase(t, project, env) {
  const folder = join(project, 'case');
  mkdirSync(folder);
  const user = asUser(folder, env);
  const command = (name, ...args) => mustWith(user, join(project, 'node_modules/.bin', name), args);
  writeFileSync(join(folder, 'stream.py'), controlFile);
  writeFileSync(join(folder, 'solve.mjs'), libraryUser);

  command('make_mesh', 'box', 'box.h5', '--cells', '4', '4', '4', '--zmin', 'wall');
  t.equal(JSON.parse(command('mesh_info', 'box.h5', '--json')).cells, 64, 'make_mesh and mesh_info run');
  t.doesNotThrow(() => command('validate_input', 'stream', '-m', 'box.h5'), 'validate_input accepts the case');
  t.match(command('su2convert', '--help'), /su2convert/, 'su2convert runs');
  const log = command('run_zcfd', '-d', 'cpu', '-o', '2', '-p', 'box', '-c', 'stream');
  t.match(log, /Run completed at cycle 5/, 'run_zcfd solves it');
  t.ok(existsSync(join(folder, 'stream_results.h5')), 'and leaves a checkpoint');

  const { state, report } = JSON.parse(mustWith(user, 'node', ['solve.mjs']));
  t.equal(state, 'completed', 'the library solves it');
  t.ok(report.at(-1).floor_Fz < 0, 'and the stream presses on the floor');
}
