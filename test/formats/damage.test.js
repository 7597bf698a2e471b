// Any damage to any format gives a result or a clean refusal.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import t from 'tap';
import { readSurface } from '../../dist/formats/surfaceFile.js';
import { reportOnSurface } from '../../dist/mesh/surfaceReport.js';
import { meshWriters } from '../../scripts/setup/tools.js';
import { command, dataPath, needsData, scratch } from '../helpers/environment.js';
import * as files from '../helpers/foreignFiles.js';
import { convert, needsTool } from '../helpers/foreignMeshes.js';
import { gmsh, gmshModel, writeTau, writeTrees } from '../helpers/meshTools.js';

const folder = scratch(t);
const at = (name) => join(folder, name);
const { DAMAGE_SEED = 1, DAMAGE_RUNS = 120 } = process.env;

const words = ['', '0', '1', '9', '-1', '\n', ' ', '(', ')', '"', '\0', 'nan', '1e308', '2147483647', '99999999999'];
const patches = [
  [0],
  [1],
  [0x7f],
  [0xff],
  [0xff, 0xff, 0xff, 0x7f],
  [0x7f, 0xff, 0xff, 0xff],
  [0xff, 0xff, 0xff, 0xff],
];

/** Text gains and loses words. Binary keeps its length, so that the damage reaches past its framing. */
function damaged(bytes) {
  const place = fc.noBias(fc.nat(bytes.length - 1));
  const isBinary = bytes.includes(0);
  const edit = isBinary
    ? fc.tuple(place, fc.constantFrom(...patches)).map(([from, patch]) => [from, patch.length, patch])
    : fc.tuple(place, fc.nat(2), fc.constantFrom(...words));
  const apply = (content, [from, cut, word]) =>
    Buffer.concat([content.subarray(0, from), Buffer.from(word), content.subarray(from + cut)]);
  const sample = (arbitrary, share) =>
    fc.sample(arbitrary, { seed: Number(DAMAGE_SEED), numRuns: share * DAMAGE_RUNS });
  return [
    ...sample(place, 1 / 3).map((end) => bytes.subarray(0, end)),
    ...sample(fc.array(edit, { minLength: 1, maxLength: 3 }), 1).map((edits) => edits.reduce(apply, bytes)),
  ];
}

async function survives(t, name, content, read = convert) {
  const bytes = Buffer.from(content ?? readFileSync(at(name)));
  const outcomes = new Set();
  for (const variant of [...damaged(bytes), bytes]) {
    writeFileSync(at(name), variant);
    try {
      await read(at(name));
      outcomes.add('read');
    } catch (error) {
      outcomes.add(error.name === 'InputError' ? 'refused' : error.stack);
    }
  }
  t.same([...outcomes].sort(), ['read', 'refused'], name);
}

t.test('Fluent, UGRID, Plot3D, CBA and their maps', async (t) => {
  const blocks = { blocks: 2, counted: true, axes: 3 };
  const contents = {
    'a.msh': files.refinedFluent,
    'a.msh.gz': gzipSync(files.refinedFluent),
    'a.ugrid': files.ugrid({}),
    'a.lb8.ugrid': files.ugrid({ real: 8, little: true }),
    'a.r4.ugrid': files.ugrid({ real: 4, marked: true }),
    'a.xyz': files.plot3d(blocks),
    'a.x': files.plot3d({ ...blocks, real: 8, little: true, marked: true, blanked: true }),
    'a.blk': files.cba,
  };
  for (const [name, content] of Object.entries(contents)) await survives(t, name, content);
  await survives(t, 'b.mapbc', '2\n1 5000 far\n2 4000 body\n', (map) => convert(at('a.ugrid'), { map }));
  const neutral = "2\n1 3 2 2\n2 3 2 2\n'viscous_solid' 1 5 1 2 1 3\n'one-to-one' 1 4 1 2 1 2 2 3 1 2 1 2 FALSE\n";
  await survives(t, 'b.nmf', neutral, (map) => convert(at('a.xyz'), { map }));
});

t.test('OpenFOAM', async (t) => {
  mkdirSync(at('constant/polyMesh'), { recursive: true });
  for (const form of [{}, { labelBytes: 8 }]) {
    const contents = Object.entries(files.foamFiles(form)).map(([name, content]) => [
      `constant/polyMesh/${name}`,
      content,
    ]);
    for (const [name, content] of contents) writeFileSync(at(name), content);
    for (const [name] of contents) await survives(t, name, undefined, () => convert(folder));
  }
});

t.test('binary Fluent', needsData, (t) =>
  survives(t, 'binary.msh', readFileSync(dataPath('formats/fluent/ansys_meshing_binary_2d.msh'))),
);

t.test('Gmsh', needsTool(meshWriters.gmsh), async (t) => {
  writeFileSync(at('model.geo'), gmshModel);
  for (const words of [['msh22'], ['msh22', '-bin'], ['msh41'], ['msh41', '-bin']]) {
    gmsh(folder, 'model.geo', '-3', '-o', 'gmsh.msh', '-format', ...words);
    await survives(t, 'gmsh.msh');
  }
});

t.test('CGNS and STAR-CCM+', needsTool(meshWriters.cgns), async (t) => {
  writeTrees(folder);
  for (const name of ['mixed-adf', 'old', 'parents-adf', 'blocks3-adf', 'nface-hdf5'])
    await survives(t, `${name}.cgns`);
  await survives(t, 'cubes.ccm');
});

t.test('TAU', needsTool(meshWriters.netcdf), async (t) => {
  const grids = writeTau(folder);
  for (const name of grids) await survives(t, name);
  await survives(t, 'b.bmap', 'Markers: 1, 2-5\nType: farfield\nName: far\nblock end\n', (map) =>
    convert(at(grids[0]), { map }),
  );
});

t.test('surfaces', async (t) => {
  const describe = (path) => reportOnSurface(readSurface(path));
  await survives(t, 'rich.ply', files.richPly, describe);
  for (const form of [
    'ply binary',
    'ply big-endian',
    'stl text',
    'stl binary',
    'vtk text',
    'vtk binary',
    'vtp text',
    'vtu zlib',
  ]) {
    const [ending, encoding] = form.split(' ');
    command('surface_convert', [at('rich.ply'), at(`${encoding}.${ending}`), '--encoding', encoding]);
    await survives(t, `${encoding}.${ending}`, undefined, describe);
  }
});
