import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { bumpedChannel, duct, porousBlock, swirlingExit } from '../../validation/problems/ducts.js';
import { shapedBox } from '../../validation/problems/shapedBoxes.js';
import { automatic } from '../../validation/problems/steadyFlows.js';
import { air, density, largest, soundSpeed, steady } from '../helpers/cases.js';
import { scratch } from '../helpers/environment.js';
import { writePoints } from '../helpers/surfaces.js';
import { within } from '../helpers/turbulent.js';

const logOf = (directory) => readFileSync(join(directory, 'case.log'), 'utf8');
const straight = (directory, cells = [8, 2, 1]) => shapedBox(directory, { cells, sides: 'iossss' });
const machOf = ({ velocity, temperature }) => Math.hypot(...velocity) / Math.sqrt(1.4 * air.gasConstant * temperature);
const totalPressureOf = (cell) => cell.pressure * (1 + 0.2 * machOf(cell) ** 2) ** 3.5;

t.test('mass-flow boundaries deliver their rate, and the columns balance', async (t) => {
  const solve = await bumpedChannel(scratch(t), [18, 6, 1]);
  const stream = density * 0.3 * soundSpeed;
  const explicit = steady(3000, { multigrid: 3, convergence: { 'residual orders': 7 } });
  for (const [rate, keys, marching = automatic()] of [
    [100, { inlet: { 'mass flow rate': 100, 'total temperature ratio': 1.1 } }],
    [0.8 * stream, { inlet: { 'mass flow ratio': 0.8, 'total temperature ratio': 1 } }, explicit],
    [15, { outlet: { 'mass flow rate': 15 }, scheme: { precondition: true } }],
    [1.1 * stream, { outlet: { 'mass flow ratio': 1.1 } }, explicit],
  ]) {
    const { last, state } = await solve(duct({ ...keys, 'time marching': marching }));
    t.equal(state, 'converged');
    within(t, last.xmax_massflow, rate, 1e-3, 'the rate');
    within(t, -last.xmin_massflow, last.xmax_massflow, 1e-6, 'the balance');
  }
});

t.test('an outflow that asks for more than the duct can pass chokes, and says so', async (t) => {
  const directory = scratch(t);
  const { last } = await (
    await straight(directory)
  )(duct({ outlet: { 'mass flow rate': 900 }, 'time marching': steady(600) }));
  const total = 1.018;
  within(t, last.xmax_massflow, (density * soundSpeed * total ** 3) / 1.2 ** 3, 0.01, 'the sonic rate');
  t.match(logOf(directory), /Warning: BC_2: \S+ kg\/s crosses this outflow, and not the 900 asked for/);
});

t.test("an inflow's direction, totals and Mach number reach the flow", async (t) => {
  const directory = scratch(t);
  const solve = await shapedBox(directory, { cells: [8, 2, 1], sides: 'ioffss' });
  const BC_3 = { zone: ['ymin', 'ymax'], type: 'periodic', kind: { linear: { vector: [0, 1, 0] } } };
  const total = { 'total pressure ratio': 1.05, 'total temperature ratio': 1.2 };
  const fast = { ...total, 'total pressure ratio': 9, mach: 2 };
  for (const [inlet, tangent, mach] of [
    [{ ...total, vector: [1, 2, 0] }, 2],
    [{ 'total temperature ratio': 1.2, 'mass flow rate': 40, vector: () => ({ v1: 2, v2: -1, v3: 0 }) }, -0.5],
    [{ ...fast, vector: [4, 1, 0] }, 0.25, 2],
    [{ 'total temperature ratio': 1.2, 'mass flow rate': 800, mach: 2 }, 0, 2],
  ]) {
    const { cells, last } = await solve(duct({ mach: mach ?? 0.3, inlet, BC_3 }));
    const [cell] = cells;
    t.ok(Math.abs(cell.velocity[1] / cell.velocity[0] - tangent) < 1e-6, `direction ${tangent}`);
    within(t, cell.temperature * (1 + 0.2 * machOf(cell) ** 2), 1.2 * air.temperature, 1e-6, 'total temperature');
    if (inlet['mass flow rate']) within(t, -last.xmin_massflow, inlet['mass flow rate'], 1e-6, 'rate');
    else within(t, totalPressureOf(cell), inlet['total pressure ratio'] * air.pressure, 1e-6, 'total pressure');
    if (mach) within(t, machOf(cell), mach, 1e-6, 'Mach number');
  }
  await t.rejects(
    solve(duct({ inlet: { ...total, vector: [-1, 1, 0] }, BC_3 })),
    /IC_2 > vector: the direction .* does not enter the mesh at \(0, /,
  );
});

t.test('ratios may be functions or files', async (t) => {
  const directory = scratch(t);
  const solve = await straight(directory);
  writePoints(
    join(directory, 'ends.vtp'),
    [
      [0, 0, 0],
      [0, 1, 0],
    ],
    { TotalPressureRatio: [1.05, 1.1], StaticPressureRatio: [0.99, 0.99] },
  );
  const inlet = { 'total pressure ratio': 'ends.vtp', 'total temperature ratio': (x, y) => 1 + y };
  const { cells } = await solve(duct({ inlet, outlet: { 'static pressure ratio': 'ends.vtp' } }));
  for (const cell of [cells[0], cells.at(-1)]) {
    within(t, totalPressureOf(cell), (cell.centre[1] < 0.5 ? 1.05 : 1.1) * air.pressure, 1e-5, 'total pressure');
    within(
      t,
      cell.temperature * (1 + 0.2 * machOf(cell) ** 2),
      (1 + cell.centre[1]) * air.temperature,
      1e-5,
      'total temperature',
    );
    within(t, cell.pressure, 0.99 * air.pressure, 1e-5, 'pressure');
  }
});

t.test('reversed flow is survived and reported at both ends', async (t) => {
  const directory = scratch(t);
  const solve = await straight(directory);
  for (const marching of [automatic(), steady(300)]) {
    const { last } = await solve(duct({ outlet: { 'static pressure ratio': 1.1 }, 'time marching': marching }));
    t.ok(last.xmin_massflow > 0 && last.xmax_massflow < 0);
    t.match(
      logOf(directory),
      /Warning: BC_1: reversed flow through this inflow.* 100.0 % of its area[^]*Warning: BC_2: reversed flow through this outflow/,
    );
  }
  await solve(duct({}));
  t.notMatch(logOf(directory), /reversed/);
});

t.test('a swirling outlet is in radial equilibrium', async (t) => {
  const { imbalance, state } = await swirlingExit(scratch(t), { rings: 8 });
  t.ok(state === 'converged' && imbalance < 0.03, `${imbalance}`);
});

t.test('a porous block has the pressure drop of its formula, and no wiggle at its edges', async (t) => {
  const directory = scratch(t);
  for (const [c2, more] of [
    [10, { 'time marching': steady(2000, { convergence: { 'residual orders': 5 } }) }],
    [300, { scheme: { precondition: true } }],
  ]) {
    const { share, cells } = await porousBlock(directory, { c2, along: 12, more });
    within(t, share, 1, 0.01, `c2 = ${c2}`);
    t.ok(
      largest(cells.map((cell) => (cell.density * cell.velocity[0]) / (density * 10) - 1)) < 0.01,
      'the mass flux is even',
    );
  }
});

t.test("an inflow's turbulence intensity is of the speed at which it enters", async (t) => {
  const solve = await straight(scratch(t));
  const total = { 'total temperature ratio': 1 };
  for (const inlet of [{ 'mass flow rate': 100 }, { 'total pressure ratio': 1.05 }]) {
    const { last } = await solve(
      duct({
        mach: 0.01,
        equations: 'rans',
        scheme: { turbulence: { model: 'sst' } },
        stream: { viscosity: 2e-5 },
        inlet: { ...total, ...inlet, 'turbulence intensity': 2, 'eddy viscosity ratio': 1e5 },
        report: { monitor: { MR_1: { name: 'at', point: [0.05, 0.2, 0.5], variables: ['ti'] } } },
      }),
    );
    within(t, last.at_ti, 0.02, 0.04, Object.keys(inlet)[0]);
  }
});

t.test("an inflow's totals are absolute in a frame that moves along it", async (t) => {
  const solve = await straight(scratch(t));
  const FZ_1 = { type: 'translating', zone: [0], vector: [-30, 0, 0] };
  for (const keys of [{ 'total pressure ratio': 1.05 }, { 'mass flow rate': 150 }]) {
    const { cells, last } = await solve(duct({ inlet: { ...keys, 'total temperature ratio': 1.1 }, FZ_1 }));
    const [cell] = cells;
    within(t, cell.temperature * (1 + 0.2 * machOf(cell) ** 2), 1.1 * air.temperature, 1e-6, 'total temperature');
    if (keys['mass flow rate']) within(t, -last.xmin_massflow, 150, 1e-6, 'rate');
    else within(t, totalPressureOf(cell), 1.05 * air.pressure, 1e-6, 'total pressure');
  }
});

t.test('a mass flow keeps the shape of a profile, and a total pressure says that it does not', async (t) => {
  const directory = scratch(t);
  const solve = await straight(directory);
  const points = [0, 1].map((y) => [0, y, 0]);
  const field = writePoints(join(directory, 'mast.vtp'), points, { Velocity: [20, 40].map((u) => [u, 0, 0]) });
  const sheared = (inlet) =>
    duct({ stream: { profile: { field } }, inlet: { ...inlet, 'total temperature ratio': 1 } });
  const { cells } = await solve(sheared({ 'mass flow ratio': 1.5 }));
  t.ok(largest(cells.map(({ centre, velocity }) => velocity[0] / (centre[1] < 0.5 ? 30 : 60) - 1)) < 0.01);
  await solve(sheared({ 'total pressure ratio': 1.01 }));
  t.match(logOf(directory), /Warning: IC_2: 'total pressure ratio' sets the speed/);
});
