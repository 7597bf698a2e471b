// What files, monitors and cuts show of the high-order solver's polynomials.
import { join } from 'node:path';
import t from 'tap';
import { variables } from '../../dist/config/variables.js';
import { blend, boundsOf } from '../../dist/dg/pictures/blend.js';
import { cuttingOf } from '../../dist/dg/pictures/cutting.js';
import { referenceVolumes } from '../../dist/dg/reference/basis.js';
import { shapes } from '../../dist/dg/shapes.js';
import { readSurface } from '../../dist/formats/surfaceFile.js';
import { highOrder } from '../../validation/problems/polynomials.js';
import { air, difference, largest, steady, unsteady } from '../helpers/cases.js';
import { command } from '../helpers/environment.js';
import { writePoints } from '../helpers/surfaces.js';
import { readColumns } from '../helpers/tables.js';
import { generated } from '../helpers/turbulent.js';
import { listEndings, readSeries, triples } from '../output/support.js';
import { python, viscous, workspace } from '../run/support.js';
import { needsParaView, sum } from '../viewers/support.js';

const near = (t, found, wanted, tolerance, what) => {
  const gap = difference([found].flat(2), [wanted].flat(2));
  t.ok([found].flat(2).length > 0 && gap <= tolerance, `${what}: off by ${gap}`);
};
const monitors = (points, names) =>
  Object.fromEntries(points.map((point, k) => [`MR_${k + 1}`, { name: `m${k}`, point, variables: names }]));
const positionsIn = ({ x, y, z }) => x.map((_, k) => [x[k], y[k], z[k]]);
const listOf = (directory, ranks, name, format = 'vtk') =>
  join(directory, `case_P${ranks}_OUTPUT`, name + listEndings[format]);

/** Too short a step to change the flow. */
const instant = unsteady(1e-19, 1);
const pressureAt = ([x, y, z]) => 1e5 + 3000 * x * y - 2000 * z * z + 1000 * x;
/** Nothing crosses the floor, whose pressure is then the polynomial's own. */
const velocityAt = ([x, y, z]) => [100 + 40 * y * y, 0, 20 * x * z];
const vorticityAt = ([, y, z]) => [0, -20 * z, -80 * y];
const quadratic = `
def start(**given):
    x, y, z = given['location']
    return {'pressure': 1e5 + 3000*x*y - 2000*z*z + 1000*x, 'velocity': [100 + 40*y*y, 0, 20*x*z]}
parameters['initial'] = {'func': start}`;

t.test('the pieces of each shape fill it, and meet face to face', async (t) => {
  for (const [shape, flat] of [...shapes.map((each) => [each, false]), ['hexahedron', true], ['prism', true]]) {
    for (const order of [1, 2, 3, 4]) {
      const { pieces } = cuttingOf({ shape, order, flat });
      const inner = pieces.flatMap(({ faces }) => faces.filter(({ side }) => side < 0));
      const keys = inner.map(({ corners }) => corners.toSorted().join());
      t.ok(
        pieces.every(({ volume }) => volume > 0) &&
          keys.every((key) => keys.filter((other) => other === key).length === 2),
      );
      near(t, sum(pieces.map(({ volume }) => volume)), referenceVolumes[shape], 1e-14, `${shape} at order ${order}`);
    }
  }
});

t.test('beyond its nodes a polynomial stays possible', async (t) => {
  // A line through two nodes, half their spacing past the second.
  const past = (quantity, first, second) => [
    ...blend(
      { rows: 2, starts: Int32Array.of(0), weights: [Float64Array.of(-0.5, 1.5)] },
      Float64Array.of(...first, ...second),
      boundsOf(quantity, 'sst'),
    ),
  ];
  t.same(past('primitive', [9, 9, 9, 9, 9], [1, 1, 1, 1, 1]), [0.05, -3, -3, -3, 0.05]);
  near(t, past('eddies', [9, 1e6], [1, 1e2]), [0, 1], 1e-12, 'k, and omega by its logarithm');
  t.same(past('closure', [9, 0, 1], [1, 1, 0]), [0, 1, 0]);
});

t.test('a quadratic flow on mixed cells', needsParaView, async (t) => {
  const w = await workspace(t, { cells: [4, 3, 2], shape: 'mixed' });
  const points = [
    [0.13, 0.27, 0.71],
    [0.5, 1 / 3, 0.5],
    [0.94, 0, 0.2],
    [0.61, 0.8, 0.33],
    [1, 1, 1],
  ];
  writePoints(w.path('dots.vtp'), [...points, [0.5, 0.5, 1.001]]);
  const solve = async (ranks) => {
    const parameters = highOrder(2, {
      'time marching': instant,
      report: { monitor: monitors(points, ['p', 'V']) },
      'write output': {
        format: 'vtk',
        'volume variables': ['p', 'V', 'vorticity', 'centre', 'cellvolume', 'cellorder', 'walldistance'],
        'surface variables': ['p', 'facecentre', 'walldistance'],
        'volume interpolate': ['dots.vtp'],
      },
      BC_1: { zone: ['ymin'], type: 'wall', kind: 'slip' },
    });
    w.write('case.py', python(parameters, quadratic));
    return (await w.solve('case', { ranks })).report.at(-1);
  };
  for (const row of [await solve(1), await solve(3)]) {
    near(
      t,
      points.map((_, k) => row[`m${k}_p`]),
      points.map(pressureAt),
      1e-7,
      'monitors of p',
    );
    near(
      t,
      points.map((_, k) => [...'xyz'].map((axis) => row[`m${k}_V_${axis}`])),
      points.map(velocityAt),
      1e-9,
      'of V',
    );
  }

  const extract = (words) => {
    const { stderr } = command('zcfd_extract', `${words} -c case --variables p`.split(' '), { cwd: w.directory });
    t.equal(stderr, '');
    const table = readColumns(w.path(`case_${words.split(' ')[0]}.csv`));
    near(t, table.p, positionsIn(table).map(pressureAt), 1e-6, words);
    return table;
  };
  extract('line --from=0,0.1,0 --to=1,0.9,0.8 --points 30');
  near(t, sum(extract('plane --plane z=0.37').area), 1, 1e-9, "the cut's area");
  t.same([...new Set(extract('section --plane z=0.37').curve)], [1]);

  const read = (ranks) =>
    ['case', 'case_wall', 'case_interpolate_dots'].map((name) => listOf(w.directory, ranks, name));
  const series = readSeries([1, 3].flatMap(read));
  for (const [volume, wall, dots] of [series.slice(0, 3), series.slice(3)]) {
    const centres = volume.rows('centre');
    near(t, volume.arrays.p, centres.map(pressureAt), 1e-7, 'p');
    near(t, volume.rows('V'), centres.map(velocityAt), 1e-9, 'V');
    near(t, volume.rows('vorticity'), centres.map(vorticityAt), 1e-8, 'vorticity');
    near(
      t,
      volume.arrays.walldistance,
      centres.map(([, y]) => y),
      1e-12,
      'wall distance',
    );
    near(t, volume.sizes, volume.arrays.cellvolume, 1e-15, 'each volume, as ParaView measures it');
    near(t, [sum(volume.sizes), sum(wall.sizes)], [1, 1], 1e-12, 'the volume and the floor are filled');
    t.same([...new Set(volume.arrays.cellorder)], [2]);
    near(t, wall.rows('facecentre'), triples(wall.middles), 1e-14, "the faces' centres");
    near(t, wall.arrays.p, triples(wall.middles).map(pressureAt), 1e-7, 'p on the floor');
    near(t, dots.arrays.p.slice(0, -1), points.map(pressureAt), 1e-7, 'p at given points');
    t.same(dots.arrays.inside, [1, 1, 1, 1, 1, 0]);
  }
  const places = triples(series[0].points).map((point) => point.map((part) => Math.round(1e6 * part)).join());
  t.equal(new Set(places).size, places.length, 'neighbours share their points');
  t.equal(series[3].sizes.length, series[0].sizes.length);
});

t.test('the other formats have the pieces too, but for the native volume', needsParaView, async (t) => {
  const formats = ['ensight', 'tecplot', 'native'];
  const lists = [];
  for (const format of formats) {
    const w = await workspace(t, { cells: [2, 2, 2] });
    const parameters = highOrder(2, {
      'time marching': unsteady(2e-19, 2),
      initial: { name: 'IC_1', func: ({ location }) => ({ pressure: pressureAt(location) }) },
      'write output': { format, frequency: 1, 'volume variables': ['p'], 'surface variables': ['p'] },
    });
    await w.solve(parameters, { ranks: 2 });
    lists.push(listOf(w.directory, 2, 'case', format), listOf(w.directory, 2, 'case_wall', format));
  }
  const series = readSeries(lists);
  formats.forEach((format, k) => {
    const [volume, wall] = series.slice(2 * k);
    t.same(
      [volume.arrays.p.length, wall.arrays.p.length, wall.points.length],
      [format === 'native' ? 8 : 216, 36, 3 * 49],
      format,
    );
    if (format === 'native') return near(t, sum(volume.arrays.p) / 8, 1e5 + 750 - 2000 / 3 + 500, 1e-7, 'means');
    for (const { arrays, middles } of [volume, wall]) near(t, arrays.p, triples(middles).map(pressureAt), 0.01, format);
  });
});

t.test('a curved cylinder in 2D', async (t) => {
  const flags = ['--surface-cells', 16, '--normal-cells', 8, '--farfield', 4, '--wall-spacing', 0.004];
  const { directory, solve } = generated(t, 'cylinder', ...flags);
  // Midway along a wall's face, whose bend is more than twice the height of its cell.
  const at = (radius) => [radius * Math.cos(Math.PI / 16), radius * Math.sin(Math.PI / 16), 0.5];
  const points = [0.5, 0.502, 0.51, 2].map(at);
  const parameters = (more) =>
    highOrder(3, {
      ...viscous,
      mach: 0.2,
      scheme: { 'curved zones': ['cylinder'] },
      'time marching': steady(4, { cfl: 0.5 }),
      report: {
        monitor: monitors(more ?? points, ['centre']),
        forces: { FR_1: { name: 'body', zone: ['cylinder'], 'reference pressure': air.pressure } },
      },
      'write output': { format: 'ply', 'surface variables': ['pressureforce', 'frictionforce', 'yplus', 'cf'] },
    });
  const walls = [];
  for (const ranks of [1, 3]) {
    const { last } = await solve(parameters(), { ranks });
    const found = points.map((_, k) => [...'xyz'].map((axis) => last[`m${k}_centre_${axis}`]));
    near(t, found[0], points[0], 1e-6, 'a monitor on the circle');
    near(t, found.slice(1), points.slice(1), 1e-12, 'monitors in the bent cells');
    const { points: corners, faceArrays } = readSurface(
      join(directory, `case_P${ranks}_OUTPUT/VISUALISATION/case_wall_4.ply`),
    );
    t.equal(corners.length / 3, 2 * 16 * 4, 'it is not cut across its planes');
    near(t, largest(triples([...corners]).map(([x, y]) => Math.hypot(x, y) - 0.5)), 0, 1e-6, 'the radius');
    const drag = (name) => sum(triples([...faceArrays.get(name).values]).map(([x]) => x));
    near(t, [drag('pressureforce') / last.body_Fpx, drag('frictionforce') / last.body_Ffx], [1, 1], 1e-10, 'forces');
    walls.push([...corners, ...[...faceArrays.values()].flatMap(({ values }) => [...values])]);
  }
  near(t, walls[1], walls[0], 1e-8, 'one rank and three');
  await t.rejects(solve(parameters([at(0.495)])), /MR_1.*outside the mesh/s);
});

t.test('every variable of a rough turbulent flow is possible', needsParaView, async (t) => {
  const w = await workspace(t, { cells: [3, 3, 1], sides: 'ffwfss', shape: 'prism' });
  const absent = ['sa', 'transition', 'resolving', 'sound'];
  const names = Object.keys(variables).filter((name) => !variables[name].needs?.some((need) => absent.includes(need)));
  const inCells = names.filter((name) => !variables[name].surfaceOnly);
  const func = ({ location: [x, y] }) => ({ pressure: x + y / 3 < 0.6 ? 1e5 : 2e3 });
  const parameters = highOrder(3, {
    equations: 'rans',
    scheme: { turbulence: { model: 'sst' } },
    stream: { viscosity: 1e-3, 'turbulence intensity': 1, 'eddy viscosity ratio': 1 },
    initial: { name: 'IC_1', func },
    'time marching': unsteady(3e-9, 3),
    report: { monitor: monitors([[0.5, 0, 0.5]], inCells) },
    'write output': {
      format: 'vtk',
      'compute average and rms': true,
      'volume variables': ['p', ...inCells],
      'surface variables': ['p', ...names],
    },
  });
  const { report, state } = await w.solve(parameters, { ranks: 2 });
  t.equal(state, 'completed');
  t.same(
    Object.keys(report.at(-1)).filter((name) => !Number.isFinite(report.at(-1)[name])),
    [],
  );
  const positive =
    'density pressure temperature viscosity turbulenceeddyfrequency p_avg T_avg var_1 var_5 var_7 cellvolume timestep';
  const unsigned = 'eddy turbulencekineticenergy menterf1 walldistance p_rms V_rms yplus';
  for (const { arrays } of readSeries(
    ['case', 'case_wall', 'case_symmetry', 'case_farfield'].map((name) => listOf(w.directory, 2, name)),
  )) {
    const failing = (list, holds) => list.filter((name) => !(arrays[name] ?? []).every(holds));
    t.same(
      inCells.filter((name) => !arrays[name]?.length),
      [],
    );
    t.same(failing(names, Number.isFinite), []);
    t.same(
      failing(positive.split(' '), (value) => value > 0),
      [],
    );
    t.same(
      failing(unsigned.split(' '), (value) => value >= 0),
      [],
    );
  }
});

t.test('safe mode shows the node that failed in each element', needsParaView, async (t) => {
  const w = await workspace(t, { cells: [3, 3, 3] });
  const parameters = highOrder(2, { direction: [1, -0.2, 0.1], safe: true, 'time marching': steady(100, { cfl: 6 }) });
  const { divergence } = await w.solve(parameters, { ranks: 2 });
  t.match(divergence, /The failed state is in .*case_fail.pvtu/);
  const { arrays } = w.vtk('case_P2_OUTPUT/case_fail.pvtu', '--values');
  const unphysical = arrays.FailCell.values.map((_, cell) => {
    const [mass, x, y, z, energy] = [1, 2, 3, 4, 5].map((k) => arrays[`var_${k}`].values[cell]);
    return Number(!(mass > 0 && 2 * mass * energy > x * x + y * y + z * z));
  });
  t.same(arrays.FailCell.values, unphysical);
  t.ok(unphysical.includes(0) && unphysical.includes(1));
});
