// The forms of each mesh format that no published sample has, written here from their descriptions.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import t from 'tap';
import { scratch } from '../helpers/environment.js';
import * as files from '../helpers/foreignFiles.js';
import { convert } from '../helpers/foreignMeshes.js';

const folder = scratch(t);
function write(name, content) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}
const outlineOf = async (name, content, options) => (await convert(write(name, content), options)).outline;
const binaryForms = [4, 8].flatMap((real) =>
  [true, false].flatMap((little) => [true, false].map((marked) => ({ real, little, marked }))),
);

const refined = {
  nodes: 22,
  cells: 5,
  volume: 2,
  zones: [
    `5 ${files.oddName} 4 1`,
    '6 far end 5 2',
    '7 sides 12 3',
    '8 sides-shadow 12 3',
    '9 symmetry_zmin 7 5',
    '10 symmetry_zmax 7 5',
  ],
};

t.test('Fluent: hanging nodes and periodic zones', async (t) => {
  t.same(await outlineOf('a.msh', files.refinedFluent), refined);
  const unlinked = files.refinedFluent.replace('2 a 1 2\na 5 1 5', '2 a 0 2\na 5 0 5');
  t.same(await outlineOf('a.msh', unlinked), refined, 'children that name only the fine cell');
});

t.test('text is read however it was saved', async (t) => {
  const texts = {
    'a.msh': files.refinedFluent,
    'a.ugrid': files.ugrid({}),
    'a.xyz': files.plot3d({ blocks: 2, counted: true, axes: 3 }),
    'a.blk': files.cba,
  };
  for (const [name, text] of Object.entries(texts)) {
    const forms = {
      gzip: gzipSync(text),
      crlf: text.replaceAll('\n', '\r\n'),
      'byte-order mark': `\ufeff${text}`,
      'UTF-16': Buffer.from(`\ufeff${text}`, 'utf16le'),
      tabs: text.replace(/(?<=\d) (?=\d)/g, '\t'),
      'blank lines': `\n${text.replaceAll('\n', '\n \n')}`,
      'Fortran exponents': text.replace('1.0e+00', '0.1D+01').replace(' 0.5 ', ' 5.0d-1 '),
      'no last newline': text.trimEnd(),
      ...(name !== 'a.msh' && { comments: `# title\n${text.replace('\n', ' # sizes\n')}` }),
    };
    const plain = await outlineOf(name, text);
    for (const [form, content] of Object.entries(forms))
      t.same(await outlineOf('nameless', content), plain, `${name}: ${form}`);
  }
});

t.test('UGRID: every encoding, with and without its name and its map', async (t) => {
  const known = {
    nodes: 12,
    cells: 4,
    volume: files.fourShapesVolume,
    zones: ['1 surface_1 3 1', '2 surface_2 3 1', '5 surface_5 3 12'],
  };
  known.volume = Number(known.volume.toPrecision(6));
  t.same(await outlineOf('a.ugrid', files.ugrid({})), known);
  for (const form of binaryForms) {
    const name = `a.${form.little ? 'l' : ''}${form.marked ? 'r' : 'b'}${form.real}.ugrid`;
    for (const each of [name, 'nameless'])
      t.same(await outlineOf(each, files.ugrid(form)), known, `${name} as ${each}`);
  }
  t.same(await outlineOf('a.lb8l.ugrid', files.ugrid({ real: 8, integer: 8, little: true })), known, '64-bit integers');
  const mapped = async (map) => (await outlineOf('a.ugrid', files.ugrid({}), { map: write('map', map) })).zones;
  const zones = ['1 in 4 1', '2 far away 9 1', '5 body 3 12'];
  t.same(await mapped('3\r\n1 7011 in\r\n2 5000 far away\r\n5 4000 body'), zones, 'FUN3D');
  t.same(await mapped('#title\n#Patch BC Family\n1 0 0 0 0 in\n2 3 3 0 0 far away\n5 4 4 0 0 body\n'), zones, 'USM3D');
});

t.test('Plot3D: every variant is told from its size', async (t) => {
  for (const form of [{}, ...binaryForms]) {
    for (const [blocks, counted] of [
      [1, false],
      [1, true],
      [4, true],
    ]) {
      for (const [axes, blanked] of [
        [2, false],
        [3, false],
        [3, true],
      ]) {
        const variant = { ...form, blocks, counted, axes, blanked };
        const wanted = { nodes: 4 * (2 * blocks + 1), cells: 2 * blocks, volume: 2 * blocks };
        t.has(await outlineOf('nameless', files.plot3d(variant)), wanted, JSON.stringify(variant));
      }
    }
  }
});

t.test('OpenFOAM: labels of either width and byte order, and cell zones', async (t) => {
  mkdirSync(join(folder, 'constant/polyMesh'), { recursive: true });
  for (const form of [{}, { labelBytes: 4 }, { labelBytes: 8 }, { labelBytes: 8, little: false }]) {
    for (const [name, content] of Object.entries(files.foamFiles(form))) write(`constant/polyMesh/${name}`, content);
    const { outline, mesh } = await convert(folder);
    t.same(outline, { nodes: 12, cells: 2, volume: 2, zones: ['1 inlet 4 1', '2 right 3 1', '3 all sides 7 8'] });
    t.same([[...mesh.cellZone], [...mesh.cellZoneNames]], [[0, 1], [[1, 'rotor']]]);
  }
});

t.test('CBA: a plane block is extruded, with the zones that its tags give', async (t) => {
  const zones = ['2 farfield 9 2', '3 wall 3 2', '4 surface 3 2', '7 symmetry 7 4'];
  t.same(await outlineOf('a.blk', files.cba), { nodes: 12, cells: 2, volume: 2, zones });
});

t.test('faults are refused with their place', async (t) => {
  const [fluent, ugrid] = [files.refinedFluent, files.ugrid({})];
  for (const [name, content, message] of [
    ['a.msh', fluent.replace('7 b 2 3', '7 c 2 3'), /line 24: there is no node 12/],
    ['a.msh', fluent.replace('(10 (1 1 b', '(10 (1 1 7fffffff'), /line 6: the file cannot hold/],
    ['a.msh', fluent.slice(0, fluent.indexOf('(13 (7')), /line \d+: the file ends with 9 of its 19 faces/],
    ['a.msh', fluent.replace('(13 (5', '(4013 (5'), /line 29: section 4013 is of an unknown variant/],
    ['a.msh', fluent.replace('7 b 2 3', '7 b 2 4'), /cells are open: cell 2 at \(/],
    ['a.msh', fluent.replace('1.5 0.5', '5.5 0.5'), /inverted.*: cell \d at \(/],
    ['a.ugrid', ugrid.replace('12 8', '2000000000 8'), /line 1: .*2000000000 nodes/],
    ['a.ugrid', ugrid.replace('5 6 11 12', '5 6 11 13'), /line \d: there is no node 13/],
    ['a.lb8.ugrid', files.ugrid({ real: 8, little: true }).subarray(0, -4), /offset \d+: /],
    ['a.xyz', files.plot3d({ blocks: 2, counted: true, axes: 3 }).slice(0, -4), /2 values too few/],
    ['a.blk', files.cba.replace('-1 0 0', '9 0 0'), /line 11: the tag 9 is unknown/],
    ['a.msh', '$MeshFormat\n4 0 8\n$EndMeshFormat\n', /line 2: version 4, .* not supported\n.*msh41/],
    ['a.txt', 'nothing of the kind\n', /not a mesh of any known format/],
  ]) {
    await t.rejects(convert(write(name, content)), { name: 'InputError', message }, String(message));
  }
  await t.rejects(convert(write('a.msh', fluent), { format: 'gmsh' }), /Fluent's format, and not Gmsh's/);
});

/** Two unit squares. */
const squares = (more) => `(2 2) (10 (0 1 6 0 2)())
(10 (1 1 6 1 2)(0 0 1 0 2 0 0 1 1 1 2 1)) (12 (2 1 1 1 3)) (12 (3 2 2 1 3)) (13 (4 1 1 2 2)(2 5 1 2))
(13 (5 2 7 3 2)(1 2 1 0 2 3 2 0 3 6 2 0 6 5 2 0 5 4 1 0 4 1 1 0)) ${more}`;

t.test('what is left out is warned of', async (t) => {
  const dead = await convert(write('a.msh', squares('(45 (3 dead inside)())')));
  t.match(dead, { outline: { volume: 1 }, warnings: [{ message: /dead/ }] });
  const loose = await convert(write('a.msh', squares('(13 (6 8 8 3 2)(1 5 0 0))')));
  t.match(loose, { outline: { volume: 2 }, warnings: [{ message: /1 face is on no cell: \(0.5, 0.5, 0\)/ }] });
  for (const place of ['constant', '2']) {
    mkdirSync(join(folder, 'timed', place, 'polyMesh'), { recursive: true });
    for (const [name, content] of Object.entries(files.foamFiles({})))
      write(`timed/${place}/polyMesh/${name}`, content);
  }
  t.match((await convert(join(folder, 'timed'))).warnings, [{ message: /but 2 holds a mesh too/ }]);
  t.same((await convert(join(folder, 'timed/2'))).warnings, []);
});

t.test('a family keeps its name, and a name that only looks telling tells nothing', async (t) => {
  const zonesWith = async (map) => (await outlineOf('a.ugrid', files.ugrid({}), { map: write('map', map) })).zones;
  t.same(await zonesWith('3\n1 4000 wing\n2 4000 wing\n5 5000 far\n'), ['1 wing 3 1', '2 wing 3 1', '5 far 9 12']);
  t.same(await zonesWith('3\n1 4000 a\n2 5000 a\n5 4000 a_2\n'), ['1 a 3 1', '2 a_3 9 1', '5 a_2 3 12']);
  t.same(await zonesWith('3\n1 9 asymmetric\n2 9 Axisymmetric\n5 9 xSymmetry\n'), [
    '1 asymmetric 3 1',
    '2 Axisymmetric 3 1',
    '5 xSymmetry 7 12',
  ]);
});
