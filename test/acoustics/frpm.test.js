// Synthetic turbulence has the statistics that it is asked for, wherever it is put.
import t from 'tap';
import { cross, scale } from '../../dist/support/vector.js';
import { repeatsAlong, solveHighOrder } from '../../validation/problems/polynomials.js';
import { readSignal, sound } from '../../validation/problems/sound.js';
import {
  covariance,
  domain,
  eddiesAlone,
  holder,
  readGrids,
  spacing,
  speed,
  uniformEddies,
  variance,
} from '../../validation/problems/syntheticEddies.js';
import { below, instant } from '../dg/support.js';
import { air, density, dictionary, difference, largest, writeBox } from '../helpers/cases.js';
import { scratch } from '../helpers/environment.js';
import { outputFolder } from '../helpers/solver.js';
import { within } from '../helpers/turbulent.js';
import { workspace } from '../run/support.js';

const sheet = [96, 96, 1];
const rms = (values) => Math.hypot(...values) / Math.sqrt(values.length);

for (const [name, cells, steps] of [
  ['2D', sheet, 40],
  ['3D', [30, 30, 30], 8],
]) {
  t.test(`uniform turbulence in ${name}`, async (t) => {
    const found = await uniformEddies(scratch(t), { cells, length: 3, steps });
    for (const share of found.variances) within(t, share, 1, 0.1, 'variance over 2k/3');
    for (const { length } of found.correlations) within(t, length, 3, 0.1, 'integral length');
    below(t, found.divergence, 0.06, 'divergence, by differences of second order');
    within(t, found.speed, 1, 0.005, 'convection speed');
    within(t, found.memory, 1, 0.03, 'frozen');
  });
}

t.test('anisotropy stretches the eddies and keeps their energy', async (t) => {
  const { variances, correlations } = await uniformEddies(scratch(t), {
    cells: sheet,
    length: 4,
    steps: 40,
    block: { 'frpm anisotropy': 2 },
    root: { direction: [0, 1, 0] },
  });
  within(t, (variances[0] + variances[1]) / 2, 1, 0.1, 'energy');
  within(t, correlations[1].length, Math.hypot(4 * Math.SQRT2, 0.75), 0.12, 'along the stream');
  within(t, correlations[0].length, Math.hypot(2, 0.75), 0.12, 'across it');
});

t.test('a variable length follows k and ω within its limits, and eddies may decay', async (t) => {
  const [energy, viscosity] = [1.5 * variance, 1.8e-5];
  const frequency = Math.sqrt(energy) / (0.09 * 8 * spacing);
  const stream = { 'eddy viscosity ratio': (density * energy) / (viscosity * frequency) };
  const variable = {
    'use constant integral length scale': false,
    'frpm turbulence integral length scale parameter': 0.5,
  };
  for (const [length, more] of [
    [4, { 'frpm time scale parameter': 0.5 }],
    [2.5, { 'frpm maximum variable turbulence integral length dx scale': 2.5 }],
    [5, { 'frpm minimum turbulence integral length scale': 5 * spacing }],
  ]) {
    const found = await uniformEddies(scratch(t), {
      cells: sheet,
      length: 4,
      steps: 30,
      stream,
      block: { ...variable, ...more },
    });
    within(t, found.correlations[1].length, Math.hypot(length, 0.75), 0.12, `${length} cells`);
    const decay = more['frpm time scale parameter'] ? (((12 * spacing) / speed) * 0.09 * frequency) / 0.5 : 0;
    within(t, found.memory, Math.exp(-decay), 0.04, 'what an update keeps');
  }
});

t.test('a turned domain gives its monitors a source that is -ω × U, and blends it at the sides', async (t) => {
  const [directory, cells] = [scratch(t), [40, 30, 1]];
  // Its x is the mesh's y, so the stream runs along its -y.
  const block = domain(() => cells, 4, {
    'frpm domain rotate (deg)': [0, 0, 90],
    'frpm domain translate': [0.5, 0.1, 7],
    'frpm blend sources from side': [0.1, 0, 0, 0, 0.3, 0.3],
    'frpm march frequency': 4,
    'frpm flush particle cycles': 20,
    'frpm monitor points': [0.3, 0.15].flatMap((y) => [
      [0.35, y, 0],
      [0.351, y, 0],
      [0.349, y, 0],
      [0.35, y + 1e-3, 0],
      [0.35, y - 1e-3, 0],
    ]),
  });
  await solveHighOrder(
    await holder(directory, cells),
    directory,
    eddiesAlone(block, { steps: 400, stride: 0.125, every: 400 }),
  );
  for (const [first, kept] of [
    [1, 1],
    [6, 0.5],
  ]) {
    const [own, right, left, up, down] = [0, 1, 2, 3, 4].map((k) => readSignal(directory, `FRPM1_MP${first + k}`));
    const spin = own.Time.map((_, k) => (right.v[k] - left.v[k] - up.u[k] + down.u[k]) / 2e-3);
    const wanted = spin.map((part) => scale(cross([0, 0, part], [speed, 0, 0]), -kept)[1]);
    below(t, rms(wanted.map((value, k) => value - own.source_y[k])) / rms(wanted), 0.08, `with ${kept} of it kept`);
    below(t, largest(own.source_x) / largest(wanted), 1e-9, 'across the stream');
  }
  const [{ points }] = readGrids(directory);
  below(
    t,
    difference([...points.subarray(3, 5)], [0.495, 0.115]),
    1e-12,
    'the second cell is where the rotation puts it',
  );
});

t.test('both mappings take the source to the mesh, and a wall blends it', async (t) => {
  const w = await workspace(t, { cells: [12, 12, 1], size: [0.3, 0.3, 1], sides: 'ffwfss' });
  const points = [0.05, 0.15, 0.21].map((y) => [0.153, y, 0.5]);
  const sourcesOf = async (more) => {
    const FRPM_1 = domain([30, 30, 1], 5, { 'frpm monitor points': points.flat(), ...more });
    const stream = { 'turbulence intensity': 5 };
    const timing = { time: 8e-6, steps: 4, 'write output': { 'volume variables': ['acousticsource'] } };
    const { report } = await w.solve(
      sound(3, { mach: 0.2, stream, ...timing, points, variables: ['acousticsource'], keys: { frpm: { FRPM_1 } } }),
    );
    return points.map((_, k) => [
      report.at(-1)[`m${k + 1}_acousticsource_y`],
      readSignal(w.directory, `FRPM1_MP${k + 1}`).source_y.at(-1),
    ]);
  };
  const plain = await sourcesOf({ 'frpm inverse distance source mapping': false });
  const size = largest(plain.flat());
  below(t, largest(plain.map(([a, b]) => a - b)) / size, 0.01, 'interpolated');
  const weighted = await sourcesOf({});
  const smoothing = largest(weighted.map(([a, b]) => a - b)) / size;
  t.ok(smoothing > 0.01 && smoothing < 0.25, `Shepard's weights smooth it a little: ${smoothing}`);
  const blended = await sourcesOf({ 'wall distance blend over': 0.1 });
  [1, 0.5, 0].forEach((kept, k) =>
    below(t, Math.abs(blended[k][1] - kept * plain[k][1]) / size, 0.01, `${kept} is kept`),
  );
  const { arrays, points: count } = w.vtk(`${outputFolder}/ACOUSTIC_DATA/case_FRPM1.pvd`);
  t.same([count, ...Object.keys(arrays)], [900, 'V', 'acousticsource'], 'VTK opens the grid');
});

t.test('a 2D RANS result in millimetres maps onto a domain that is periodic in span', async (t) => {
  const directory = scratch(t);
  const stream = { viscosity: 1e-3, 'turbulence intensity': 5, 'eddy viscosity ratio': 100 };
  const flowOf = (model) =>
    dictionary({
      mach: 0.2,
      equations: 'rans',
      scheme: { turbulence: { model } },
      stream,
      scale: [1e-3, 1e-3, 1e-3],
      initial: { func: ({ location: [, y] }) => ({ temperature: air.temperature * (1 + y) }) },
      'time marching': instant,
      report: { page: false },
    });
  const flowMesh = await writeBox(`${directory}/flow.h5`, {
    cells: [6, 10, 1],
    size: [400, 400, 1],
    origin: [-1, -1, 50],
    sides: 'ffffss',
  });
  await solveHighOrder(flowMesh, directory, flowOf('sst'), { name: 'sst' });
  await solveHighOrder(flowMesh, directory, flowOf('sa'), { name: 'sa' });

  const [cells, size] = [
    [30, 24, 16],
    [0.3, 0.3, 0.16],
  ];
  const mesh = await writeBox(`${directory}/span.h5`, { cells: [2, 2, 2], size });
  const block = domain(cells, 2.5, { 'map cfd to frpm mesh': true, 'frpm mapped tke smoothing iterations': 3 });
  const caseOf = (name) => {
    const parameters = eddiesAlone(block, {
      steps: 8,
      stride: 12,
      stream: { 'turbulence intensity': 1 },
      root: { ...repeatsAlong('z', size), points: [[0.1, 0.2, 0.1]], variables: ['meantemperature'] },
    });
    return {
      ...parameters,
      dgcaa: { ...parameters.dgcaa, order: 1, 'map cfd to caa mesh': true, 'rans case name': name },
    };
  };
  const { last } = await solveHighOrder(mesh, directory, caseOf('sst.py'));
  within(t, last.m1_meantemperature, 1.2 * air.temperature, 2e-3, 'the mean flow');
  const grids = readGrids(directory);
  const own = covariance(grids, cells, 2, 2, 0);
  within(t, own, variance, 0.1, "the RANS result's k");
  within(
    t,
    covariance(grids, cells, 2, 2, 15) / own,
    covariance(grids, cells, 2, 2, 1) / own,
    0.15,
    'the two ends of the span are neighbours',
  );
  await t.rejects(solveHighOrder(mesh, directory, caseOf('sa')), /FRPM_1 needs k and ω, and .* has Spalart/);
  await t.rejects(solveHighOrder(mesh, directory, caseOf('lost')), /rans case name: there is no checkpoint/);
});
