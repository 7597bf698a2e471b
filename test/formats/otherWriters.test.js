// Meshes that Gmsh, OpenFOAM and the CGNS and netCDF libraries write.
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { meshWriters, peerTools } from '../../scripts/setup/tools.js';
import { scratch } from '../helpers/environment.js';
import { fourShapesVolume } from '../helpers/foreignFiles.js';
import { convert, needsTool } from '../helpers/foreignMeshes.js';
import { gmsh, gmshModel, writeTau, writeTrees } from '../helpers/meshTools.js';

t.test('Gmsh: both versions, text and binary, to the third order', needsTool(meshWriters.gmsh), async (t) => {
  const folder = scratch(t);
  writeFileSync(join(folder, 'model.geo'), gmshModel);
  const saved = (name, ...words) => {
    gmsh(folder, 'model.geo', '-3', '-o', name, ...words);
    return convert(join(folder, name));
  };
  const { outline, report, warnings } = await saved('a.msh');
  t.match(outline, { volume: 3, zones: ['4 ground wall 3 12', /^9 farfield 9 /] });
  t.same(warnings, []);
  t.same(
    report.cellZones.map(({ id, name, volume }) => [id, name, Number(volume.toFixed(9))]),
    [
      [1, 'layers', 2],
      [2, 'core', 1],
    ],
  );
  const incomplete = ['-order', '2', '-string', 'Mesh.SecondOrderIncomplete = 1;'];
  for (const format of ['msh22', 'msh41']) {
    for (const words of [[], ['-bin'], ['-order', '2'], incomplete, ['-order', '3', '-bin'], ['-save_parametric']]) {
      if (format === 'msh22' && words[0] === '-save_parametric') continue;
      t.same((await saved('a.msh', '-format', format, ...words)).outline, outline, `${format} ${words}`);
    }
  }
  t.has((await saved('a.su2')).outline, { nodes: outline.nodes, cells: outline.cells, volume: 3 }, 'SU2');
});

t.test('Gmsh: the smallest of overlapping groups keeps its elements', needsTool(meshWriters.gmsh), async (t) => {
  const folder = scratch(t);
  writeFileSync(join(folder, 'model.geo'), `${gmshModel}Physical Surface("inlet", 12) = {v[0]};\n`);
  gmsh(folder, 'model.geo', '-3', '-o', 'a.msh');
  const { outline, warnings } = await convert(join(folder, 'a.msh'));
  t.match([outline.zones.at(-1), warnings], [/^12 inlet 4/, [{ message: /'farfield' and 'inlet'/ }]]);
});

t.test('OpenFOAM: a partly refined box, in each format and as Fluent', needsTool(peerTools.openFoam), async (t) => {
  const cwd = scratch(t);
  mkdirSync(join(cwd, 'system'));
  const setUp = (name, text) =>
    writeFileSync(
      join(cwd, 'system', name),
      `FoamFile { version 2.0; format ascii; class dictionary; object ${name}; }\n${text}`,
    );
  const env = { WM_PROJECT_DIR: '/usr/share/openfoam', ...process.env, PWD: cwd };
  const foam = (program, ...words) => execFileSync(program, words, { cwd, env });
  const control = (format, packed) =>
    setUp('controlDict', `startTime 0; deltaT 1; writeInterval 1; writeFormat ${format}; writeCompression ${packed};`);
  setUp(
    'fvSchemes',
    'ddtSchemes {} gradSchemes {} divSchemes {} laplacianSchemes {} interpolationSchemes {} snGradSchemes {}',
  );
  setUp('fvSolution', '');
  setUp(
    'blockMeshDict',
    `vertices ((0 0 0) (4 0 0) (4 2 0) (0 2 0) (0 0 3) (4 0 3) (4 2 3) (0 2 3));
    blocks (hex (0 1 2 3 4 5 6 7) air (4 2 3) simpleGrading (1 1 1));
    defaultPatch { name sides; type wall; }
    boundary (inlet { type patch; faces ((0 4 7 3)); } mirror { type symmetryPlane; faces ((1 2 6 5)); });`,
  );
  setUp('topoSetDict', 'actions ({ name corner; type cellSet; action new; source boxToCell; box (0 0 0) (1 1 1); });');
  const zones = ['1 inlet 4 9', '2 mirror 7 6', '3 sides 3 46'];
  for (const [format, packed] of [
    ['binary', 'off'],
    ['ascii', 'on'],
    ['ascii', 'off'],
  ]) {
    control(format, packed);
    foam('blockMesh');
    if (packed === 'off' && format === 'ascii') {
      foam('foamMeshToFluent');
      const name = `${cwd.split('/').at(-1)}.msh`;
      t.has(
        (await convert(join(cwd, 'fluentInterface', name))).outline,
        { nodes: 60, cells: 24, volume: 24 },
        'Fluent',
      );
    }
    foam('topoSet');
    foam('refineHexMesh', 'corner', '-overwrite');
    const { outline, mesh } = await convert(cwd);
    t.same(
      [outline, [...mesh.cellZoneNames]],
      [{ nodes: 79, cells: 31, volume: 24, zones }, [[1, 'air']]],
      `${format}, ${packed}`,
    );
  }
});

t.test(
  'the CGNS library: elements, polyhedra and blocks, in both containers',
  needsTool(meshWriters.cgns),
  async (t) => {
    const folder = scratch(t);
    writeTrees(folder);
    const outlineOf = async (name) => (await convert(join(folder, name))).outline;
    const cubes = { nodes: 12, cells: 2, volume: 2, zones: ['1 left 4 1', '2 right 5 1', '3 sides 7 8'] };
    for (const form of ['adf', 'hdf5']) {
      for (const layout of ['plain', 'mixed', 'nface', 'parents'])
        t.same(await outlineOf(`${layout}-${form}.cgns`), cubes, `${layout} ${form}`);
      for (const dimensions of [2, 3]) {
        const { zones, ...counts } = await outlineOf(`blocks${dimensions}-${form}.cgns`);
        t.same(counts, { nodes: 12, cells: 2, volume: 2 });
        t.match(
          zones.filter((zone) => / [45] 1$/.test(zone)),
          [/left 4/, /right 5/],
        );
        t.equal(
          zones.reduce((sum, zone) => sum + Number(zone.split(' ').at(-1)), 0),
          10,
          'the blocks are joined',
        );
      }
    }
    t.same(await outlineOf('loose.cgns'), cubes, 'conditions with no location, and one on cells');
    t.match((await convert(join(folder, 'loose.cgns'))).warnings, [{ message: /link to another file/ }]);
    t.same(await outlineOf('old.cgns'), cubes, 'lists that begin with their lengths');
    t.same(await outlineOf('cubes.ccm'), { ...cubes, zones: cubes.zones.with(0, '1 left 4 2') }, 'a polyhedral .ccm');
  },
);

t.test('the netCDF library: a TAU grid in each container', needsTool(meshWriters.netcdf), async (t) => {
  const folder = scratch(t);
  const map = join(folder, 'named.bmap');
  writeFileSync(
    map,
    'Markers: 1\nType: symmetry plane\nName: mirror\nblock end\nMarkers: 2-5\nType: farfield\nblock end\n',
  );
  const known = { nodes: 12, cells: 4, volume: Number(fourShapesVolume.toPrecision(6)) };
  for (const name of writeTau(folder)) {
    const zones = ['1 marker_1 3 1', '2 outlet 5 1', '5 marker_5 3 12'];
    t.same((await convert(join(folder, name))).outline, { ...known, zones }, name);
    t.same((await convert(join(folder, name), { map })).outline.zones, [
      '1 mirror 7 1',
      '2 outlet 9 1',
      '5 marker_5 9 12',
    ]);
  }
});
