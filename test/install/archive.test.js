import { cpSync, existsSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { root } from '../helpers/environment.js';
import { copyOfTree, install, must, solvesACase, userEnv, withOnly } from './support.js';

t.setTimeout(600_000);

t.test("npm pack's archive installs and runs a case with no compiler", { timeout: 600_000 }, async (t) => {
  const copy = copyOfTree(t);
  symlinkSync(join(root, 'node_modules'), join(copy, 'node_modules'));
  cpSync(join(root, 'dist'), join(copy, 'dist'), { recursive: true });
  writeFileSync(join(copy, 'dist/run/leftOver.js'), '');
  const archive = must(copy, userEnv, 'npm', 'pack', '--silent').trim();
  t.match(archive, /^zcfd-ts-[\d.]+\.tgz$/, "packing prints only the archive's name");

  const env = withOnly(t, ['npm', 'sh', 'python3']);
  const project = install(t, join(copy, archive), env);
  const packed = (path) => existsSync(join(project, 'node_modules/zcfd-ts', path));
  t.ok(packed('dist/index.d.ts'), 'types are packed');
  t.notOk(packed('dist/run/leftOver.js'), 'the output of a deleted source is not');
  solvesACase(t, project, env);
});
