// A field that is given as a function, and one very short step that leaves it as it began.
import t from 'tap';
import { randomAt } from '../../dist/mesh/generate/boxNodes.js';
import { difference, largest, unsteady } from '../helpers/cases.js';
import { command } from '../helpers/environment.js';
import { writePoints } from '../helpers/surfaces.js';
import { flow, viscous, workspace } from '../run/support.js';
import { readSeries, triples } from './support.js';

const scattered = Array.from({ length: 300 }, (_, k) => [0, 1, 2].map((axis) => randomAt(7, k, axis)));

async function sample(w, pressure, files, ranks = 1, more = {}) {
  const initial = { func: ({ location }) => ({ pressure: pressure(location) }) };
  const output = { format: 'native', 'no volume vtk': true, 'volume variables': ['p'], 'volume interpolate': files };
  await w.solve(
    flow(0, { 'time marching': unsteady(1e-15, 1), initial, direction: [1, 0, 0], 'write output': output, ...more }),
    { ranks },
  );
  return (stem) => w.path(`case_P${ranks}_OUTPUT/case_interpolate_${stem}.h5.series`);
}

const errors = ({ points, arrays }, exact) => triples(points).map((point, k) => arrays.p[k] - exact(point));

t.test('second order on distorted mixed cells, walls included, and the same on any ranks', async (t) => {
  const wave = ([x, y, z]) => 1e5 + 1e3 * Math.sin(2 * x + y) * Math.cos(2 * z - y);
  const lists = [];
  for (const [size, ranks] of [
    [6, 1],
    [12, 1],
    [6, 3],
  ]) {
    const w = await workspace(t, { cells: [size, size, size], shape: 'mixed', jitter: 0.15 });
    writePoints(w.path('cloud.vtp'), scattered);
    lists.push((await sample(w, wave, ['cloud.vtp'], ranks))('cloud'));
  }
  const [coarse, fine, split] = readSeries(lists).map((series) => errors(series, wave));
  const order = Math.log2(Math.hypot(...coarse) / Math.hypot(...fine));
  t.ok(order > 1.8, `order ${order}`);
  t.ok(difference(coarse, split) < 1e-8);
});

t.test('a linear field is exact on STL, VTP, VTU and PLY, and outside points are marked', async (t) => {
  const w = await workspace(t, { cells: [4, 4, 4], shape: 'tet', jitter: 0.2 });
  writePoints(
    w.path('a.vtp'),
    [
      [0, 0, 0],
      [1, 0.5, 0.25],
      [0.25, 1, 0.5],
      [0.5, 0.5, 1.25],
    ],
    {},
    [
      [0, 1, 2],
      [1, 3, 2],
    ],
  );
  const files = ['a.vtp', 'b.stl', 'c.vtu', 'd.ply'];
  for (const file of files.slice(1))
    t.equal(command('surface_convert', ['a.vtp', file], { cwd: w.directory }).status, 0);
  const slope = ([x, y, z]) => 1e5 + 300 * x - 200 * y + 500 * z;
  const list = await sample(w, slope, files, 2);
  for (const series of readSeries([...'abcd'].map(list))) {
    t.same([series.arrays.inside, series.arrays.p[3]], [[1, 1, 1, 0], null]);
    t.ok(largest(errors(series, slope).slice(0, 3)) < 1e-5);
  }
  t.match(w.text('case.log'), "1 of the 4 points of 'b.stl' are outside the mesh");
  await t.rejects(
    sample(w, slope, ['absent.stl']),
    /volume interpolate[^]*absent.stl|absent.stl[^]*volume interpolate/,
  );
});

t.test('a shock gains no new extremes', async (t) => {
  const w = await workspace(t, { cells: [6, 6, 6], shape: 'mixed' });
  writePoints(w.path('cloud.vtp'), scattered);
  const [{ arrays }] = readSeries([
    (await sample(w, ([x, y]) => (x + 0.3 * y < 0.6 ? 1e5 : 1e4), ['cloud.vtp']))('cloud'),
  ]);
  t.ok(
    difference([Math.min(...arrays.p), Math.max(...arrays.p)], [1e4, 1e5]) < 1e-3,
    String([Math.min(...arrays.p), Math.max(...arrays.p)]),
  );
});

t.test('nothing varies across a nozzle that is one cell thick', async (t) => {
  const w = await workspace(t, { cells: [20, 1, 1], sides: 'ffwwww' });
  const places = Array.from({ length: 9 }, (_, k) => [0.1 + 0.1 * k, 0.05, 0.9]);
  writePoints(w.path('cloud.vtp'), places);
  const scale = ([x, y, z]) => ({ coord: [x, y * (1 - 0.3 * Math.sin(Math.PI * x) ** 2), z] });
  const fall = ([x]) => 1e5 - 1e4 * Math.sin(Math.PI * x);
  const [series] = readSeries([(await sample(w, fall, ['cloud.vtp'], 2, { scale }))('cloud')]);
  t.ok(largest(errors(series, fall)) < 50, String(errors(series, fall)));
});

t.test("a thin layer on a curved wall keeps its profile between the facets' middles", async (t) => {
  const w = await workspace(t);
  const [sides, first] = [24, 1e-5];
  command('make_mesh', [
    'cylinder',
    w.path('box.h5'),
    '--surface-cells',
    sides,
    '--wall-spacing',
    first,
    '--normal-cells',
    30,
    '--farfield',
    3,
  ]);
  // On the facet from the x axis to the next node.
  const [half, heights] = [Math.PI / sides, [0.05, 0.5, 1.2, 3].map((height) => height * first)];
  const [cos, sin] = [Math.cos(half), Math.sin(half)];
  const places = heights
    .map((height) => [0.5 * cos + height, 0.45 * sin])
    .map(([out, along]) => [out * cos - along * sin, out * sin + along * cos, 0.5]);
  writePoints(w.path('cloud.vtp'), places);
  const initial = {
    func: ({ location: [, y], wall_distance: height }) => ({
      pressure: 1e5 + 1e4 * y + (100 * Math.min(height, 1e-3)) / first,
    }),
  };
  const [{ arrays }] = readSeries([(await sample(w, null, ['cloud.vtp'], 2, { ...viscous, initial }))('cloud')]);
  const exact = places.map(([, y], k) => 1e5 + 1e4 * y + (100 * heights[k]) / first);
  t.ok(difference(arrays.p, exact) < 10, String(arrays.p.map((value, k) => value - exact[k])));
});
