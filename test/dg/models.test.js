// Each model and key of the high-order solver does what it says, in a run.
import t from 'tap';
import { storedNodes } from '../../validation/problems/polynomials.js';
import { air, density, difference, soundSpeed, steady, storedSolution, unsteady } from '../helpers/cases.js';
import { within } from '../helpers/turbulent.js';
import { python } from '../run/support.js';
import {
  below,
  elements,
  gapBetween,
  instant,
  laminar,
  les,
  rans,
  ripples,
  sensing,
  stream,
  widthOf,
  writeSheet,
} from './support.js';

const cubes = { cells: [2, 2, 2], shape: 'hex', jitter: 0 };
const probing = (point, ...variables) => ({ page: false, monitor: { MR_1: { name: 'probe', point, variables } } });

/** Each case must give other nodes than every other, though not far from the first's. */
async function expectDistinct(t, w, cases) {
  const found = [];
  for (const [name, parameters] of Object.entries(cases)) {
    const { values } = await w.nodesOf(parameters);
    const gaps = found.map((other) => gapBetween(values, other, widthOf(parameters)));
    if (gaps.length > 0) t.ok(Math.min(...gaps) > 1e-8 && gaps[0] < 0.5, `${name}: ${gaps[0]}, ${Math.min(...gaps)}`);
    found.push(values);
  }
}

t.test("WALE's viscosity is Nicoud and Ducros's, on the spacing of the nodes", async (t) => {
  const w = await elements(t, { ...cubes, sides: 'ffffff' });
  const initial = { func: ({ location: [x, y, z] }) => ({ velocity: [100 + 40 * y * y, 30 * z, 20 * x * z] }) };
  const [x, y, z] = [0.25, 0.75, 0.25];
  const slope = [
    [0, 80 * y, 0],
    [0, 0, 30],
    [20 * z, 0, 20 * x],
  ];
  const squared = slope.map((row) => row.map((_, j) => row.reduce((sum, entry, k) => sum + entry * slope[k][j], 0)));
  const size = (matrix, trace = 0) =>
    matrix
      .flatMap((row, i) => row.map((entry, j) => (entry + matrix[j][i]) / 2 - (i === j ? trace / 3 : 0)))
      .reduce((sum, entry) => sum + entry ** 2, 0);
  const [strain, deviation] = [size(slope), size(squared, squared[0][0] + squared[1][1] + squared[2][2])];
  const rate = deviation ** 1.5 / (strain ** 2.5 + deviation ** 1.25);
  const report = probing([x, y, z], 'eddy');
  const { last } = await w.nodesOf(stream(2, { ...les('WALE', { cwale: 0.5 }), initial, marching: instant, report }));
  within(t, last.probe_eddy, density * ((0.5 * 0.5) / 3) ** 2 * rate, 1e-9, 'eddy viscosity');

  const nodesWith = async (model) => (await w.nodesOf(stream(2, { ...model, initial }))).values;
  const plain = await nodesWith(laminar);
  t.equal(difference(await nodesWith(les('none')), plain), 0, 'without a model it is laminar');
  t.ok(gapBetween(await nodesWith(les('WALE')), plain) > 1e-8, 'with one it is not');
});

t.test('each hybrid model and correction changes the turbulence', async (t) => {
  const w = await elements(t, { ...cubes, cells: [2, 4, 2], wallSpacing: 0.1 });
  const corrections = [{}, { 'rotation correction': true }, { 'rotation correction': 'rc' }, { qcr: true }];
  for (const [model, hybrids] of [
    ['sa-neg', ['DES', 'DDES', 'IDDES']],
    ['sst', ['DES', 'DDES', 'IDDES', 'SAS']],
  ]) {
    const options = [...corrections, ...hybrids.map((les) => ({ les }))];
    // So that the wall shields some nodes, and not all.
    const stirred = {
      viscosity: model === 'sst' ? 0.05 : 1e-3,
      'turbulence intensity': 3,
      'eddy viscosity ratio': 100,
    };
    const caseOf = (keys) => stream(1, { ...rans(model, keys), stream: stirred, initial: ripples });
    await expectDistinct(
      t,
      w,
      Object.fromEntries(options.map((keys) => [`${model} ${JSON.stringify(keys)}`, caseOf(keys)])),
    );
  }
});

t.test('so does each flux and each key of diffusion and shock sensing change the flow', async (t) => {
  const w = await elements(t, cubes);
  const low = { 'inviscid flux scheme': 'Roe low diss' };
  const options = [
    {},
    ...['Rusanov', 'Roe'].map((flux) => ({ 'inviscid flux scheme': flux })),
    ...['NONE', 'FD', 'NTS'].map((sensor) => ({ ...low, 'roe low dissipation sensor': sensor })),
    { 'c11 stability parameter': 2 },
    { 'ldg upwind parameter': 0 },
    { 'freeze diffusion during rk stages': true },
    ...['density', 'temperature', 'mach', 'turbulence'].map((name) => ({ ...sensing, 'shock sensing variable': name })),
    { ...sensing, 'shock k': 2 },
    { ...sensing, 'shock sensing viscosity scale': 0.5 },
  ];
  // Steps are given, so that no key acts through their length.
  const caseOf = (keys) => stream(1, { ...rans('sst'), keys, initial: ripples, marching: unsteady(1e-4, 4) });
  await expectDistinct(t, w, Object.fromEntries(options.map((keys) => [JSON.stringify(keys), caseOf(keys)])));
});

t.test('density and pressure stay positive, and mass and energy are kept, near a vacuum and in a blast', async (t) => {
  const starts = {
    // Einfeldt's problem, at nearly the speed that would open a vacuum.
    rarefaction: [6e-5, (x) => ({ velocity: [(x < 0.5 ? -4 : 4) * soundSpeed, 0, 0] })],
    blast: [1e-6, (x) => ({ pressure: air.pressure * (x < 0.5 ? 1e4 : 0.1), temperature: x < 0.5 ? 3e6 : 30 })],
  };
  const w = await elements(t, { cells: [12, 2, 1], size: [1, 0.2, 1], jitter: 0, sides: 'ssssss' });
  for (const [name, [time, start]] of Object.entries(starts)) {
    const initial = { func: ({ location: [x] }) => ({ velocity: [0, 0, 0], ...start(x) }) };
    const caseOf = (marching) => stream(2, { direction: [1, 0, 0], keys: sensing, initial, marching });
    const before = await w.totalsOf(caseOf(instant));
    const after = await w.totalsOf(caseOf(unsteady(time, 120)));
    below(t, Math.max(...[0, 4].map((k) => Math.abs(after[k] / before[k] - 1))), 1e-12, `${name}, mass and energy`);
    const { values } = await storedNodes(w.directory);
    const nodes = Array.from({ length: values.length / 5 }, (_, k) => values.subarray(5 * k, 5 * k + 5));
    const used = nodes.filter((node) => node.some((value) => value !== 0));
    const pressures = used.map(([mass, x, y, z, energy]) => 0.4 * (energy - (x * x + y * y + z * z) / (2 * mass)));
    const least = [Math.min(...used.map(([mass]) => mass)), Math.min(...pressures)];
    t.ok(Math.min(...least) > 0 && least[1] < 0.11, `least density and pressure: ${least}`);
  }
});

t.test('order 0 is first-order finite volumes', async (t) => {
  const w = await elements(t);
  await w.solve(stream(undefined, { ...rans('sst'), keys: { order: 'first' }, initial: ripples }), { name: 'finite' });
  await w.solve(stream(0, { ...rans('sst'), initial: ripples }));
  t.equal(difference(await storedSolution(w.directory), await storedSolution(w.directory, 'finite')), 0);
});

t.test("the averages are those of a node's history", async (t) => {
  const w = await elements(t, cubes);
  const parameters = stream(2, {
    initial: ripples,
    marching: unsteady(2e-4, 8),
    report: { ...probing([0.25, 0.75, 0.25], 'p', 'p_avg', 'p_rms'), frequency: 1 },
    'write output': { format: 'none', 'compute average and rms': true, 'average start time cycle': 3 },
  });
  const { report } = await w.solve(parameters);
  const history = report.slice(-6).map((row) => row.probe_p);
  const meanOf = (values) => values.reduce((a, b) => a + b) / values.length;
  const mean = meanOf(history);
  within(t, report.at(-1).probe_p_avg, mean, 1e-12, 'mean');
  within(t, report.at(-1).probe_p_rms, Math.sqrt(meanOf(history.map((p) => (p - mean) ** 2))), 1e-9, 'rms');
});

t.test("the guide's dictionaries run from Python, and every set of nodes carries a flow alike", async (t) => {
  const w = await elements(t, { cells: [3, 2, 2], jitter: 0, sides: 'ffffff' });
  const sets = [
    "nodal_locations_default['Nodal Locations']",
    "{'line': line_gauss_legendre_lobatto, 'tetrahedron': tet_evenly_spaced, 'tri': tri_evenly_spaced, 'pyramid': pyramid_evenly_spaced}",
    "{'line': line_evenly_spaced, 'tetrahedron': tet_shunn_ham, 'tri': tri_shunn_ham, 'pyramid': pyramid_gauss_lobatto}",
    "{'line': line_gauss_lobatto, 'pyramid': pyramid_gauss_legendre_lobatto}",
  ];
  const code = (set) => `from zcfd.solvers.utils.DGNodalLocations import *
def start(**given):
    x, y, z = given['location']
    return {'temperature': 300 / (1 + 0.1 * x * y + 0.05 * z * z)}
del parameters['equations'], parameters['viscous']
parameters.update({'initial': {'func': start}, 'equation': "dgviscous", 'Nodal Locations': ${set},
    'dgviscous': {'precondition': True, 'Inviscid Flux Scheme': 'HLLC', 'order': 2, 'inviscid flow': False,
        'freeze diffusion during rk stages': False, 'c11 stability parameter': 0.0, 'LDG upwind parameter': 0.5,
        'Shock Sensing': False, 'Shock Sensing k': 1.0, 'Shock Sensing Viscosity Scale': 1.0,
        'Shock Sensing Variable': 'density'}})`;
  const [point, time] = [[0.8, 0.3, 0.7], 2e-5];
  const marching = steady(15, { cfl: 2, unsteady: { 'total time': 2 * time, 'time step': time } });
  const report = probing(point, 'rho');
  const given = stream(undefined, { ...laminar, stream: { viscosity: 1e-5 }, direction: [1, 0, 0], marching, report });
  const densityAt = ([x, y, z]) => density * (1 + 0.1 * x * y + 0.05 * z * z);
  const change = densityAt(point.with(0, point[0] - soundSpeed * time)) - densityAt(point);
  const kinds = new Set();
  for (const set of sets) {
    w.write('case.py', python(given, code(set)));
    const { last, values } = await w.nodesOf('case');
    within(t, last.probe_rho - densityAt(point), change, 0.01, set);
    kinds.add(String(values));
  }
  t.equal(kinds.size, sets.length, 'on other nodes');
});

t.test('frozen diffusion is stable at the CFL number of a ramp function', async (t) => {
  const w = await elements(t, { cells: [3, 3, 2], shape: 'hex', jitter: 0, sides: 'ffwfff' });
  const keys = { 'freeze diffusion during rk stages': true };
  const marching = { cycles: 60, 'ramp func': () => 2.5 };
  const { report } = await w.solve(stream(2, { ...laminar, stream: { viscosity: 50 }, keys, marching }));
  below(t, report.at(-1)['rhoV[0]'], report[0]['rhoV[0]'], 'the residual falls');
});

t.test("a ramp function reads and sets the CFL numbers of multipoly's levels", async (t) => {
  const w = await elements(t, cubes);
  const levels = (flow, transport) => ({ 'cfl for pmg levels': flow, 'cfl transport for pmg levels': transport });
  const caseOf = (keys, cycles = 3, more) =>
    stream(1, { ...rans('sst'), marching: steady(cycles, { multipoly: true, ...keys }), ...more });
  const wanted = await w.nodesOf(caseOf(levels([0.5, 1], [0.25, 0.125])));
  const ramp = `
def ramp(cycle, step, cfl):
    if cycle == 1:
        assert (cfl.cfl_pmg, cfl.transport_cfl_pmg) == ([1, 2], [0.5, 0.25])
        cfl.cfl_pmg = [level / 2 for level in cfl.cfl_pmg]
        cfl.transport_cfl_pmg[0], cfl.transport_cfl_pmg[1] = 0.25, 0.125
    return cfl.max_cfl
parameters['time marching']['ramp func'] = ramp`;
  for (const [cycles, restart] of [
    [2, false],
    [3, true],
  ]) {
    w.write('case.py', python(caseOf(levels([1, 2], [0.5, 0.25]), cycles, { restart }), ramp));
    await w.solve('case');
  }
  t.equal(difference((await storedNodes(w.directory)).values, wanted.values), 0, 'and a restart keeps them');
  const other = await w.nodesOf(caseOf(levels([0.5, 1], [0.25, 1])));
  t.ok(difference(other.values, wanted.values) > 0, 'the turbulence at order 0 has its own');
});

t.test('other polyhedra are refused, with their count and a position', async (t) => {
  const w = await elements(t, cubes);
  // Four squares in a row, of which the last two have a node halfway along their top.
  const outline = [...[0, 1].flatMap((y) => [0, 1, 2, 3, 4].map((x) => [x, y])), [2.5, 1], [3.5, 1]];
  await writeSheet(w.path('box.h5'), outline, [
    [0, 1, 6, 5],
    [1, 2, 7, 6],
    [2, 3, 8, 10, 7],
    [3, 4, 9, 11, 8],
  ]);
  for (const [order, ranks] of [
    [0, 1],
    [2, 3],
  ])
    await t.rejects(
      w.solve(stream(order), { ranks }),
      /2 cells are none of these. The first is cell 2 at \(2.5, 0.5, 0.5\)/,
    );
});
