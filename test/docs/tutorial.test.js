// Saves the tutorial's programs and types its commands, on a coarser mesh and at two of its angles.
import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { root, scratch } from '../helpers/environment.js';
import { readColumns } from '../helpers/tables.js';
import { readPage, shellLines } from './pages.js';

const shrunk = (text) =>
  text.replace('--surface-cells 256', '--surface-cells 64 --normal-cells 40').replace('[0, 2, 4, 6, 8]', '[2, 4]');

t.test('the tutorial gives a polar', async (t) => {
  const [page, checkout] = [readPage('docs/tutorial.md'), scratch(t)];
  const path = (name) => join(checkout, 'results/polar', name);
  for (const name of ['bin', 'dist']) symlinkSync(join(root, name), join(checkout, name));
  copyFileSync(join(root, 'package.json'), join(checkout, 'package.json'));
  mkdirSync(path(''), { recursive: true });
  for (const { code } of page.blocks.filter(({ language }) => language === 'js'))
    writeFileSync(path(/^\/\/ (\S+)/.exec(code)[1]), shrunk(code));

  const options = { cwd: checkout, encoding: 'utf8', env: { ...process.env, OMP_NUM_THREADS: '1' } };
  const typed = spawnSync('bash', ['-ec', shrunk(shellLines(page).join('\n'))], options);
  t.match(typed, { status: 0, stderr: /^$/, stdout: /Faults +none[^]*4°: CL/ });
  t.notMatch(readFileSync(path('alpha_4.log'), 'utf8'), /^Warning/m);
  t.ok(existsSync(path('alpha_4_report.html')));

  // Thin-aerofoil theory with Prandtl and Glauert's factor. Thickness adds lift, and the boundary layer takes some.
  const { alpha, CL, CD } = readColumns(path('polar.csv'));
  const slope = (2 * Math.PI * (Math.PI / 180)) / Math.sqrt(1 - 0.3 ** 2);
  t.same(alpha, [2, 4]);
  alpha.forEach((angle, k) => t.ok(Math.abs(CL[k] / (slope * (angle + 2.08)) - 1) < 0.1, `CL ${CL[k]} at ${angle}°`));
  // Both sides of a turbulent plate, by Prandtl and Schlichting. Form drag adds to it, and so does so coarse a mesh.
  const friction = (2 * 0.455) / Math.log10(3e6) ** 2.58;
  t.ok(friction < CD[0] && CD[0] < CD[1] && CD[1] < 3 * friction, `CD ${CD} against ${friction}`);
  t.ok(Math.abs(Math.max(...readColumns(path('alpha_4_section.csv')).cp) - 1) < 0.1, 'the flow stagnates at the nose');
});
