import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import fc from 'fast-check';
import t from 'tap';
import { findMeshFile } from '../../dist/formats/meshPath.js';
import { readZcfdMesh, writeZcfdMesh } from '../../dist/formats/zcfdMesh.js';
import { buildFaceMesh } from '../../dist/mesh/buildFaces.js';
import { reportOnMesh } from '../../dist/mesh/meshReport.js';
import { assertNear, block, elementMesh } from '../helpers/elements.js';
import { command, dataPath, inspect, needsData, scratch } from '../helpers/environment.js';

const { points, cells } = block(2);
const { mesh } = buildFaceMesh({ ...elementMesh(points, cells), cellZone: Int32Array.of(1, 1, 1, 1, 1, 1, 1, 2) });
const asRead = { ...mesh, firstFace: 0, totalFaces: 36, totalNodes: 27 };
const changed = (key, index, value) => ({ ...mesh, [key]: mesh[key].with(index, value) });

t.test('a mesh reads back, also with other shapes, widths and byte orders', async (t) => {
  const folder = scratch(t);
  const [ours, ...variants] = ['ours', 'wide', 'big', 'narrow'].map((name) => join(folder, `${name}.h5`));
  await writeZcfdMesh(ours, mesh);
  t.same(await readZcfdMesh(ours), asRead);
  inspect(join(import.meta.dirname, 'mesh_files.py'), ['rewrite', ours, ...variants]);
  for (const path of variants) t.same(await readZcfdMesh(path), { ...asRead, zoneNames: new Map() });
});

t.test('every index is checked', async (t) => {
  const path = join(scratch(t), 'bad.h5');
  const cases = [
    [changed('faceNodes', 5, 27), /faceNodes: face 1 names node 27/],
    [changed('faceCells', 2, 8), /face 1 has the left cell 8/],
    [changed('faceCells', 1, -5), /right cell -5/],
    [changed('faceCells', 1, 1000), /right cell 1000/],
    [changed('faceCells', 1, 0), /both sides/],
    [changed('faceStart', 1, 2), /face 0 has 2 nodes/],
    [changed('faceStart', 36, 145), /faceNodes: the shape is \(144, 1\), where \(145, 1\)/],
    [changed('nodes', 4, NaN), /node 1 has the coordinate NaN/],
  ];
  for (const [bad, message] of cases) {
    await writeZcfdMesh(path, bad);
    await t.rejects(readZcfdMesh(path), { name: 'InputError', message });
  }
});

t.test('a damaged file gives a mesh or a clean refusal', async (t) => {
  const folder = scratch(t);
  await writeZcfdMesh(join(folder, 'good.h5'), mesh);
  const good = readFileSync(join(folder, 'good.h5'));
  const damages = fc.sample(fc.tuple(fc.noBias(fc.nat(good.length - 1)), fc.nat(255)), { seed: 2, numRuns: 150 });
  const failures = new Set();
  for (const [trial, [at, byte]] of damages.entries()) {
    const path = join(folder, `${trial}.h5`);
    writeFileSync(path, trial % 10 ? good.with(at, byte) : good.subarray(0, at));
    await readZcfdMesh(path)
      .then(reportOnMesh)
      .catch((error) => failures.add(error.name));
  }
  t.same([...failures], ['InputError']);
  t.same(await readZcfdMesh(join(folder, 'good.h5')), asRead);
});

t.test('a name whose length is damaged is refused, where HDF5 alone would loop for ever', async (t) => {
  const path = join(scratch(t), 'named.h5');
  await writeZcfdMesh(path, { ...mesh, zoneNames: new Map([[1, 'wing']]) });
  const bytes = readFileSync(path);
  writeFileSync(path, bytes.with(bytes.indexOf('GCOL') + 24, 100));
  await t.rejects(readZcfdMesh(path), { name: 'InputError', message: /damaged/ });
  await writeZcfdMesh(path, mesh);
  t.same(await readZcfdMesh(path), asRead);
});

t.test('finding a mesh by name', async (t) => {
  const folder = scratch(t);
  for (const name of ['a.h5', 'a', 'my wing.su2.gz', 'c.h5.gz']) writeFileSync(join(folder, name), 'x');
  for (const name of ['a', 'a.h5', join(folder, 'a')]) t.equal(findMeshFile(name, folder), join(folder, 'a.h5'));
  t.throws(() => findMeshFile('my wing.su2.gz', folder), /mesh_convert '.*my wing.su2.gz' '.*my wing.h5'/);
  t.throws(() => findMeshFile('c', folder), /gunzip -k .*c.h5.gz/);
  t.throws(() => findMeshFile('d', folder), /no such mesh.*d.h5/);
});

t.test('mesh_info reports, and exits 2 for faults and foreign files', async (t) => {
  const cwd = scratch(t);
  await writeZcfdMesh(join(cwd, 'good.h5'), mesh);
  await writeZcfdMesh(join(cwd, 'folded.h5'), changed('nodes', 3 * 13, 9));
  writeFileSync(join(cwd, 'text.h5'), 'text');
  t.match(JSON.parse(command('mesh_info', ['good', '--json'], { cwd }).stdout), {
    cells: 8,
    faces: 36,
    nodes: 27,
    volume: 8,
    bounds: { min: [0, 0, 0], max: [2, 2, 2] },
    zones: [
      { id: 0, faces: 12 },
      { id: 1, name: 'untagged', code: 3, faces: 24, area: 24 },
    ],
    cellZones: [
      { id: 1, cells: 7 },
      { id: 2, volume: 1 },
    ],
  });
  t.match(command('mesh_info', ['folded'], { cwd }), { status: 2, stdout: /Cells +8/, stderr: /4 cells are inverted/ });
  t.match(command('mesh_info', ['text'], { cwd }), {
    status: 2,
    stderr: /^Error: text.h5: this is not an HDF5 file\n.*\n$/,
  });
});

t.test("zCFD's own meshes have their known sizes and zones", needsData, async (t) => {
  const aerofoil = join(scratch(t), 'naca.h5');
  writeFileSync(aerofoil, gunzipSync(readFileSync(dataPath('zcfd/naca0012_0257.h5.gz'))));
  const known = [
    [dataPath('zcfd/plate_coarse.h5'), [816, 3322, 1750], 2.33333, '0:7:816 1:7:816 2:9:24 3:9:24 4:7:6 5:3:28 6:9:34'],
    [
      dataPath('zcfd/plate_fine.h5'),
      [13056, 52456, 26578],
      2.33333,
      '2:7:13056 3:7:13056 4:9:96 5:9:96 6:7:24 7:3:112 8:9:136',
    ],
    [aerofoil, [57344, 229856, 115648], 897279.884, '1:9:704 2:7:57344 3:7:57344 4:3:256'],
    [dataPath('zcfd/Omesh.h5'), [2304, 9312, 4800], 7848.27894, '1:7:4608 2:9:96 4:3:96'],
  ];
  for (const [path, counts, volume, zones] of known) {
    const report = reportOnMesh(await readZcfdMesh(path));
    const boundaries = report.zones.filter(({ boundary }) => boundary);
    t.same([report.cells, report.faces, report.nodes, report.faults], [...counts, []]);
    t.equal(boundaries.map(({ id, code, faces }) => `${id}:${code}:${faces}`).join(' '), zones);
    assertNear(t, report.volume / volume, 1, 1e-9, 'volume');
  }
});
