import { copyFileSync, renameSync } from 'node:fs';
import t from 'tap';
import { writeHdf5 } from '../../dist/formats/hdf5.js';
import { readZcfdMesh, writeZcfdMesh } from '../../dist/formats/zcfdMesh.js';
import { computeGeometry } from '../../dist/mesh/geometry.js';
import { largest, writeBox } from '../helpers/cases.js';
import { assertNear } from '../helpers/elements.js';
import { dataPath, needsData } from '../helpers/environment.js';
import { needsMpi, start } from '../helpers/mpi.js';
import { notchedBlock } from '../helpers/polyhedra.js';
import { flow, workspace } from '../run/support.js';
import { ask, needsParaView, sum, withPlugin } from './support.js';

const open = (folder, requests) => ask('pvpython', 'open_files.py', folder, withPlugin, JSON.stringify(requests));

t.test("the plugin opens zCFD's own plate_fine.h5", { ...needsParaView, ...needsData }, async (t) => {
  const { plate, stderr } = open('.', { plate: { FileName: dataPath('zcfd/plate_fine.h5') } });
  t.equal(stderr, '');
  // NASA's grid of 137 by 97 nodes, of which 113 are on a plate 2 m long.
  t.equal(plate.volume.cells, 136 * 96);
  const counts = Object.values(plate.boundaries).map(({ cells }) => cells);
  t.same(counts, [136 * 96, 136 * 96, 96, 96, 24, 112, 136]);
  const [, , ...across] = plate.volume.bounds;
  const wall = plate.boundaries['zone 7'];
  t.same([...new Set(wall.faceBC)], [3]);
  assertNear(t, [across[1] - across[0], across[3] - across[2], sum(wall.sizes)], [1, 1, 2], 1e-6, 'its size');
});

t.test('the plugin shows meshes, checkpoints and native series', needsParaView, async (t) => {
  const w = await workspace(t, { cells: [3, 3, 2], shape: 'mixed' });
  const turbulent = (model) => ({ equations: 'rans', scheme: { turbulence: { model } }, stream: { viscosity: 0.01 } });
  const flowNames = ['rho', 'V', 'p', 'T', 'mach'];
  const sstNames = [...flowNames, 'turbulencekineticenergy', 'turbulenceeddyfrequency'];
  const output = (names, more) => ({
    'write output': { format: 'native', frequency: 2, 'volume variables': names, ...more },
  });
  const series = (name) => `${name}.h5.series`;

  w.write(
    'cut.stl',
    'solid\nfacet normal 0 0 1\nouter loop\nvertex .2 .2 .4\nvertex .8 .2 .4\nvertex .2 1.2 .4\nendloop\nendfacet\nendsolid\n',
  );
  const more = {
    'surface variables': ['p'],
    'volume interpolate': ['cut.stl'],
    variable_name_alias: { cellvolume: 'm3/cell' },
  };
  await w.solve(flow(4, { ...turbulent('sst'), ...output([...sstNames, 'cellvolume'], more) }), { ranks: 2 });
  renameSync(w.path('case_P2_OUTPUT'), w.path('moved'));
  copyFileSync(w.path('case_results.h5'), w.path('sst.h5'));

  const block = notchedBlock();
  const faceCode = new Int32Array(block.faceCount).map((_, face) => (block.faceCells[2 * face + 1] < 0 ? 3 : 0));
  await writeZcfdMesh(w.path('notch.h5'), { ...block, faceCode, faceZone: faceCode, zoneNames: new Map() });
  await w.solve(flow(1, { ...turbulent('sa-neg'), ...output(['nuTilde']) }), { mesh: 'notch', ranks: 1 });
  await writeBox(w.path('pair.h5'), { cells: [2, 1, 1] });
  writeHdf5(w.path('plain.h5'), (file) => {
    const run = file.createGroup('run');
    run.writeDataset('solution', Float64Array.of(1, 2, 3, 4, 5, 6, 7, 8, 9, 10), [2, 5]);
    run.writeDataset('globalToLocalIndex', Int32Array.of(1, 0));
  });

  const found = open(w.directory, {
    checkpoint: { FileName: 'box.h5', ResultsFile: 'sst.h5' },
    first: { FileName: series('moved/case'), time: 2 },
    last: { FileName: series('moved/case'), time: 4 },
    wall: { FileName: series('moved/case_wall'), time: 4 },
    probe: { FileName: series('moved/case_interpolate_cut'), time: 4 },
    notch: { FileName: 'case_results.h5' },
    notchStep: { FileName: 'case_P1_OUTPUT/VISUALISATION/case_1.h5' },
    plain: { FileName: 'pair.h5', ResultsFile: 'plain.h5' },
    mismatched: { FileName: 'pair.h5', ResultsFile: 'case_results.h5' },
    alone: { FileName: 'sst.h5' },
  });
  const { checkpoint, first, last, wall, probe, notch, notchStep, plain } = found;
  const same = (a, b, name) => assertNear(t, a[name], b[name], 1e-11 * largest(b[name]), name);
  const mesh = await readZcfdMesh(w.path('box.h5'));
  for (const volumes of [checkpoint.volume.sizes, last.volume.sizes, last.volume['m3/cell']])
    assertNear(t, volumes, computeGeometry(mesh).cellVolume, 1e-13, 'mixed cells');
  for (const name of sstNames) same(checkpoint.volume, last.volume, name);
  t.same(last.times, [2, 4]);
  t.notSame(first.volume.p, last.volume.p);

  t.same(
    Object.keys(checkpoint.boundaries),
    ['xmin', 'xmax', 'ymin', 'ymax', 'zmin', 'zmax'].map((side, k) => `zone ${k + 1} ${side}`),
  );
  const floor = checkpoint.boundaries['zone 3 ymin'];
  const beside = [...mesh.faceZone].flatMap((zone, face) =>
    zone === 3 ? checkpoint.volume.p[mesh.faceCells[2 * face]] : [],
  );
  t.same(floor.p, beside);
  assertNear(t, [sum(floor.sizes), sum(wall.surface.sizes)], [1, 1], 1e-13, "the wall's area");
  t.ok(
    wall.surface.p.every((pressure) => pressure > 1e5),
    'the stream presses on the wall',
  );
  t.same(probe.surface.atPoints.inside.toSorted(), [0, 1, 1]);

  for (const { volume } of [notch, notchStep]) assertNear(t, volume.sizes, [7, 2], 1e-13, 'concave polyhedra');
  same(notch.volume, notchStep.volume, 'nuTilde');
  t.match(plain.volume, { var_1: [6, 1], var_5: [10, 5], p: undefined }, 'no SI values without the scales');
  t.same([found.mismatched, found.alone], [null, null]);
  t.match(found.stderr, 'pair.h5: case_results.h5 is of another mesh');
  t.match(found.stderr, 'sst.h5: no status file beside it leads to its mesh');
});

t.test('a parallel ParaView holds each cell once', { ...needsParaView, ...needsMpi }, async (t) => {
  const w = await workspace(t, { cells: [2, 2, 2] });
  const lines = ['from paraview.simple import *', 'box = OpenDataFile("box.h5")', 'box.UpdatePipeline()'];
  w.write('count.py', [...lines, 'print("cells", box.GetDataInformation().GetNumberOfCells())'].join('\n'));
  const job = start(w.directory, ['mpirun', '-n', 2, 'pvbatch', 'count.py'], withPlugin);
  t.match(await job.ended, { status: 0, stdout: `cells ${8 + 6 * 4}\n` });
});
