// The high-order solver's results do not depend on ranks, threads or restarts.
import t from 'tap';
import { firstColumns } from '../../dist/support/columns.js';
import { asHighOrder, repeatsAlong, storedNodes } from '../../validation/problems/polynomials.js';
import { difference, finalCells, largest, steady, storedSolution, unsteady, writeBox } from '../helpers/cases.js';
import { automatic, generated, plateCase } from '../helpers/turbulent.js';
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

const report = {
  page: false,
  forces: { FR_1: { name: 'wall', zone: ['ymin'] } },
  monitor: { MR_1: { name: 'probe', point: [0.45, 0.5, 0.7], variables: ['p'] } },
};
const multipoly = (cycles) => steady(cycles, { cfl: 1, multipoly: true });
const dual = (steps, marching) => ({
  ...marching,
  unsteady: { 'total time': steps * 2 ** -13, 'time step': 2 ** -13 },
});
const global = (steps) => unsteady(steps * 2 ** -18, steps);

/** Gives the last rows of both reports. */
async function compareRanks(t, w, name, parameters, bound) {
  const [one, three] = [await w.nodesOf(parameters, { ranks: 1 }), await w.nodesOf(parameters, { ranks: 3 })];
  below(t, gapBetween(three.values, one.values, widthOf(parameters)), bound, name);
  return [one, three];
}

t.test('explicit runs agree to round-off on one rank and on three', async (t) => {
  const w = await elements(t);
  const cases = {
    'periodic LES with shock sensing': stream(2, {
      ...les('WALE'),
      keys: { ...sensing, 'c11 stability parameter': 1, 'first order cycles': 1 },
      initial: ripples,
      marching: global(3),
      ...repeatsAlong('xz'),
      report,
    }),
    'a hybrid model in dual time with multipoly': stream(1, {
      ...rans('sa-neg', { les: 'IDDES', 'rotation correction': 'rc', qcr: true }),
      keys: { 'inviscid flux scheme': 'Roe low diss', 'first order cycles': 1, precondition: true },
      initial: ripples,
      marching: dual(2, multipoly(2)),
      report,
    }),
  };
  for (const [name, parameters] of Object.entries(cases)) {
    const [one, three] = await compareRanks(t, w, name, parameters, 1e-11);
    for (const column of ['rho', 'rhoE', 'wall_Fy', 'probe_p'])
      below(t, Math.abs(three.last[column] / one.last[column] - 1), 1e-9, column);
  }
});

t.test('so does SST between curved walls, on a periodic sector', async (t) => {
  const angle = Math.PI / 3;
  const bend = ([x, y, z]) => [x, (1 + y) * Math.cos(angle * z), (1 + y) * Math.sin(angle * z)];
  const w = await elements(t, { cells: [2, 2, 4], shape: 'mixed', bend });
  const parameters = stream(2, {
    ...rans('sst'),
    direction: [1, 0, 0],
    marching: multipoly(3),
    keys: { 'curved zones': ['ymin'] },
    initial: { func: ({ location: [, y, z] }) => ({ velocity: [100, -30 * z, 30 * y] }) },
    BC_1: {
      zone: ['zmin', 'zmax'],
      type: 'periodic',
      kind: { rotated: { theta: angle, axis: [1, 0, 0], origin: [0, 0, 0] } },
    },
  });
  await compareRanks(t, w, 'nodes', parameters, 1e-11);
  t.match(w.text('case.log'), /curved zones: [1-9]\d* cells are bent/);
});

t.test('ranks share the nodes evenly, though one has no triangles', async (t) => {
  const w = await elements(t);
  const [columns, rows] = [30, 6];
  const outline = Array.from({ length: (columns + 1) * (rows + 1) }, (_, k) => [
    Math.floor(k / (rows + 1)),
    k % (rows + 1),
  ]);
  const polygons = outline.flatMap(([x, y], k) => {
    const [a, b, c, d] = [k, k + rows + 1, k + rows + 2, k + 1];
    return x === columns || y === rows
      ? []
      : x < 20
        ? [[a, b, c, d]]
        : [
            [a, b, c],
            [a, c, d],
          ];
  });
  await writeSheet(w.path('box.h5'), outline, polygons);
  const initial = { func: ({ location: [x, y] }) => ({ pressure: 1e5 + 1e4 * Math.sin(x + y) }) };
  await compareRanks(t, w, 'nodes', stream(4, { ...laminar, direction: [1, 0.2, 0], keys: sensing, initial }), 1e-11);
  const used = [0, 1, 2].map((rank) =>
    Number(/Memory: (\S+) MB/.exec(w.text(`case_P3_OUTPUT/LOGGING/case.${rank}.log`))[1]),
  );
  below(t, Math.max(...used) / Math.min(...used), 1.15, `memory of ${used} MB`);
});

t.test('implicit runs converge to the same answer', async (t) => {
  const w = await elements(t, { cells: [3, 2, 2] });
  const converging = automatic({ cycles: 100, convergence: { 'residual orders': 9 } });
  const cases = {
    steady: stream(1, { ...rans('sst'), marching: converging }),
    'dual time': stream(1, { ...laminar, initial: ripples, marching: dual(2, converging), ...repeatsAlong('x') }),
  };
  for (const [name, parameters] of Object.entries(cases)) await compareRanks(t, w, name, parameters, 1e-7);
});

t.test('two threads give the bits of one', async (t) => {
  const w = await elements(t, { cells: [5, 4, 4] });
  for (const marching of [multipoly(2), automatic({ cycles: 2 })]) {
    const parameters = stream(1, { ...rans('sst'), keys: sensing, initial: ripples, marching });
    const [one, two] = [await w.nodesOf(parameters), await w.nodesOf(parameters, { threads: 2 })];
    t.equal(difference(one.values, two.values), 0);
  }
});

t.test('a restart changes no bit, and only round-off on other ranks', async (t) => {
  const w = await elements(t);
  const averages = {
    'write output': { format: 'none', 'compute average and rms': true },
    report: { ...report, monitor: { MR_1: { ...report.monitor.MR_1, variables: ['p_avg', 'p_rms'] } } },
  };
  const freezing = { ...sensing, 'freeze diffusion during rk stages': true };
  const cases = {
    'global steps': [1, global, { ...laminar, ...averages, keys: freezing }],
    'dual time': [1, (steps) => dual(steps, multipoly(2)), { ...rans('sst'), ...averages, keys: freezing }],
    'implicit steps': [1, (cycles) => automatic({ cycles }), rans('sa-neg')],
  };
  for (const [name, [order, marchingOf, more]] of Object.entries(cases)) {
    const upTo = (end, restart) => stream(order, { initial: ripples, marching: marchingOf(end), restart, ...more });
    const whole = await w.nodesOf(upTo(4, false), { name: 'whole', ranks: 1 });
    await w.solve(upTo(2, false), { name: 'half', ranks: 1 });
    for (const [ranks, bound] of name === 'dual time'
      ? [
          [1, 0],
          [3, 1e-11],
        ]
      : [[1, 0]]) {
      const { values, last } = await w.nodesOf({ ...upTo(4, true), 'restart casename': 'half' }, { ranks });
      below(t, gapBetween(values, whole.values, widthOf(upTo(4))), bound, `${name} on ${ranks}`);
      for (const column of more.report ? ['probe_p_avg', 'probe_p_rms'] : [])
        below(t, Math.abs(last[column] / whole.last[column] - 1), 100 * bound, column);
    }
  }
});

const from = (name) => ({ restart: true, 'restart casename': name, 'restart ignore history': true, marching: instant });
const otherNodes = {
  'nodal locations': {
    line: 'line_gauss_lobatto',
    tri: 'tri_evenly_spaced',
    tetrahedron: 'tet_evenly_spaced',
    pyramid: 'pyramid_evenly_spaced',
  },
};

t.test('a higher order or other nodes keep the polynomial, and a lower order its means', async (t) => {
  const w = await elements(t);
  const points = [
    [0.1, 0.02, 0.2],
    [0.5, 0.4, 0.9],
    [0.8, 0.9, 0.3],
    [0.4, 0.1, 0.6],
  ];
  const monitor = Object.fromEntries(
    points.map((point, k) => [`MR_${k + 1}`, { name: `m${k}`, point, variables: ['rho'] }]),
  );
  const caseOf = (order, more) => stream(order, { ...rans('sst'), report: { page: false, monitor }, ...more });
  const densities = ({ last }) => points.map((_, k) => last[`m${k}_rho`]);
  const first = await w.nodesOf(caseOf(2, { initial: ripples }), { name: 'first' });
  below(t, difference(densities(await w.nodesOf(caseOf(3, from('first')))), densities(first)), 1e-12, 'order 3');

  await w.solve(caseOf(2, { ...from('first'), ...otherNodes }), { name: 'other' });
  below(
    t,
    gapBetween((await w.nodesOf(caseOf(2, from('other')))).values, first.values, 7),
    1e-11,
    'other nodes and back',
  );

  await w.solve(caseOf(1, from('first')));
  const [lower, means] = [await storedSolution(w.directory), await storedSolution(w.directory, 'first')];
  below(t, gapBetween(firstColumns(lower, 7, 6), firstColumns(means, 7, 6), 6), 1e-13, 'means at order 1');
});

t.test('finite volumes and polynomials start from each other, with turbulence or without', async (t) => {
  const w = await elements(t, { shape: 'hex' });
  const meansAfter = async (name, order, model, more) => {
    t.equal((await w.solve(stream(order, { ...model, ...more }), { name })).state, 'completed');
    return storedSolution(w.directory, name);
  };
  const finite = await meansAfter('finite', undefined, rans('sst'), { initial: ripples });
  const raised = await meansAfter('case', 2, rans('sst'), from('finite'));
  below(t, gapBetween(firstColumns(raised, 7, 6), firstColumns(finite, 7, 6), 6), 1e-13, 'from finite volumes');
  const omegas = (await storedNodes(w.directory)).values.filter((_, at) => at % 7 === 6);
  t.ok(largest(omegas) > 2 * largest(finite.filter((_, at) => at % 7 === 6)), 'with the omega of nodes by the wall');

  const flow = await meansAfter('laminar', 1, laminar, { initial: ripples });
  const turbulent = await meansAfter('case', 1, rans('sa-neg'), from('laminar'));
  below(t, gapBetween(firstColumns(turbulent, 6, 5), flow), 1e-13, 'laminar to RANS');
});

t.test('finite volumes start from a boundary layer in which k has dipped below zero', async (t) => {
  const { solve, directory } = generated(
    t,
    'plate',
    '--length',
    2,
    '--surface-cells',
    10,
    '--normal-cells',
    20,
    '--wall-spacing',
    1e-5,
  );
  const caseOf = (cycles, more) => plateCase({ model: 'sst', 'time marching': automatic({ cycles }), ...more });
  await solve(asHighOrder(1, caseOf(20)), { name: 'high' });
  const [{ values }, means] = [await storedNodes(directory, 'high'), await storedSolution(directory, 'high')];
  const isNegative = (_, cell) => [0, 1, 2, 3].reduce((sum, node) => sum + values[28 * cell + 7 * node + 5], 0) < 0;
  t.ok(Array.from({ length: means.length / 7 }).some(isNegative), 'in the mean of a cell');
  t.equal(
    (await solve(caseOf(1, { restart: true, 'restart casename': 'high', 'restart ignore history': true }))).state,
    'completed',
  );
});

t.test('a restart interpolates from the means on another mesh', async (t) => {
  const w = await elements(t, { sides: 'ffffff' });
  await writeBox(w.path('donor.h5'), { cells: [4, 4, 4] });
  const pressureAt = ([x, y]) => 1e5 + 3000 * x - 2000 * y;
  const initial = { func: ({ location }) => ({ pressure: pressureAt(location) }) };
  await w.solve(stream(1, { initial, marching: instant }), { mesh: 'donor', name: 'donor' });
  const mapping = { 'interpolate restart': true, 'restart meshname': 'donor.h5' };
  await w.solve(stream(1, { ...from('donor'), ...mapping }), { ranks: 2 });
  const cells = await finalCells(w.path('box.h5'), w.directory);
  const inner = cells.filter(({ centre }) => centre.every((place) => Math.abs(place - 0.5) < 0.36));
  t.ok(inner.length > 5);
  below(t, largest(inner.map(({ centre, pressure }) => pressure - pressureAt(centre))), 50, 'of 5,000 Pa');
});
