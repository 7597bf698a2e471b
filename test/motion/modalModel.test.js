// Structures that are given by their modes, alone and coupled to the flow.
import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { makeMesh, oversetOn, solveTogether } from '../../validation/problems/oversetRuns.js';
import { background } from '../../validation/problems/oversetBodies.js';
import { shapedBox, solveOn } from '../../validation/problems/shapedBoxes.js';
import {
  flutteringAerofoil,
  flutterPoint,
  historyOf,
  modalModel,
  multiscale,
  oscillation,
  pistonOmega,
  pistonPeriod,
  sprungCylinder,
  sprungPiston,
} from '../../validation/problems/sprungBodies.js';
import { automatic } from '../../validation/problems/steadyFlows.js';
import { dualTime } from '../../validation/problems/unsteadyFlows.js';
import {
  density,
  dictionary,
  difference,
  largest,
  soundSpeed,
  steady,
  storedSolution,
  unsteady,
} from '../helpers/cases.js';
import { dataPath, needsData, scratch } from '../helpers/environment.js';
import { tooLongToEmulate } from '../helpers/solver.js';
import { within } from '../helpers/turbulent.js';
import { below, logOf, timeSchemes } from './support.js';

const dry = { 'fluid force scaling': 0 };
const dryPeriod = (2 * Math.PI) / soundSpeed;

t.test('without the flow, a mode keeps its frequency, decays as told and answers a force', async (t) => {
  const solve = await sprungPiston(scratch(t), 2);
  const marching = dualTime(dryPeriod / 50, 100, { cycles: 1 });
  const { growth, omega } = oscillation(historyOf((await solve(marching, { ...dry, 'modal damping': [0.03] })).report));
  within(t, Math.hypot(growth, omega), (2 * Math.PI) / 50, 0.005, 'frequency');
  within(t, -growth / Math.hypot(growth, omega), 0.03, 0.005, 'damping');

  const forcing = { frequency: 0.5 / dryPeriod, location: [0, 0.2, 0.2], force: [3, 1, 0] };
  const forced = historyOf((await solve(marching, { ...dry, forcing, 'initial displacement': 0 })).report);
  const amplitude = 3 / Math.sqrt(density) / (0.75 * soundSpeed ** 2);
  const exact = forced.map(
    (_, k) => amplitude * (Math.sin((Math.PI * (k + 1)) / 50) - 0.5 * Math.sin((2 * Math.PI * (k + 1)) / 50)),
  );
  below(t, difference(forced, exact) / amplitude, 0.01, 'forced from rest');
});

t.test('a piston on a spring has the coupled frequency, at second order in time', tooLongToEmulate, async (t) => {
  const solve = await sprungPiston(scratch(t), 16);
  const frequencyOf = async (steps, marching) =>
    (oscillation(historyOf((await solve(marching(pistonPeriod / steps, steps))).report)).omega * steps) / pistonPeriod;
  const dual = (step, count) => dualTime(step, count, { orders: 6 });
  within(t, await frequencyOf(40, dual), pistonOmega, 0.01, 'dual time');
  // As it passes its rest, where an error of phase shows most.
  const found = [];
  for (const steps of [20, 40, 80]) found.push((await solve(dual(pistonPeriod / steps, 1.25 * steps))).last.MM_1_q0);
  const order = Math.log2((found[0] - found[1]) / (found[1] - found[2]));
  t.ok(order > 1.8, `order ${order}`);
  within(t, await frequencyOf(150, timeSchemes['TVD stages']), pistonOmega, 0.01, 'explicit steps');
  const inner = { scheme: { name: 'runge kutta', stage: 5 }, cfl: 2, cycles: 40 };
  within(
    t,
    await frequencyOf(60, (step, count) => dualTime(step, count, inner)),
    pistonOmega,
    0.01,
    'explicit inner cycles',
  );
});

t.test('a light cylinder has the frequency that its added mass gives it', tooLongToEmulate, async (t) => {
  const { ratio } = await sprungCylinder(scratch(t), { around: 40, steps: 32, lightness: 0.1, periods: 1.5 });
  within(t, ratio, 1, 0.03, 'frequency');
});

t.test('an aerofoil flutters within a tenth of Theodorsen’s speed', tooLongToEmulate, async (t) => {
  const size = { around: 40, steps: 16, periods: 4 };
  const [slower, faster] = [
    await flutteringAerofoil(scratch(t), 0.9, size),
    await flutteringAerofoil(scratch(t), 1.1, size),
  ];
  t.ok(slower.growth < 0 && faster.growth > 0, `${slower.growth} and ${faster.growth}, about ${flutterPoint().speed}`);
});

/** A 3D duct with a floor that the stream presses on. */
async function pressedFloor(directory) {
  const solve = await shapedBox(directory, { cells: [5, 3, 4], shape: 'mixed', jitter: 0.2, sides: 'ffwfff' });
  const report = { forces: { FR_1: { name: 'floor', zone: ['ymin'], 'reference pressure': 1e5 } } };
  const stream = { direction: [1, -0.2, 0.1], equations: 'viscous', stream: { viscosity: 0.5 }, report };
  return (structure, marching, more, options) =>
    solve(dictionary({ ...stream, ...structure, 'time marching': marching, ...more }), options);
}

const turned = (axis, [x, y, z]) =>
  [
    [0, -z, y],
    [z, 0, -x],
    [-y, x, 0],
  ][axis];
const unit = (axis) => [0, 1, 2].map((k) => Number(k === axis));
const lattice = (xs, ys, zs) => xs.flatMap((x) => ys.flatMap((y) => zs.map((z) => [x, y, z])));
const spaced = (count) => Array.from({ length: count }, (_, k) => k / (count - 1));

t.test('loads come back with their force and moment, whatever the structure’s shape', async (t) => {
  const directory = scratch(t);
  const solve = await pressedFloor(directory);
  const structures = {
    solid: lattice(spaced(4), [-0.3, -0.1], spaced(3)),
    'plate, off the surface': lattice(spaced(5), [-0.2], spaced(6)),
    'two close-set rows': lattice(spaced(60), [-0.05], [0.1, 0.9]),
    'beam with rotations': lattice(spaced(9), [-0.1], [0.3]),
    'one point with rotations': [[0.2, -0.4, 0.7]],
  };
  for (const [name, points] of Object.entries(structures)) {
    const modes = [0, 1, 2, 3, 4, 5].map((k) => ({
      frequency: 1e9,
      shape: points.map((point) => (k < 3 ? unit(k) : turned(k - 3, point))),
      ...(/rotations/.test(name) && { rotations: points.map(() => unit(k - 3)) }),
    }));
    const { last } = await solve(modalModel(directory, points, modes, { zone: ['ymin'] }), steady(3));
    const loads = ['Fx', 'Fy', 'Fz', 'Mx', 'My', 'Mz'].map(
      (load) => last[`floor_${load}`] * 0.5 * density * (0.5 * soundSpeed) ** 2,
    );
    below(
      t,
      difference(
        loads.map((_, k) => last[`MM_1_f${k}`]),
        loads,
      ) / largest(loads),
      1e-6,
      name,
    );
  }
});

function bendingFloor(directory, block) {
  const points = lattice(spaced(7), [0], spaced(4));
  const bend = (frequency, height) => ({ frequency, shape: points.map((point) => [0, height(...point), 0]) });
  const modes = [bend(150, (x) => Math.sin(Math.PI * x)), bend(220, (x, y, z) => x * (2 * z - 1))];
  return modalModel(directory, points, modes, { zone: ['ymin'], 'fixed zones': ['ymax'], ...block });
}

const methods = [multiscale(2), { 'transform type': 'rbf', alpha: 2, tol: 1e-4 }, { 'transform type': 'IDW' }];

t.test('a steady run relaxes to the static shape, by every method and scheme', async (t) => {
  const directory = scratch(t);
  const solve = await pressedFloor(directory);
  const shapes = [];
  for (const [k, method] of [...methods, methods[0]].entries()) {
    const marching = k < 3 ? automatic() : steady(2000, { convergence: { 'residual orders': 5 } });
    const { state, last } = await solve(bendingFloor(directory, method), marching);
    t.equal(state, 'converged');
    within(t, last.MM_1_q0 * (2 * Math.PI * 150) ** 2, last.MM_1_f0, 1e-4, 'the spring bears the load');
    shapes.push(last.MM_1_q0);
  }
  t.ok(shapes[0] < -0.003, `it has bent, to ${shapes[0]}`);
  for (const shape of shapes.slice(1)) within(t, shape, shapes[0], 0.005, 'the same shape');
});

t.test('results agree on 3 ranks, on the emulated GPU and across a restart', async (t) => {
  const directory = scratch(t);
  const solve = await pressedFloor(directory);
  const structure = bendingFloor(directory, { ...methods[0], 'modal damping': 0.02 });
  const outcome = async (marching, more, options) => {
    const { last } = await solve(structure, marching, more, options);
    return [last.MM_1_q0, last.MM_1_q1, ...(await storedSolution(directory))];
  };
  const schemes = {
    implicit: [(steps) => dualTime(2e-4, steps, { orders: 7, cycles: 30 }), 1e-6],
    explicit: [(steps) => unsteady(2e-5 * steps, steps), 1e-11],
    steady: [(steps) => steady(100 * steps), 1e-11],
  };
  for (const [name, [upTo, tolerance]] of Object.entries(schemes)) {
    const unbroken = await outcome(upTo(6));
    await outcome(upTo(4));
    t.equal(difference(await outcome(upTo(6), { restart: true }), unbroken), 0, `${name}: a restart`);
    below(t, difference(await outcome(upTo(6), {}, { ranks: 3 }), unbroken), tolerance, '3 ranks');
    if (name === 'explicit')
      below(t, difference(await outcome(upTo(6), {}, { device: 'emulated-gpu' }), unbroken), tolerance, 'emulated GPU');
  }
});

t.test('a deformation that inverts cells keeps the step before', async (t) => {
  const directory = scratch(t);
  const solve = await sprungPiston(directory, 4);
  const pushed = { forcing: { location: [0, 0, 0], force: [2e7, 0, 0] }, ...dry, 'initial displacement': 0 };
  const upTo = (steps) => dualTime(1e-4, steps, { cycles: 3, convergence: undefined });
  await t.rejects(solve(upTo(9), pushed), {
    name: 'SystemError',
    message: /MM_1: at 0.0003 s, .* inverts[^]*A checkpoint of cycle 6 was written/,
  });
  const kept = await storedSolution(directory);
  await solve(upTo(2), pushed);
  t.equal(difference(await storedSolution(directory), kept), 0);
});

t.test('a sprung body on an overset mesh moves as it does on one mesh', tooLongToEmulate, async (t) => {
  const directory = scratch(t);
  makeMesh(directory, 'whole', 'cylinder', { 'surface-cells': 40, farfield: 20 });
  makeMesh(directory, 'body', 'cylinder', { 'surface-cells': 40, farfield: 2 });
  await background(directory, { cells: 40, spacing: 0.2, reach: 20 });
  const still = dictionary({ mach: 0, scheme: { limiter: 'none' }, 'time marching': dualTime(0.01, 12) });
  const modes = [{ frequency: 5, shape: [[0, 1, 0]] }];
  const body = {
    ...still,
    ...modalModel(directory, [[0, 0, 0]], modes, {
      zone: ['cylinder'],
      'initial displacement': 0.02,
      ...multiscale(4),
    }),
  };
  const single = (await solveTogether(directory, { whole: body })).meshes.whole;
  const overset = (
    await solveTogether(directory, { background: still, body: { ...body, BC_1: oversetOn('farfield') } })
  ).meshes.body;
  below(t, difference(historyOf(overset.report), historyOf(single.report)) / 0.02, 0.02, 'its path');
});

t.test('Nastran’s cantilever swings at its first frequency', needsData, async (t) => {
  const directory = scratch(t);
  for (const [from, to] of [
    ['beam_modes.dat', 'beam.bdf'],
    ['beam_modes_m2.op2', 'beam.op2'],
    ['cbar_cbeam.blk', 'cbar_cbeam.blk'],
  ])
    copyFileSync(dataPath(`formats/nastran/${from}`), join(directory, to));
  const solve = await shapedBox(directory, { cells: [10, 2, 2], origin: [0, 0.05, -0.5], sides: 'ffwfff' });
  const MM_1 = {
    'file format': 'nastran',
    'nastran casename': 'beam',
    'mode list': [2, 0],
    scale: [0.1, 0.1, 0.1],
    'mass scale': 1,
    zone: ['ymin'],
    'initial displacement': [0, 1e-3],
    ...dry,
  };
  const { report } = await solve(
    dictionary({ 'modal model': { MM_1 }, 'time marching': dualTime(2e-5, 30, { cycles: 1 }) }),
  );
  t.same(
    Object.keys(report[0]).filter((name) => /^MM/.test(name)),
    ['MM_1_q2', 'MM_1_f2', 'MM_1_q0', 'MM_1_f0'],
  );
  within(t, oscillation(historyOf(report)).omega / (2 * Math.PI * 2e-5), 456.6603, 0.005, 'frequency');
});

t.test('slips are named', async (t) => {
  const directory = scratch(t);
  const solve = await pressedFloor(directory);
  const refusals = [
    [{ 'mode list': [0, 2] }, /MM_1 > mode list: there is no mode 2, since the file has 2/],
    [{ forcing: { location: [500, 0, 500], force: [0, 1, 0] } }, /forcing > location: it is \S+ m from the structure/],
    [{ 'mode list': [1, 1] }, /mode 1 is listed twice/],
    [{ 'modal damping': [0, 0, 0] }, /modal damping: it has 3 values for 2 modes/],
    [{ file: 'none.json' }, /MM_1 > file: .*none.json.* does not exist/],
    [{ 'file format': 'nastran' }, /nastran casename/],
    [{ zone: ['ymim'] }, /MM_1 > zone: .*ymim/],
    [
      { 'mode mapping max distance': 1e-3, scale: [1, 1, 1], zone: ['ymax'], 'fixed zones': [] },
      /no node of the surface is that near/,
    ],
  ];
  for (const [block, message] of refusals)
    await t.rejects(solve(bendingFloor(directory, block), steady(1)), { name: 'InputError', message });
  await t.rejects(
    solve(bendingFloor(directory), steady(1), { FZ_1: { type: 'translating', zone: [0], vector: [1, 0, 0] } }),
    /MM_1: .* cannot have the frame FZ_1/,
  );

  const warnings = [
    [
      bendingFloor,
      { scale: 1000 },
      /Warning: .*scale: it moves only the points[^]*Warning: MM_1: the structure is 1414.21 m across/,
    ],
    [bendingFloor, { 'mode mapping max distance': 0.1 }, /Warning: MM_1: \d+ nodes are beyond/],
    [bendingFloor, { 'update frequency': 9 }, /Warning: MM_1: it is still \d+ % from its static shape/],
    [
      (folder, block) =>
        modalModel(
          folder,
          [
            [0, 0, 0],
            [1, 0, 0],
          ],
          [
            {
              frequency: 1e4,
              shape: [
                [0, 1, 0],
                [0, 0, 0],
              ],
            },
          ],
          block,
        ),
      { zone: ['ymin'] },
      /cannot twist/,
    ],
  ];
  for (const [structure, block, message] of warnings) {
    await solve(structure(directory, block), steady(1));
    t.match(logOf(directory), message);
  }
});

t.test(
  'a light structure stays sound beside a stiff mode, and says when it has too few answers in a step',
  tooLongToEmulate,
  async (t) => {
    const size = { around: 24, steps: 16, lightness: 0.1, periods: 1 };
    const plain = (await sprungCylinder(scratch(t), size)).history;
    const stiff = {
      mode: { frequency: 3000, shape: [[3, 0, 0]] },
      block: { forcing: { location: [0, 0, 0], force: [1e4, 0, 0] } },
    };
    below(
      t,
      difference((await sprungCylinder(scratch(t), { ...size, ...stiff })).history, plain),
      5e-5,
      'a stiff mode',
    );
    const seldom = { marching: { cycles: 10, convergence: undefined }, block: { 'update frequency': 5 } };
    const directory = scratch(t);
    below(
      t,
      largest((await sprungCylinder(directory, { ...size, ...seldom })).history),
      1e-3,
      'two answers give it no energy',
    );
    t.match(logOf(directory), /Warning: MM_1: in \d+ of 16 time steps it had not come to agree/);
  },
);

t.test('a restart adds the initial displacement to a static shape, and may reorder the modes', async (t) => {
  const directory = scratch(t);
  const solve = await pressedFloor(directory);
  const { last } = await solve(bendingFloor(directory, methods[0]), automatic(), {}, { name: 'static' });
  const inTime = (steps, block, from) =>
    solve(bendingFloor(directory, { ...methods[0], 'initial displacement': 0.01, ...block }), dualTime(1e-6, steps), {
      restart: true,
      'restart casename': from,
    });
  const unbroken = (await inTime(4, {}, 'static')).last;
  within(t, unbroken.MM_1_q0, last.MM_1_q0 + 0.01, 0.01, 'the disturbance');
  t.notMatch(logOf(directory), /Warning: the checkpoint/);
  await inTime(2, {}, 'static');
  within(t, (await inTime(4, { 'mode list': [1, 0] }, 'case')).last.MM_1_f0, unbroken.MM_1_f0, 1e-9, 'another order');
});

t.test('two pistons between slip walls move only themselves', async (t) => {
  const directory = scratch(t);
  const solve = await shapedBox(directory, { cells: [6, 2, 2], sides: 'wwwwww' });
  const { MM_1 } = modalModel(directory, [[0.5, 0.5, 0.5]], [{ frequency: 50, shape: [[1, 0, 0]] }], {
    zone: ['xmin'],
    ...multiscale(3),
  })['modal model'];
  const path = async (first, second) => {
    const blocks = {
      MM_1: { ...MM_1, ...first },
      MM_2: { ...MM_1, zone: ['xmax'], 'initial displacement': 0.01, ...second },
    };
    return historyOf(
      (await solve(dictionary({ mach: 0, 'modal model': blocks, 'time marching': dualTime(5e-4, 8) }))).report,
    );
  };
  const free = await path();
  t.notMatch(logOf(directory), /Warning/);
  t.same(free, await path({ 'fixed zones': ['xmax'] }, { 'fixed zones': ['xmin'] }));
  await path({ 'fixed zones': ['ymin'] });
  t.match(logOf(directory), /Warning: MM_1: mode 0 moves nodes that a symmetry plane or a fixed zone holds/);
});

t.test('a blade keeps the shape of its rotating frame as its mesh turns', tooLongToEmulate, async (t) => {
  const directory = scratch(t);
  makeMesh(directory, 'blade', 'aerofoil', { 'surface-cells': 32, farfield: 5 });
  const omega = 10;
  const turning = (marching, more) =>
    solveOn(
      join(directory, 'blade.h5'),
      directory,
      dictionary({
        mach: 0,
        scheme: { limiter: 'none' },
        FZ_1: { type: 'rotating', axis: [0, 0, 1], origin: [0, -10, 0], omega },
        ...modalModel(directory, [[0, 0, 0]], [{ frequency: 20, shape: [[0, 0.3, 0]] }], {
          zone: ['aerofoil'],
          ...multiscale(3),
        }),
        'time marching': { ...marching, 'moving mesh': true },
        ...more,
      }),
    );
  const { state, last } = await turning(automatic());
  t.equal(state, 'converged');
  t.ok(Math.abs(last.MM_1_q0) > 1e-3, `it has moved, to ${last.MM_1_q0}`);
  const history = historyOf((await turning(dualTime(0.02 / omega, 30), { restart: true })).report);
  below(t, largest(history.map((q) => q / last.MM_1_q0 - 1)), 0.03, 'over 34 degrees');
});
