import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { nacaSection } from '../../dist/mesh/generate/naca.js';
import { command, root, scratch } from '../helpers/environment.js';
import { esriGrid } from '../helpers/terrains.js';

const makeMesh = (cwd, words) => command('make_mesh', words.split(/ +/), { cwd });

t.test("the manual's examples run", async (t) => {
  const folder = scratch(t);
  writeFileSync(join(folder, 'section.dat'), nacaSection('4412', 'open').join('\n'));
  writeFileSync(join(folder, 'turbines.csv'), 'name,easting,northing\nA,500000,6000000\n');
  writeFileSync(
    join(folder, 'site.asc'),
    esriGrid((x) => x / 50, { place: [5e5, 6e6], cells: [13, 13], size: 500 }),
  );
  const examples = [
    ...readFileSync(join(root, 'docs/make-mesh.md'), 'utf8').matchAll(/^make_mesh (\w+ (\w+)\.h5.*)$/gm),
  ];
  t.same(
    new Set(examples.map(([, words]) => words.split(' ')[0])),
    new Set(['aerofoil', 'box', 'cylinder', 'plate', 'terrain']),
  );
  for (const [, words, stem] of examples) {
    t.has(makeMesh(folder, words), { status: 0, stderr: '' }, words);
    t.ok(readdirSync(folder).includes(`${stem}.h5`));
  }
});

t.test('sides take names or codes, and numbers may be negative', async (t) => {
  const { stdout } = makeMesh(scratch(t), 'box --cells 2 3 4 a.h5 --origin -1 -.5 -1e-3 --ymin Wall --zmax 13');
  t.match(stdout, /xmin +1 +9 +12 [^]*ymin +3 +3 +8 [^]*zmax +6 +13 +6 [^]*24 cells/);
});

t.test('bad options end with status 2, and write nothing', async (t) => {
  const folder = scratch(t);
  for (const [words, message] of [
    ['box a.h5 --ymin wal', /--ymin: 'wal'/],
    ['plate a.h5 --yplus 1', /needs a Reynolds number/],
    ['cylinder a.h5 --yplus 1 --reynolds 1e6 --wall-spacing 1e-3', /cannot be used with/],
    ['aerofoil a.h5 --naca 0012 --naca 2412', /more than once/],
    ['aerofoil a.h5 --coordinates absent.dat', /absent.dat: there is no such file/],
  ]) {
    t.match(makeMesh(folder, words), { status: 2, stderr: message }, words);
  }
  t.same(readdirSync(folder), []);
});
