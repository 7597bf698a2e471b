import { join } from 'node:path';
import t from 'tap';
import { repeatsAlongX, shapedBox } from '../../validation/problems/shapedBoxes.js';
import { dictionary, difference, largest, soundSpeed, steady, unsteady } from '../helpers/cases.js';
import { scratch } from '../helpers/environment.js';
import { writePoints, writeSlab } from '../helpers/surfaces.js';
import { within } from '../helpers/turbulent.js';
import { flow, viscous, workspace } from '../run/support.js';

const rotating = { type: 'rotating', omega: 40, axis: [1, 2, 2], origin: [0.2, 0, 1] };

t.test('a stream along the axis is steady in a frame, whatever the shape of its zone', async (t) => {
  const directory = scratch(t);
  const solve = await shapedBox(directory, { cells: [5, 4, 4], sides: 'ffffff', shape: 'mixed', jitter: 0.2 });
  for (const cells of [{ zone: [0] }, { def: writeSlab(join(directory, 'part.vtp'), 0.2, 0.6) }]) {
    const result = await solve(
      dictionary({
        mach: 0.3,
        direction: rotating.axis,
        FZ_1: { ...rotating, ...cells },
        'time marching': steady(10, { multigrid: 2 }),
      }),
    );
    const stream = rotating.axis.map((part) => 0.1 * soundSpeed * part);
    t.ok(largest(result.cells.map(({ velocity }) => difference(velocity, stream))) < 1e-9);
  }
});

t.test('a body in a translating frame has the flow of one in a stream', async (t) => {
  const solve = await shapedBox(scratch(t), { cells: [5, 5, 4], sides: 'ffwfff', jitter: 0.2 });
  const stream = [60, -15, 5];
  const rans = {
    equations: 'rans',
    scheme: { order: 'first', turbulence: { model: 'sa' } },
    'time marching': steady(15),
  };
  const settings = (V, more) =>
    dictionary({
      ...rans,
      stream: { V, viscosity: 0.01, 'eddy viscosity ratio': 5 },
      BC_1: { ref: 3, type: 'wall', kind: 'wallfunction' },
      ...more,
    });
  const still = await solve(settings(stream));
  const moving = await solve(
    settings([0, 0, 0], { FZ_1: { type: 'translating', zone: [0], vector: stream.map((part) => -part) } }),
  );
  t.ok(
    largest(
      moving.cells.map(({ velocity }, k) =>
        difference(
          velocity.map((part, axis) => part + stream[axis]),
          still.cells[k].velocity,
        ),
      ),
    ) < 0.05,
  );
  t.ok(largest(still.cells.map(({ velocity }) => difference(velocity, stream))) > 5, 'which is not just the stream');
});

t.test("forces in a frame also come along still axes, turned by the frame's angle", async (t) => {
  const w = await workspace(t);
  const report = { forces: { FR_1: { name: 'blade', zone: ['ymin'], transform: (x, y, z) => [z, y, x] } } };
  const FZ_1 = { type: 'rotating', zone: [0], omega: 50, axis: [0, 0, 1] };
  const row = (
    await w.solve(flow(0, { direction: [0, 0, 1], FZ_1, report, 'time marching': unsteady(1e-3, 5) }))
  ).report.at(-1);
  within(t, row.blade_Fifx, -row.blade_Fy * Math.sin(0.05), 1e-9, 'x');
  within(t, row.blade_Fify, row.blade_Fy * Math.cos(0.05), 1e-9, 'y');
  t.equal(row.blade_Ftz, row.blade_Fx);
  const [after] = (await w.solve(flow(6, { direction: [0, 0, 1], FZ_1, report, restart: true }))).report;
  within(t, after.blade_Fify, after.blade_Fy, 1e-12, 'a steady run has no angle, whatever time its checkpoint had');
});

t.test('a canopy slows a uniform wind, and changes k and omega, at the rates of its model', async (t) => {
  const directory = scratch(t);
  const solve = await shapedBox(directory, { cells: [2, 1, 1], sides: 'ffssss' });
  const [speed, time, drag] = [20, 1e-5, 0.25 * 2];
  const after = async (FZ_1) => {
    const variables = ['V', 'turbulencekineticenergy', 'turbulenceeddyfrequency'];
    const { last } = await solve(
      dictionary({
        mach: speed / soundSpeed,
        equations: 'rans',
        scheme: { turbulence: { model: 'sst' } },
        stream: { viscosity: 1e-3, 'turbulence intensity': 30, 'eddy viscosity ratio': 1e4 },
        BC_1: repeatsAlongX(1),
        FZ_1,
        report: { monitor: { MR_1: { name: 'at', point: [0.2, 0.5, 0.5], variables } } },
        'time marching': unsteady(time, 1),
      }),
    );
    return [last.at_V_x, last.at_turbulencekineticenergy, last.at_turbulenceeddyfrequency];
  };
  const [open, wooded] = [
    await after(),
    await after({ type: 'canopy', zone: [0], func: (cells) => cells.map(() => [2]), Ceps_4: 1.5 }),
  ];
  const [, k, omega] = open;
  const rates = [
    -drag * speed ** 2,
    drag * speed * (0.17 * speed ** 2 - 3.37 * k),
    drag * speed * omega * ((0.5 * 0.17 * speed ** 2) / k + 0.1 * 3.37),
  ];
  rates.forEach((rate, column) => within(t, (wooded[column] - open[column]) / time, rate, 0.01, `variable ${column}`));
});

t.test('zones that choose no cells, or clash, are refused', async (t) => {
  const w = await workspace(t);
  writeSlab(w.path('far.vtp'), 5, 6);
  writePoints(
    w.path('open.vtp'),
    [
      [0, 0, 0],
      [1, 0, 0],
      [0, 1, 0],
    ],
    { Depth: [1, 1, 1] },
    [[0, 1, 2]],
  );
  const porous = { type: 'porous', c2: 1 };
  for (const [keys, message] of [
    [{ FZ_1: { ...porous, zone: [3] } }, /FZ_1 > zone: the mesh has no cell zone 3\n.*cell zones are 0/],
    [{ FZ_1: { ...porous, def: 'far.vtp' } }, /FZ_1: no cell of the mesh/],
    [{ FZ_1: { ...porous, def: 'open.vtp' } }, /FZ_1 > def: 'open.vtp' is not closed: it has 3 open edges/],
    [{ FZ_1: { ...porous, def: 'none.vtp' } }, /'none.vtp' does not exist/],
    [{ FZ_1: porous }, /needs 'def' or 'zone'/],
    [{ FZ_1: { type: 'porous', zone: [0], alpha: 1 } }, /a permeability needs the viscosity/],
    [{ FZ_1: { type: 'canopy', field: 'open.vtp', func: 1 } }, /no point array 'Height'\n.*point arrays are 'Depth'/],
    [{ FZ_1: { type: 'canopy', zone: [0], func: () => [] } }, /FZ_1 > func: .*an item for each of the \d+ cells/],
    [{ FZ_1: { ...rotating, zone: [0] }, FZ_2: { ...rotating, zone: [0] } }, /FZ_2: it shares cells with FZ_1/],
    [{ FZ_1: { ...rotating, zone: [0] }, BC_1: repeatsAlongX(1) }, /does not repeat across the periodic boundaries/],
  ])
    await t.rejects(w.solve(flow(1, keys)), message);
  await w.solve(flow(1, { ...viscous, FZ_1: { ...rotating, def: writeSlab(w.path('part.vtp'), 0, 0.5) } }));
  t.match(
    w.text('case.log'),
    /Warning: FZ_1: the stream of IC_1 crosses the axis[^]*border crosses itself[^]*FZ_1: rotating, 24 cells/,
  );
});

t.test('a frame may slide along a symmetry plane, and not cross it', async (t) => {
  const solve = await shapedBox(scratch(t), { cells: [2, 2, 2], sides: 'ffsfff' });
  const about = (axis) =>
    solve(dictionary({ mach: 0, FZ_1: { ...rotating, zone: [0], axis }, 'time marching': steady(1) }));
  await t.resolves(about([0, 1, 0]));
  await t.rejects(about([1, 0, 0]), /FZ_1: its motion crosses the symmetry boundary of zone \d/);
});
