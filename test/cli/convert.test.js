import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import t from 'tap';
import { loadHdf5, writeHdf5 } from '../../dist/formats/hdf5.js';
import { command, dataPath, inspect, needsData, root, scratch } from '../helpers/environment.js';
import * as files from '../helpers/foreignFiles.js';

function folderWith(t, contents) {
  const cwd = scratch(t);
  for (const [name, content] of Object.entries(contents)) writeFileSync(join(cwd, name), content);
  return { cwd, run: (name, ...words) => command(name, words, { cwd }) };
}

t.test('each converter gives the table of mesh_convert', needsData, async (t) => {
  const { run } = folderWith(t, {});
  for (const [name, sample] of Object.entries({
    fluent_convert: 'formats/fluent/wedge_cylinder.cas',
    foamTozCFD: 'formats/openfoam/column_gz',
    cgnsconvert: 'formats/cgns/bend_mixed.cgns',
    ccmconvert: 'formats/ccm/pyramids.ccm',
    ugridconvert: 'formats/ugrid/cube.ugrid',
    su2convert: 'formats/su2/square_2d.su2',
    cba_convert: 'zcfd/Omesh.blk',
    gmsh_convert: 'formats/gmsh/hex_v41.msh',
    plot3d_convert: 'formats/plot3d/multi-bin.xyz',
  })) {
    const [own, general] = [name, 'mesh_convert'].map((each) => run(each, dataPath(sample), 'out.h5'));
    t.match(own, { status: 0, stdout: /Name +Zone +Code +Faces/ }, name);
    t.equal(general.stdout, own.stdout);
  }
  const solution = dataPath('formats/tau/surface_solution_not_a_grid.pval');
  t.match(run('tauconvert', solution, 'out.h5'), { status: 2, stderr: /not a TAU grid/ });
});

t.test('names reach the table, Python and h5py whole, and the options act', async (t) => {
  const { cwd, run } = folderWith(t, { 'in.gz': gzipSync(files.refinedFluent) });
  const { stdout } = run(
    'mesh_convert',
    'in.gz',
    'out.h5',
    '--plane',
    'xz',
    '--depth',
    3,
    '--layers',
    2,
    '--scale',
    10,
  );
  t.match(stdout, new RegExp(`${files.oddName} +5 +4 +2 +inflow`));
  const { names, storedNames, layout } = inspect(join(root, 'test/formats/mesh_files.py'), [
    'describe',
    join(cwd, 'out'),
  ]);
  const wanted = ['inside', files.oddName, 'far end', 'sides', 'sides-shadow', 'symmetry_ymin', 'symmetry_ymax'];
  t.same([names, storedNames.toSorted(), layout.cellZone], [wanted, wanted.toSorted(), ['int32', 10, 1]]);
  const described = JSON.parse(run('mesh_info', 'out', '--json').stdout);
  t.has(described, { cells: 10, bounds: { min: [0, -3, 0], max: [20, 0, 10] }, cellZones: [{ id: 2, name: 'air' }] });
});

t.test('foamTozCFD runs in the case folder', async (t) => {
  const { cwd, run } = folderWith(t, {});
  t.match(run('foamTozCFD'), { status: 2, stderr: /polyMesh/ });
  t.same(readdirSync(cwd), []);
  mkdirSync(join(cwd, 'constant/polyMesh'), { recursive: true });
  for (const [name, content] of Object.entries(files.foamFiles({})))
    writeFileSync(join(cwd, 'constant/polyMesh', name), content);
  t.match(run('foamTozCFD'), { status: 0, stdout: /rotor +1/ });
  t.same(readdirSync(join(cwd, 'zCFDInterface')).sort(), [`${basename(cwd)}.h5`, `${basename(cwd)}_zone.py`]);
});

t.test('ugridconvert uses only a map that it is given', async (t) => {
  const { run } = folderWith(t, {
    'a.ugrid': files.ugrid({}),
    'a.mapbc': '3\n1 5000 far\n2 6662 mirror\n5 4000 body\n',
  });
  t.match(
    run('ugridconvert', 'a.ugrid', 'a.h5').stdout,
    /surface_1 +1 +3 +1 +wall \(guessed\)[^]*a.mapbc was not used/,
  );
  t.match(run('ugridconvert', 'a.ugrid', 'a.h5', 'a.mapbc').stdout, /far +1 +9 +1 +farfield\n/);
  t.match(run('mesh_convert', 'a.ugrid', 'a.h5').stdout, /with a.mapbc[^]*mirror +2 +7/);
});

t.test('a name that zones share means them all', async (t) => {
  const { cwd, run } = folderWith(t, {
    'a.ugrid': files.ugrid({}),
    'a.mapbc': '3\n1 4000 fin\n2 5000 far\n5 4000 fin\n',
  });
  run('mesh_convert', 'a.ugrid', 'a.h5');
  t.match(run('surface_convert', 'a.h5', 'a.ply', '--zones', 'fin').stdout, /13 faces/);
  const script = 'from a_zone import *; print(to_id(wall), zone_name_to_id)';
  t.equal(execFileSync('python3', ['-c', script], { cwd, encoding: 'utf8' }), "[1, 5] {'fin': 1, 'far': 2}\n");
});

t.test('run_zcfd names the command that a foreign mesh needs', async (t) => {
  const { cwd, run } = folderWith(t, { 'my wing.msh': files.refinedFluent, 'case.json': '{}' });
  mkdirSync(join(cwd, 'pipe/constant/polyMesh'), { recursive: true });
  t.match(run('run_zcfd', '-p', 'my wing.msh', '-c', 'case'), {
    status: 2,
    stderr: /mesh_convert 'my wing.msh' 'my wing.h5'/,
  });
  t.match(run('run_zcfd', '-p', 'pipe', '-c', 'case'), { status: 2, stderr: /mesh_convert pipe pipe.h5/ });
});

t.test("a refusal leaves nothing, and Fluent's HDF5 comes with the steps to export", async (t) => {
  const { cwd, run } = folderWith(t, { 'cut.msh': files.refinedFluent.slice(0, 300) });
  t.match(run('fluent_convert', 'cut.msh', 'out.h5'), { status: 2, stderr: /cut.msh: line \d+: / });
  await loadHdf5();
  writeHdf5(join(cwd, 'a.cas.h5'), (file) => file.createGroup('meshes'));
  t.match(run('fluent_convert', 'a.cas.h5', 'out.h5'), { status: 2, stderr: /cff-files no/ });
  t.notOk(['out.h5', 'out_zone.py'].some((name) => existsSync(join(cwd, name))));
});
