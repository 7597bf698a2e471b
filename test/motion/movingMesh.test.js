// Meshes that are carried and deformed in time, against what stays exact and against the same flows on still meshes.
import { join } from 'node:path';
import t from 'tap';
import { flyingAerofoil, plunge, plungingAerofoil, theodorsen, timed } from '../../validation/problems/movingBodies.js';
import { makeMesh } from '../../validation/problems/oversetRuns.js';
import { shapedBox, solveOn } from '../../validation/problems/shapedBoxes.js';
import { automatic } from '../../validation/problems/steadyFlows.js';
import { dualTime, observedOrder } from '../../validation/problems/unsteadyFlows.js';
import {
  air,
  density,
  dictionary,
  difference,
  largest,
  soundSpeed,
  storedSolution,
  unsteady,
} from '../helpers/cases.js';
import { scratch } from '../helpers/environment.js';
import { tooLongToEmulate } from '../helpers/solver.js';
import { within } from '../helpers/turbulent.js';
import { below, driftOf, logOf, moving, showing, timeSchemes, volumeOf } from './support.js';

const sides = ['xmin', 'xmax', 'ymin', 'ymax', 'zmin', 'zmax'];
const step = 0.01 / soundSpeed;

/** The same for one point and time, and unrelated for any other. */
const noise = (...seeds) =>
  (43758.5453 * Math.sin(seeds.reduce((sum, seed, k) => sum * 1.7 + (12.9 + k) * seed, 0))) % 1;
const shaken = (x, y, z, { time }) => [x, y, z].map((along, k) => along + 0.006 * noise(x, y, z, time / step, k));
const tumbling = {
  FZ_1: { type: 'rotating', axis: [1, 2, 3], origin: [0.2, 0.1, -0.3], omega: 0.4 * soundSpeed },
  FZ_2: {
    type: 'translating',
    'translation function': ({ time }) => ({ velocity: [50, 30 * Math.sin(time / step), -20] }),
  },
};
const mixedBox = { cells: [5, 4, 4], shape: 'mixed', jitter: 0.15 };

t.test('uniform flow stays uniform on a mesh that is shaken at random, turned and shifted', async (t) => {
  const directory = scratch(t);
  const solve = await shapedBox(directory, { ...mixedBox, sides: 'ffffff' });
  for (const [name, marching] of Object.entries(timeSchemes)) {
    const motion = { TR_1: timed(shaken, { zone: sides, alpha: 0.6 }), ...tumbling, ...showing('cell_velocity') };
    const { cells } = await solve(
      dictionary({ direction: [0.6, 0, 0.8], 'time marching': moving(marching(step, 5)), ...motion }),
    );
    below(t, driftOf(cells, [0.3 * soundSpeed, 0, 0.4 * soundSpeed]), 1e-11, name);
  }
  t.ok(
    largest(volumeOf(directory, 'case').flatMap((cell) => cell.cell_velocity)) > 0.3 * soundSpeed,
    'and it did move',
  );
});

const stroke = 40 / soundSpeed;
/** From rest, by `depth` of the length, in the time `duration`. */
const piston = (depth, duration) => ({
  TR_1: timed((x, y, z, { time }) => [x + 0.5 * depth * (1 - Math.cos((Math.PI * time) / duration)), y, z], {
    zone: ['xmin'],
    'fixed zones': ['xmax'],
    alpha: 3,
  }),
});

t.test('a slow piston keeps the mass, and compresses the gas isentropically', tooLongToEmulate, async (t) => {
  const directory = scratch(t);
  const solve = await shapedBox(directory, { cells: [6, 1, 1], sides: 'wwssss' });
  for (const marching of [dualTime(stroke / 40, 40, { orders: 9 }), unsteady(stroke, 700)]) {
    const more = { ...piston(0.25, stroke), ...showing('p'), report: { frequency: 1000 } };
    const { cells } = await solve(dictionary({ mach: 0, 'time marching': marching, ...more }));
    const centres = volumeOf(directory, 'case')
      .map(({ centre }) => centre[0])
      .sort((a, b) => a - b);
    const row = cells.sort((a, b) => a.centre[0] - b.centre[0]);
    // Each cell's centre is midway between its two faces.
    let [edge, mass] = [0.25, 0];
    for (const [k, x] of centres.entries()) [mass, edge] = [mass + 2 * (x - edge) * row[k].density, 2 * x - edge];
    within(t, edge, 1, 1e-12, 'the far end');
    within(t, mass, density, 1e-8, 'mass');
    for (const { pressure } of [row[0], row.at(-1)])
      within(t, pressure, air.pressure / 0.75 ** air.gamma, 0.003, 'pressure');
  }
});

t.test('the order in time holds on a mesh that deforms', tooLongToEmulate, async (t) => {
  const solve = await shapedBox(scratch(t), { cells: [8, 1, 1], size: [1, 10, 10], sides: 'wwssss' });
  const duration = 0.8 / soundSpeed;
  const densities = async (marching) => {
    const parameters = { mach: 0, scheme: { limiter: 'none' }, 'time marching': marching, ...piston(0.05, duration) };
    return (await solve(dictionary(parameters))).cells.map((cell) => cell.density);
  };
  const studies = [(steps) => dualTime(duration / steps, steps, { orders: 8 }), (steps) => unsteady(duration, steps)];
  for (const marching of studies) {
    const { order } = await observedOrder(densities, marching, 24);
    t.ok(order > 1.8, `order ${order}`);
  }
});

t.test('an aerofoil flown through still air has the forces of a fixed one in a stream', tooLongToEmulate, async (t) => {
  const { fixed, moving: flown } = await flyingAerofoil(scratch(t), 48, 4);
  for (const column of ['body_Fx', 'body_Fy', 'body_Mz']) within(t, flown[column], fixed[column], 0.005, column);
});

t.test('a plunging aerofoil has Theodorsen’s lift', tooLongToEmulate, async (t) => {
  const exact = theodorsen(plunge);
  // Theodorsen's table has F = 0.5979 and G = -0.1507 at k = 0.5.
  const [inPhase, ahead] = theodorsen({ reducedFrequency: 0.5, amplitude: 0.5 / Math.PI });
  below(t, Math.hypot(-ahead - 0.5979, inPhase - 0.25 + 0.1507), 1e-4, 'the reference itself');
  for (const how of ['rigid', 'deforming']) {
    const { lift } = await plungingAerofoil(scratch(t), how, { around: 48, steps: 16, periods: 2 });
    within(t, Math.hypot(...lift), Math.hypot(...exact), 0.08, `${how}: amplitude`);
    below(t, Math.abs(Math.atan2(lift[1], lift[0]) - Math.atan2(exact[1], exact[0])), (5 * Math.PI) / 180, 'phase');
  }
});

t.test(
  'a cylinder turned with its mesh has the torque that it has in a rotating frame',
  tooLongToEmulate,
  async (t) => {
    const directory = scratch(t);
    makeMesh(directory, 'ring', 'cylinder', { farfield: 1, 'surface-cells': 24, 'normal-cells': 8 });
    const omega = 60;
    const solve = (marching) =>
      solveOn(
        join(directory, 'ring.h5'),
        directory,
        dictionary({
          mach: 0.1,
          equations: 'viscous',
          stream: { viscosity: 5 },
          scheme: { 'inviscid flux scheme': 'Roe', limiter: 'none' },
          IC_2: dictionary({ mach: 0 }).IC_1,
          initial: 'IC_2',
          BC_1: {
            zone: ['farfield'],
            type: 'wall',
            kind: 'noslip',
            temperature: air.temperature,
            V: { linear: { vector: [0, 0, 0] } },
          },
          FZ_1: { type: 'rotating', zone: [0], axis: [0, 0, 1], omega },
          report: { forces: { FR_1: { name: 'shaft', zone: ['cylinder'] } } },
          'time marching': marching,
        }),
      );
    const frame = await solve(automatic());
    const turned = await solve(moving(dualTime(0.05 / omega, 12, { start: 60, orders: 5 })));
    within(t, turned.last.shaft_Mz, frame.last.shaft_Mz, 0.005, 'torque');
    t.equal(turned.last.shaft_Mifz, turned.last.shaft_Mz);
  },
);

const overWall = (marching, more) =>
  dictionary({
    direction: [1, -0.1, 0],
    equations: 'rans',
    scheme: { turbulence: { model: 'sst' } },
    stream: { viscosity: 0.1, 'eddy viscosity ratio': 5, 'turbulence intensity': 1 },
    TR_1: timed((x, y, z, { time }) => [x, y + 0.01 * Math.sin(time / (4 * step)) * (1 + x), z], {
      zone: ['ymin'],
      alpha: 2,
    }),
    ...tumbling,
    report: { forces: { FR_1: { name: 'wall', zone: ['ymin'] } } },
    'time marching': moving(marching),
    ...more,
  });

t.test('a restart in mid-motion matches an unbroken run, and so do other ranks and devices', async (t) => {
  const directory = scratch(t);
  const solve = await shapedBox(directory, { ...mixedBox, sides: 'ffwfff' });
  const outcome = async (...run) => [(await solve(...run)).last.wall_My, ...(await storedSolution(directory))];
  for (const name of ['implicit dual time', 'explicit dual time, with multigrid', 'TVD stages']) {
    const upTo = (steps, more) => overWall(timeSchemes[name](step / 4, steps), more);
    const unbroken = await outcome(upTo(6));
    await solve(upTo(2));
    await solve(upTo(4, { restart: true }));
    t.equal(difference(await outcome(upTo(6, { restart: true })), unbroken), 0, name);
    if (name !== 'TVD stages') continue;
    const scale = largest(unbroken);
    below(t, difference(await outcome(upTo(6), { ranks: 3 }), unbroken) / scale, 1e-12, '3 ranks');
    below(t, difference(await outcome(upTo(6), { device: 'emulated-gpu' }), unbroken) / scale, 1e-12, 'emulated GPU');
  }
});

t.test('wall distance, output and monitors follow the mesh', async (t) => {
  const directory = scratch(t);
  const solve = await shapedBox(directory, { cells: [4, 8, 1], sides: 'ffwfss' });
  const { last } = await solve(
    dictionary({
      TR_1: timed((x, y, z, { time }) => [x, y + (0.05 * time) / step, z], {
        zone: ['ymin'],
        'fixed zones': ['ymax'],
        alpha: 2,
      }),
      FZ_1: { type: 'translating', vector: [1 / step, 0, 0] },
      'time marching': moving(dualTime(step / 100, 4)),
      report: { monitor: { MR_1: { name: 'probe', point: [0.6, 0.05, 0.5], variables: ['walldistance', 'p'] } } },
      ...showing('walldistance', 'p'),
    }),
  );
  const cells = volumeOf(directory, 'case');
  const [shift, lift] = [0.04, 0.002];
  below(t, largest(cells.map(({ centre, walldistance }) => centre[1] - lift - walldistance)), 1e-6, 'wall distance');
  const watched = cells.find(({ centre: [x, y] }) => Math.abs(x - shift - 0.625) < 1e-6 && y < 0.1);
  within(t, last.probe_p, watched.p, 1e-6, 'the monitor');
  within(t, last.probe_walldistance, watched.walldistance, 1e-6, 'its distance');
});

t.test('what cannot move is refused by name, and a late inversion keeps the flow', async (t) => {
  const directory = scratch(t);
  const solve = await shapedBox(directory, { cells: [6, 6, 1], sides: 'wwffss' });
  const marching = dualTime(step, 30, { cycles: 2 });
  const slide = { type: 'translating', vector: [1, 0, 0] };
  const push = (depth) => ({ ...piston(0, 1).TR_1, func: (x, y, z, { time }) => [x + depth(time / step), y, z] });
  const profile = { profile: { ABL: { 'roughness length': 0.01, 'friction velocity': 1, up: [0, 1, 0], z0: -1 } } };
  const refusals = [
    [
      { TR_1: push((steps) => 0.05 * steps) },
      /TR_1: at \S+ s, with the surface \S+ m from its place, the deformation inverts \d+ cells, one of them at \(.*\n.*'alpha'/,
    ],
    [
      { FZ_1: slide, FZ_2: { type: 'porous', zone: [0], c2: 1 } },
      /FZ_2: a porous zone cannot be on a mesh that FZ_1 moves/,
    ],
    [{ FZ_1: slide, FZ_2: slide }, /FZ_2: with 'moving mesh' the whole mesh moves as one/],
    [{ FZ_1: slide, stream: profile }, /a condition that varies with position cannot be on a mesh that FZ_1 moves/],
    [
      { FZ_1: { ...slide, zone: [0] }, TR_1: push(() => 0), 'time marching': marching },
      /TR_1: .* cannot have the frame FZ_1/,
    ],
    [
      { FZ_1: { ...tumbling.FZ_2, zone: [0] }, 'time marching': marching },
      /translation function: .* needs an unsteady run whose mesh moves/,
    ],
    [
      { FZ_1: { type: 'translating', 'translation function': ({ time }) => ({ velocity: [0, 0, time] }) } },
      /crosses a symmetry plane/,
    ],
  ];
  for (const [more, message] of refusals)
    await t.rejects(solve(dictionary({ 'time marching': moving(marching), ...more })), { name: 'InputError', message });

  // Its farthest reach is sound, since that is outwards.
  const late = push((steps) => (Math.round(steps) === 3 ? 1.5 : steps > 3 ? -2 : 0));
  await t.rejects(
    solve(dictionary({ 'time marching': marching, TR_1: { ...late, alpha: 10 } })),
    /inverts[^]*A checkpoint of cycle \d was written/,
  );
  await solve(dictionary({ 'time marching': dualTime(step, 4), TR_1: push(() => 0), restart: true }));
  t.match(logOf(directory), /Restart: .*written at cycle/);
});
