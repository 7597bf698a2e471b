import { cpSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { root, scratch } from '../helpers/environment.js';
import { needsMpi, start } from '../helpers/mpi.js';
import { copyOfTree, install, must, solvesACase, userEnv, withOnly, withReadyObjects } from './support.js';

t.setTimeout(600_000);

t.test(
  "npm pack's archive installs with no network, runs a case with no compiler, and builds for MPI",
  { timeout: 600_000 },
  async (t) => {
    const copy = copyOfTree(t);
    // A copy, since npm bundles nothing from behind a link.
    must(root, userEnv, 'cp', '-a', 'node_modules', copy);
    cpSync(join(root, 'dist'), join(copy, 'dist'), { recursive: true });
    writeFileSync(join(copy, 'dist/run/leftOver.js'), '');
    const archive = must(copy, withReadyObjects(t), 'npm', 'pack', '--silent').trim();
    t.match(archive, /^zcfd-ts-[\d.]+\.tgz$/, "packing prints only the archive's name");

    const offline = { npm_config_offline: 'true', npm_config_cache: scratch(t) };
    const env = { ...withOnly(t, ['npm', 'sh', 'python3']), ...offline };
    const project = install(t, join(copy, archive), env);
    const packed = (path) => existsSync(join(project, 'node_modules/zcfd-ts', path));
    t.ok(packed('dist/index.d.ts'), 'types are packed');
    t.notOk(packed('dist/run/leftOver.js'), 'the output of a deleted source is not');
    solvesACase(t, project, env);

    // A whole GPU build is slow. One whose compiler fails has found cmake-js and every source, and configured.
    const failed = await start(project, [join(project, 'node_modules/.bin/zcfd_build'), 'emulated'], {
      ...offline,
      CXX: 'false',
    }).ended;
    t.match(failed, { status: 1, stderr: /\w+\.o\] Error 1/ }, 'a GPU build reaches the compiler');
    t.ok(packed('node_modules/node-addon-api/napi.h') && packed('build/generated/digest.hpp'), 'with its headers');

    await t.test('under MPI', needsMpi, async (t) => {
      const command = (name, ...args) =>
        start(join(project, 'case'), [join(project, 'node_modules/.bin', name), ...args], offline).ended;
      const solve = () => command('run_zcfd', '--mpi', '-n', 2, '-p', 'box', '-c', 'stream');
      t.match(await solve(), { status: 2, stderr: /has not been built for MPI[^]*zcfd_build mpi/ });
      t.match(await command('zcfd_build', 'mpi'), { status: 0, stdout: /^Built .* for Open MPI/ });
      t.match(await solve(), { status: 0, stdout: /on each of 2 ranks[^]*Run completed/ });
    });
  },
);
