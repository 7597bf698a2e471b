// What must keep up with a mesh that moves or is blanked: restarts, averages, moments, boundaries and extracts.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { timed } from '../../validation/problems/movingBodies.js';
import { background } from '../../validation/problems/oversetBodies.js';
import { makeMesh, oversetOn, solveTogether } from '../../validation/problems/oversetRuns.js';
import { massFlows, shapedBox } from '../../validation/problems/shapedBoxes.js';
import { dualTime } from '../../validation/problems/unsteadyFlows.js';
import { air, density, dictionary, largest, soundSpeed, steady, unsteady } from '../helpers/cases.js';
import { command, scratch } from '../helpers/environment.js';
import { readColumns } from '../helpers/tables.js';
import { within } from '../helpers/turbulent.js';
import { below, logOf, moving, showing, volumeOf } from './support.js';

const step = 0.02 / soundSpeed;
const oneCell = { cells: [1, 1, 1], size: [0.2, 0.2, 1], origin: [0.9, -0.1, 0], sides: 'ffffss' };
const turning = (omega, more) => ({ FZ_1: { type: 'rotating', axis: [0, 0, 1], omega, ...more } });

t.test('a restart may change the rate of turning, but not the axis', async (t) => {
  const directory = scratch(t);
  const solve = await shapedBox(directory, oneCell);
  const angleAfter = async (steps, more) => {
    await solve(dictionary({ 'time marching': moving(dualTime(step, steps)), ...showing('p'), ...more }));
    const [x, y] = volumeOf(directory, 'case')[0].centre;
    return Math.atan2(y, x);
  };
  const rate = 0.1 / step;
  within(t, await angleAfter(4, turning(rate)), 0.4, 1e-9, 'at first');
  within(t, await angleAfter(5, { restart: true, ...turning(-rate) }), 0.3, 1e-9, 'reversed');
  t.match(logOf(directory), /The mesh starts turned by 22.9183°/);
  within(t, await angleAfter(6, { restart: true, ...turning(0) }), 0.3, 1e-9, 'stopped');
  await t.rejects(
    angleAfter(7, { restart: true, ...turning(rate, { origin: [1, 0, 0] }) }),
    /FZ_1: .* this is another axis/,
  );
  await angleAfter(7, { restart: true });
  t.match(logOf(directory), /Warning: the checkpoint's mesh had moved, and this one is back at its start/);
});

const pushing = (speed, more) => ({
  TR_1: timed((x, y, z, { time }) => [x, y + (speed * time) / step, z], {
    zone: ['ymin'],
    'fixed zones': ['ymax'],
    alpha: 3,
    ...more,
  }),
});

t.test('a restart on another shape is warned of', async (t) => {
  const directory = scratch(t);
  const solve = await shapedBox(directory, { cells: [2, 3, 1], sides: 'sswwss' });
  const warns = async (steps, more) => {
    await solve(dictionary({ mach: 0, 'time marching': dualTime(step, steps), ...more }));
    return /shape at \S+ s is not the checkpoint's/.test(logOf(directory).split('zcfd-ts').at(-1));
  };
  await warns(2, pushing(0.01));
  t.notOk(await warns(3, { ...pushing(0.01), restart: true }), 'the same function');
  t.ok(await warns(4, { ...pushing(0.02), restart: true }), 'another function');
  t.ok(await warns(2, { ...pushing(0.02), restart: true, 'restart ignore history': true }), 'another time');
});

t.test(
  'a boundary that keeps its first values says so when it is dragged, and an even one may be carried',
  async (t) => {
    const directory = scratch(t);
    const solve = await shapedBox(directory, { cells: [3, 3, 2], sides: 'iowwww' });
    const duct = (inlet, kind, more) =>
      dictionary({
        mach: 0.1,
        IC_2: { reference: 'IC_1', ...inlet },
        IC_3: { reference: 'IC_1', 'static pressure ratio': 1 },
        BC_1: { zone: ['xmin'], type: 'inflow', kind, condition: 'IC_2' },
        BC_2: { zone: ['xmax'], type: 'outflow', kind: 'pressure', condition: 'IC_3' },
        'time marching': moving(dualTime(step, 3)),
        ...more,
      });
    await solve(duct({ 'mass flow rate': 40, 'total temperature ratio': 1 }, 'massflow', pushing(0.01)));
    t.equal(logOf(directory).match(/Warning: BC_1: by \S+ s its boundary has moved/g).length, 1);
    const totals = { 'total pressure ratio': 1.007, 'total temperature ratio': 1.002, vector: [1, 0, 0] };
    t.equal((await solve(duct(totals, 'default', turning(10, { axis: [1, 0, 0] })))).state, 'completed');

    const flat = await shapedBox(directory, { ...oneCell, sides: 'ffffww' });
    const FZ_1 = { type: 'translating', 'translation function': ({ time }) => ({ velocity: [0, 0, time] }) };
    await t.rejects(flat(dictionary({ FZ_1, 'time marching': moving(dualTime(step, 2)) })), /crosses a symmetry plane/);
  },
);

t.test('moments are about a point that goes with a rigid surface, and with no other', async (t) => {
  const solve = await shapedBox(scratch(t), { cells: [4, 3, 1], sides: 'ffwwss' });
  // The gas stays as it is, so a flat floor's pressure acts at its middle.
  const leverOf = async (zone, func) => {
    const report = { forces: { FR_1: { name: 'wall', zone, 'reference pressure': 0 } } };
    const TR_1 = timed(func, { zone: ['ymin'], 'fixed zones': ['ymax'], alpha: 2 });
    const { last } = await solve(dictionary({ 'time marching': dualTime(step, 2), report, TR_1 }));
    return { lever: last.wall_Mz / last.wall_Fy, last };
  };
  const slide = (x, y, z, { time }) => [x + (0.05 * time) / step, y, z];
  within(t, (await leverOf(['ymin'], slide)).lever, 0.5, 1e-9, 'a slide');
  const stretch = (x, y, z, { time }) => [x + ((0.05 * time) / step) * (1 + x), y, z];
  within(t, (await leverOf(['ymin'], stretch)).lever, 0.65, 1e-9, 'a stretch');
  const unit = air.pressure / (0.5 * density * (0.5 * soundSpeed) ** 2);
  within(t, (await leverOf(['ymin', 'ymax'], slide)).last.wall_Mz, -0.1 * unit, 1e-9, 'two walls, of which one slides');
});

t.test('averages turn with the mesh', async (t) => {
  const directory = scratch(t);
  const solve = await shapedBox(directory, oneCell);
  const output = { 'write output': { ...showing('V')['write output'], 'compute average and rms': true } };
  await solve(dictionary({ ...turning(Math.PI / (4 * step)), 'time marching': moving(dualTime(step, 2)), ...output }));
  // The mesh saw the stream turned back by 45 and by 90 degrees, and has now turned by 90.
  const [{ V_avg, V_rms }, speed] = [volumeOf(directory, 'case')[0], 0.5 * soundSpeed];
  const exact = [(1 + Math.SQRT1_2) / 2, Math.SQRT1_2 / 2, Math.SQRT1_2 / 2, (1 - Math.SQRT1_2) / 2];
  below(
    t,
    largest([V_avg[0], V_avg[1], V_rms[0], V_rms[1]].map((value, k) => value / speed - exact[k])),
    1e-6,
    'mean and rms',
  );
});

t.test('a boundary that two meshes share is counted once', async (t) => {
  const directory = scratch(t);
  await shapedBox(directory, { name: 'duct', cells: [20, 20, 1], sides: 'ffwwss' });
  await shapedBox(directory, {
    name: 'corner',
    cells: [15, 15, 1],
    size: [0.5, 0.5, 1],
    origin: [0.5, 0, 0],
    sides: 'ffwfss',
  });
  const report = { ...massFlows('xmax'), forces: { FR_1: { name: 'floor', zone: ['ymin'], 'reference pressure': 0 } } };
  const solve = (more) => {
    const stream = dictionary({ 'time marching': steady(2), report });
    return solveTogether(directory, {
      duct: { ...stream, ...more },
      corner: { ...stream, BC_1: oversetOn('xmin', 'ymax') },
    });
  };
  const { duct, corner } = (await solve()).meshes;
  const speed = 0.5 * soundSpeed;
  within(t, duct.last.xmax_massflow + corner.last.xmax_massflow, density * speed, 1e-9, 'mass flow');
  within(t, duct.last.floor_Fy + corner.last.floor_Fy, -air.pressure / (0.5 * density * speed ** 2), 1e-9, 'force');
  const exit = {
    IC_2: { reference: 'IC_1', 'mass flow rate': 100 },
    BC_1: { zone: ['xmax'], type: 'outflow', kind: 'massflow', condition: 'IC_2' },
  };
  await t.rejects(solve(exit), /duct.mjs: BC_1: another mesh or its body covers 10 faces/);
});

t.test('a cell takes no samples inside a body, and an extract has no row there', async (t) => {
  const directory = scratch(t);
  makeMesh(directory, 'body', 'cylinder', { 'surface-cells': 24, farfield: 1.8, 'normal-cells': 9 });
  await background(directory, { cells: 30, spacing: 0.25, reach: 8 });
  // The body drifts with the gas, so nothing is disturbed; but the background starts with nonsense inside it.
  const stream = { 'time marching': moving(unsteady(0.8 / (0.5 * soundSpeed), 40)), report: { frequency: 100 } };
  const files = {
    background: dictionary({
      ...stream,
      'write output': { ...showing('p')['write output'], 'compute average and rms': true },
    }),
    body: dictionary({
      ...stream,
      BC_1: oversetOn('farfield'),
      FZ_1: { type: 'translating', vector: [1, 0, 0], mach: 0.5 },
    }),
  };
  const nonsense = '{ func: ({ location: [x, y] }) => (Math.hypot(x, y) < 0.3 ? { pressure: 2e5 } : {}) }';
  writeFileSync(
    join(directory, 'background.mjs'),
    `export const parameters = { ...${JSON.stringify(files.background)}, initial: ${nonsense} };`,
  );
  writeFileSync(join(directory, 'body.json'), JSON.stringify(files.body));
  writeFileSync(
    join(directory, 'both.json'),
    JSON.stringify({ mesh_case_pair: Object.keys(files).map((name) => [name, name]) }),
  );
  const succeeds = (program, line) =>
    t.match(command(program, line.split(' '), { cwd: directory }), { status: 0, stderr: /^$/ });
  succeeds('run_zcfd', '-d cpu -o 1 -f both.json');
  const cells = volumeOf(directory, 'background', 1).filter(({ overset }) => overset !== 0);
  t.ok(
    cells.some(({ centre: [x, y] }) => Math.hypot(x, y) < 0.3),
    'some of those cells have come out',
  );
  below(t, largest(cells.map((cell) => cell.p_avg / air.pressure - 1)), 1e-6, 'their averages');

  succeeds('zcfd_extract', 'plane -c background --variables p');
  const { p, overset } = readColumns(join(directory, 'background_plane.csv'));
  t.same([p.length, overset.includes(0)], [cells.length, false]);
  below(t, largest(p.map((value) => value / air.pressure - 1)), 1e-6, 'and the extract');
});
