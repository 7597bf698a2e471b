import { spawnSync } from 'node:child_process';
import { realpathSync, symlinkSync } from 'node:fs';
import { join, relative } from 'node:path';
import t from 'tap';
import { command, dataPath, needsData, root } from '../helpers/environment.js';
import { folderWith, minimalPython } from './support.js';

const withWall = (zone) => `${minimalPython}parameters["BC_1"] = {"type": "wall", "kind": "noslip", "zone": [${zone}]}`;

t.test('validate_input', async (t) => {
  const cwd = folderWith(t, {
    '010.py': `${withWall(4)}\nparameters['FZ_1'] = {'type': 'porous', 'zone': [0], 'c2': 1}`,
    'bad.py': `${minimalPython}parameters.update(fsi={'type': 'abaqus', 'zone': [1]}, sacle=1)`,
  });
  const good = command('validate_input', ['010'], { cwd });
  t.match(good, { status: 0, stdout: /acts as 'slip'[^]*BC_ numbering is correct\nzCFD input file 010 is valid\n$/ });
  t.match(good.stdout, /Checking BC_, FR_, FZ_, IC_ and TR_ numbering[^]*FZ_ numbering is correct/);

  const bad = command('validate_input', ['bad', '-m', 'absent'], { cwd });
  t.equal(bad.status, 2);
  t.same(bad.stderr.match(/^Error: [^:]*/gm), ['Error: absent', 'Error: bad.py', 'Error: bad.py']);
  t.notMatch(bad.stdout, /is valid/);
});

t.test('validate_input with a mesh', needsData, async (t) => {
  const cwd = folderWith(t, { 'good.py': withWall(4), 'bad.py': withWall(44) });
  const validate = (name) => command('validate_input', [name, '-m', dataPath('zcfd/Omesh')], { cwd });
  t.match(validate('good.py'), { status: 0, stdout: /Riemann far field at IC_1/ });
  t.match(validate('bad'), { status: 2, stderr: /bad.py: BC_1 > zone: the mesh has no zone 44/ });
});

const shells = ['bash', 'zsh'].filter((shell) => spawnSync(shell, ['-c', 'true']).status === 0);

for (const shell of shells) {
  t.test(`activate in ${shell}, twice and through a link, then zdeactivate`, async (t) => {
    const cwd = realpathSync(folderWith(t, {}));
    symlinkSync(relative(cwd, join(root, 'bin/activate')), join(cwd, 'a link'));
    for (const start of ['unset PYTHONPATH', 'export PYTHONPATH=/elsewhere']) {
      const script = `set -eu; ${start}; PS1='> '
        state() { echo "$PATH|\${PYTHONPATH-unset}|$PS1"; }
        state; source "./a link"; source "./a link"; cd /
        echo "$PS1"; command -v validate_input; python3 -B -c 'import zutil; print(zutil.mag([3, 4]))'
        zdeactivate; state; set | grep -c -e '^_zcfd' -e '^zdeactivate' || true`;
      const { stdout, stderr } = spawnSync(shell, ['-c', script], { cwd, encoding: 'utf8' });
      const [before, ...lines] = stdout.trimEnd().split('\n');
      t.same([stderr, ...lines], ['', '(zCFD) > ', join(realpathSync(root), 'bin/validate_input'), '5.0', before, '0']);
    }
  });
}
