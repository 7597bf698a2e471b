// Actuator discs in the solver: their loads, and how they go with meshes, ranks, devices and restarts.
import { join } from 'node:path';
import t from 'tap';
import { add, cross, dot, norm, scale, subtract } from '../../dist/support/vector.js';
import { againstTheory, loneDisc, propeller } from '../../validation/problems/discs.js';
import { automatic } from '../../validation/problems/steadyFlows.js';
import { density, difference, steady, storedSolution, unsteady } from '../helpers/cases.js';
import { scratch } from '../helpers/environment.js';
import { writePoints } from '../helpers/surfaces.js';
import { bladed, curved, field, near } from './support.js';

t.test('a lone disc has the momentum deficit, the speed and the swirl of theory', async (t) => {
  const { last, deficit, swirl, atDisc } = await loneDisc(scratch(t), { across: 6, direction: 'anticlockwise' });
  near(t, last.T_thrust, 0.75 * 0.5 * density * 8 ** 2 * Math.PI * (40 ** 2 - 2 ** 2), 0.01, 'thrust');
  near(t, deficit, last.T_thrust, 0.01, 'deficit');
  near(t, atDisc, 0.75, 0.04, 'speed at the disc');
  near(t, swirl, last.T_torque, 0.05, 'swirl, which turns against the rotor');
});

t.test('a propeller has the loads of blade-element-momentum theory', async (t) => {
  const { last, theory } = await againstTheory(scratch(t), propeller, 25, { across: 6 });
  near(t, last.T_thrust, theory.thrust, 0.1, 'thrust');
  near(t, last.T_power, theory.power, 0.1, 'power');
});

t.test('thrust and torque reach the fluid whole, on any mesh and partition', async (t) => {
  const [centre, normal, step] = [[3, -4, 2], scale([-1, 0.2, 0.1], 1 / Math.hypot(1, 0.2, 0.1)), 1e-7];
  const meshes = [{}, { cells: [5, 3, 3] }, { shape: 'tet', cells: [7, 5, 5], jitter: 0.25 }];
  const discs = [
    [{ ...curved, name: 'T' }, 1, 1],
    [{ ...bladed, 'rotation direction': 'anticlockwise' }, 1, -1],
    [{ ...propeller, 'inner radius': 8, 'outer radius': 40, omega: 1 }, -1, -1],
  ];
  for (const [k, [disc, pushes, turns]] of discs.entries()) {
    const { solve } = await field(t, meshes[k]);
    // In one short step of a uniform stream, momentum changes by the sources alone.
    const more = { euler: { order: 'first' }, 'time marching': unsteady(step, 1, 1) };
    const { cells, last } = await solve([{ ...disc, centre, normal }], 0, more, { ranks: 1 + k });
    let [force, moment] = [
      [0, 0, 0],
      [0, 0, 0],
    ];
    for (const cell of cells) {
      const own = scale(subtract(scale(cell.velocity, cell.density), [8 * density, 0, 0]), cell.volume / step);
      [force, moment] = [add(force, own), add(moment, cross(subtract(cell.centre, centre), own))];
    }
    near(t, dot(force, normal), pushes * last.T_thrust, 1e-5, 'thrust');
    near(t, dot(moment, normal), turns * last.T_torque, 1e-5, 'torque');
    t.ok(norm(subtract(force, scale(normal, dot(force, normal)))) < 0.05 * last.T_thrust, 'little force across');
  }
});

t.test('curves are read at the reference speed, which a point, a plane or the disc gives', async (t) => {
  const { solve } = await field(t);
  const speedAt = (z) => 8 + 0.02 * z + 1e-3 * z ** 2;
  const initial = { name: 'IC_1', func: ({ location }) => ({ velocity: [speedAt(location[2]), 0, 0] }) };
  const upwind = { ...curved, 'reference point': [-90, 3, 5] };
  const discs = [upwind, { ...upwind, name: 'P', 'reference plane': true }, { ...curved, name: 'D' }];
  const more = { initial, euler: { order: 'first' }, 'time marching': unsteady(1e-9, 1) };
  const { last } = await solve([...discs, { ...curved, name: 'O', status: 'off' }], 0, more);
  near(t, last.C_uref, speedAt(5), 0.005, 'at a point');
  near(t, last.P_uref, speedAt(5) + (1e-3 * 40 ** 2) / 4, 0.005, 'over a plane');
  near(t, last.D_uref, 8 + (1e-3 * 40 ** 2) / 4, 0.005, 'over the disc');
  const [share, area] = [(last.C_uref - 4) / 8, Math.PI * 40 ** 2];
  near(t, last.C_power, 1e5 + share * 1.9e6, 1e-7, 'power');
  near(t, last.C_thrust, (0.9 - 0.4 * share) * 0.5 * density * last.C_uref ** 2 * area, 1e-6, 'thrust');
  near(t, last.C_omega, (7 * last.C_uref) / 40, 1e-7, 'omega');
  near(t, last.C_torque * last.C_omega, last.C_power, 1e-7, 'torque');
  t.same([last.O_power, last.O_thrust, last.O_omega], [0, 0, 0]);
});

const pair = [
  { ...curved, centre: [-60, 0, 0], 'reference point': [-120, 0, 0], 'update frequency': 4 },
  { ...bladed, centre: [60, 0, 0], 'auto yaw': true, yaw: 4, tilt: 5 },
];

t.test('ranks, devices, restarts and map coordinates change nothing', async (t) => {
  const { solve, directory } = await field(t, { cells: [14, 8, 8] });
  const more = { 'time marching': steady(10, { cfl: 1, multigrid: 2 }) };
  const whole = await solve(pair, 0, more, { name: 'whole', ranks: 1, device: 'cpu' });
  await solve(pair, 0, { 'time marching': { ...more['time marching'], cycles: 6 } }, { device: 'emulated-gpu' });
  await solve(pair, 0, { ...more, restart: true }, { device: 'cpu' });
  t.equal(difference(await storedSolution(directory), await storedSolution(directory, 'whole')), 0, 'restarted');
  t.equal(new Set(whole.report.map(({ C_power }) => C_power)).size, 3, 'held for four cycles at a time');

  const shift = [5e5, 6e6, 0];
  const moved = pair.map((disc) => ({
    ...disc,
    centre: add(disc.centre, shift),
    ...(disc['reference point'] && { 'reference point': add(disc['reference point'], shift) }),
  }));
  const plain = await solve(pair, 10, {}, { ranks: 1 });
  const others = [
    await solve(pair, 10, {}, { ranks: 3 }),
    await (await field(t, { cells: [14, 8, 8], centre: shift })).solve(moved, 10),
  ];
  for (const { last } of others)
    for (const column of ['C_power', 'T_power']) near(t, last[column], plain.last[column], 1e-7, column);
});

t.test("a steady run updates its discs, and warns of their lag, after an unsteady run's checkpoint too", async (t) => {
  const { solve, log } = await field(t, { cells: [8, 6, 6] });
  const discs = [
    { ...curved, 'update frequency': 4 },
    { ...curved, name: 'L', 'update frequency': 1000 },
  ];
  await solve(discs, 0, { 'time marching': steady(1, { unsteady: { 'total time': 2, 'time step': 1 } }) });
  const { report } = await solve(discs, 12, { restart: true });
  t.equal(new Set(report.map(({ C_uref }) => C_uref)).size, 3, 'held for four cycles at a time');
  t.match(log(), /FZ_2: .*has not settled/);
});

t.test('every way of marching reaches the same loads, and none stops while they lag', async (t) => {
  const { solve } = await field(t, { cells: [8, 6, 6] });
  const discs = [{ ...curved, 'update frequency': 100 }];
  const implicit = await solve(discs, 0, { 'time marching': automatic() });
  const convergence = { report: ['C_power'], tolerance: 1e-4, window: 10 };
  const explicit = await solve(discs, 0, { 'time marching': steady(3000, { convergence }) });
  const dual = await solve([curved], 0, {
    'time marching': automatic({ cycles: 4, convergence: undefined, unsteady: { 'total time': 400, 'time step': 50 } }),
  });
  t.same([implicit.state, explicit.state], ['converged', 'converged']);
  for (const { last } of [explicit, dual]) near(t, last.C_power, implicit.last.C_power, 2e-3, 'power');
});

t.test('a disc in a moving frame meets the air as one in a stream does', async (t) => {
  const { solve } = await field(t);
  const more = { euler: { order: 'first' }, 'time marching': unsteady(1e-4, 2) };
  const still = await solve([bladed], 0, more);
  const carried = await solve([bladed], 0, {
    ...more,
    speed: 0,
    FZ_2: { type: 'translating', zone: [0], vector: [-8, 0, 0] },
  });
  near(t, carried.last.T_thrust, still.last.T_thrust, 1e-6, 'thrust');
});

t.test("a user's controller sets the rotor, and its own numbers outlast a restart", async (t) => {
  const { solve } = await field(t);
  const controller = ({ calls = 0, omega, zone, uref }) => ({
    omega: omega + 0.01 * zone,
    'blade pitch': calls,
    yaw: Number(uref > 7),
    calls: calls + 1,
  });
  await solve([{ ...bladed, controller }], 3);
  const { last } = await solve([{ ...bladed, controller }], 5, { restart: true });
  t.match(last, { T_omega: 1.05, T_blade_pitch: 4, T_yaw: 1 });
  const edited = await solve([{ ...bladed, controller: () => ({ Omega: 2 }), yaw: 20 }], 6, { restart: true });
  t.match(edited.last, { T_omega: 2, T_blade_pitch: 4, T_yaw: 20 }, 'but an edited key holds');
  await t.rejects(solve([{ ...bladed, controller: () => ({ yaw: 90 }) }]), /'T' was turned to a yaw of 90°/);
  await t.rejects(solve([{ ...bladed, controller: () => ({ omega: NaN }) }]), /FZ_1 > controller.*Cycle=1/s);
});

t.test('auto yaw follows the wind to ten degrees, and warns beyond', async (t) => {
  const { solve, log } = await field(t);
  const facing = (degrees) => [-Math.cos((degrees * Math.PI) / 180), -Math.sin((degrees * Math.PI) / 180), 0];
  const discs = [6, -25].map((degrees, k) => ({ ...curved, name: 'AB'[k], normal: facing(degrees), 'auto yaw': true }));
  const { report } = await solve(discs, 1);
  near(t, report[0].A_yaw, -6, 1e-6, 'yaw');
  t.equal(report[0].B_yaw, 0);
  t.match(log(), /FZ_2: .*'B' would need to yaw 2\d\.\d°/);
});

t.test('a tube with open ends may be the zone', async (t) => {
  const { solve, directory } = await field(t);
  const tube = (name, from, to) => {
    const ring = (x) => Array.from({ length: 32 }, (_, k) => [x, 40 * Math.cos(k / 5.093), 40 * Math.sin(k / 5.093)]);
    const sides = ring(0).map((_, k) => [k, (k + 1) % 32, 32 + ((k + 1) % 32), 32 + k]);
    return writePoints(join(directory, name), [...ring(from), ...ring(to)], {}, sides);
  };
  const [plain, within] = [await solve([curved]), await solve([{ ...curved, def: tube('a.vtp', -100, 100) }])];
  t.equal(within.last.C_power, plain.last.C_power);
  t.not((await solve([{ ...curved, def: tube('b.vtp', -1, 100) }])).last.C_power, plain.last.C_power);
  await t.rejects(solve([{ ...curved, def: tube('c.vtp', 50, 100) }]), /FZ_1 > def: 100 % of the disc 'C'/);
});

t.test('a disc that the mesh cannot hold is named', async (t) => {
  const { solve, log } = await field(t, { cells: [7, 6, 6] });
  const faults = [
    [{ centre: [0, 0, 500] }, /FZ_1 > centre: the disc 'C' at \(0, 0, 500\) is outside the mesh/],
    [{ centre: [0, 0, -55] }, /FZ_1: 4\d % of the disc 'C' .* is outside/],
    [{ 'outer radius': 5 }, /the disc 'C' has only 0.5 cells across it/],
    [{ 'reference point': [-900, 0, 0] }, /reference point: .* is outside the mesh/],
  ];
  for (const [change, message] of faults) await t.rejects(solve([{ ...curved, ...change }]), message);
  await solve(
    [
      { ...curved, normal: [1, 0, 0], verbose: true },
      { ...bladed, 'cut in speed': 9 },
    ],
    2,
  );
  t.match(log(), /FZ_1: the disc 'C' has only 4.0 cells across it/);
  t.match(log(), /'C' has the wind from behind/);
  t.match(log(), /C, cycle 2: reference speed/);
  t.match(log(), /'T' is stowed, since .* is below 'cut in speed'/);
});
