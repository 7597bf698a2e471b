// Overset meshes: what they interpolate and blank, and the flows that they give beside single meshes.
import t from 'tap';
import {
  aerofoilLifts,
  background,
  cylinderCase,
  cylinderDrags,
  slowStream,
  twoCylinders,
} from '../../validation/problems/oversetBodies.js';
import { boxRim, makeMesh, oversetOn, solveTogether } from '../../validation/problems/oversetRuns.js';
import { shapedBox } from '../../validation/problems/shapedBoxes.js';
import { automatic } from '../../validation/problems/steadyFlows.js';
import { dualTime } from '../../validation/problems/unsteadyFlows.js';
import { overlapError, slidingError } from '../../validation/problems/vortex.js';
import {
  air,
  dictionary,
  difference,
  largest,
  soundSpeed,
  steady,
  storedSolution,
  unsteady,
} from '../helpers/cases.js';
import { scratch } from '../helpers/environment.js';
import { tooLongToEmulate } from '../helpers/solver.js';
import { within } from '../helpers/turbulent.js';
import { below, driftOf, logOf, moving, showing, timeSchemes, volumeOf } from './support.js';

const role = { active: 1, fringe: -1, covered: -2, hole: 0 };
const step = 0.005 / soundSpeed;

/** A block of tetrahedra in the middle of a cube of hexahedra. */
async function cubes(directory) {
  await shapedBox(directory, { name: 'outer', cells: [14, 14, 14], sides: 'ffffff' });
  await shapedBox(directory, {
    name: 'inner',
    cells: [5, 5, 5],
    size: [0.56, 0.56, 0.56],
    origin: [0.21, 0.22, 0.23],
    shape: 'tet',
    jitter: 0.2,
    sides: 'ffffff',
  });
  return { BC_1: oversetOn(...boxRim, 'zmin', 'zmax') };
}

async function squares(directory, patch) {
  await shapedBox(directory, { name: 'outer', cells: [24, 24, 1], sides: 'ffffss' });
  await shapedBox(directory, {
    name: 'inner',
    cells: [14, 14, 1],
    size: [0.6, 0.6, 0.3],
    origin: [0.19, 0.21, 2],
    shape: 'prism',
    jitter: 0.2,
    sides: 'ffffss',
    ...patch,
  });
  return { BC_1: oversetOn(...boxRim) };
}

t.test('uniform flow stays uniform through a mesh that turns', async (t) => {
  const directory = scratch(t);
  const check = async (name, marching, inner, axis) => {
    const stream = { direction: [0.6, 0.8, 0], 'time marching': moving(marching) };
    const FZ_1 = { type: 'rotating', axis, origin: [0.5, 0.5, 0.5], omega: 2 * soundSpeed };
    const { meshes } = await solveTogether(directory, {
      outer: dictionary(stream),
      inner: dictionary({ ...stream, ...inner, FZ_1 }),
    });
    below(
      t,
      driftOf([...meshes.outer.cells, ...meshes.inner.cells], [0.3 * soundSpeed, 0.4 * soundSpeed, 0]),
      1e-11,
      name,
    );
  };
  const flat = await squares(directory);
  for (const [name, marching] of Object.entries(timeSchemes)) await check(name, marching(step, 12), flat, [0, 0, 1]);
  await check('in 3D', timeSchemes['implicit dual time'](10 * step, 3), await cubes(directory), [1, 2, 3]);
  t.notMatch(logOf(directory, 'outer') + logOf(directory, 'inner'), /Warning: overset/);
});

t.test('interpolation is exact for a linear field, unless a lower order is asked for', async (t) => {
  const directory = scratch(t);
  const inner = await cubes(directory);
  const pressureAt = ([x, y, z]) => air.pressure * (1 + 0.01 * x - 0.02 * y + 0.03 * z);
  const errorWith = async (mapping) => {
    const instant = { 'time marching': unsteady(1e-18, 1) };
    const { meshes } = await solveTogether(directory, {
      outer: dictionary({ ...instant, mapping, ...showing('overset') }),
      inner: dictionary({
        ...instant,
        ...inner,
        initial: { func: ({ location }) => ({ pressure: pressureAt(location) }) },
      }),
    });
    // The background starts uniform, so only what it was given has another pressure.
    const given = meshes.outer.cells.filter(({ pressure }) => Math.abs(pressure / air.pressure - 1) > 1e-9);
    return {
      count: given.length,
      error: largest(given.map(({ centre, pressure }) => pressure / pressureAt(centre) - 1)),
    };
  };
  const linear = await errorWith(undefined);
  t.equal(linear.count, volumeOf(directory, 'outer').filter(({ overset }) => overset < 0).length);
  t.ok(linear.count > 20, `${linear.count} receivers`);
  below(t, linear.error, 1e-12, 'by default');
  for (const order of [0, 1]) {
    const { error } = await errorWith({ 'idw from cells order': order });
    t.ok(error > 1e-5 && error < 0.004, `order ${order} is within a cell's change: ${error}`);
  }
  t.ok((await errorWith({ 'number of additional overset active layers': 1 })).count < linear.count, 'an extra layer');
});

t.test('a vortex crosses an overlap and a sliding interface at second order', tooLongToEmulate, async (t) => {
  const directory = scratch(t);
  for (const [errorOn, n] of [
    [overlapError, 40],
    [slidingError, 28],
  ]) {
    const order = Math.log2((await errorOn(directory, n)) / (await errorOn(directory, 2 * n)));
    t.ok(order >= 1.7, `${errorOn.name}: ${order}`);
  }
});

t.test('a cylinder over a background with no wall has the single mesh’s drag', tooLongToEmulate, async (t) => {
  const { single, overset } = await cylinderDrags(scratch(t), 64);
  within(t, overset, single, 0.015, 'drag');
});

t.test('a turbulent aerofoil over a background converges, with the single mesh’s lift', tooLongToEmulate, async (t) => {
  const { single, overset, run } = await aerofoilLifts(scratch(t), 64, 'sa');
  t.equal(run.state, 'converged');
  within(t, overset, single, 0.01, 'lift');
});

t.test('two bodies whose meshes overlap each other’s walls', async (t) => {
  const directory = scratch(t);
  const blanking = [];
  for (const ranks of [1, 2, 5]) {
    const marching = ranks === 1 ? automatic() : automatic({ cycles: 1 });
    const { meshes, state } = await twoCylinders(
      directory,
      32,
      { 'time marching': marching, ...showing('overset', 'walldistance') },
      { ranks },
    );
    const cells = Object.keys(meshes).map((name) => volumeOf(directory, name, ranks));
    blanking.push(
      cells.map((own) => own.map(({ centre, overset }) => `${centre.map((x) => x.toFixed(4))} ${overset}`).sort()),
    );
    if (ranks > 1) continue;
    t.equal(state, 'converged');
    within(t, meshes.upper.last.body_Fx, meshes.lower.last.body_Fx, 0.03, 'equal drags');
    t.ok(meshes.upper.last.body_Fy > 0.5 && meshes.lower.last.body_Fy < -0.5, 'they repel');
    const gap = ({ centre: [x, y] }) => Math.hypot(x, Math.abs(y) - 0.75) - 0.5;
    for (const own of cells) {
      const inside = own.filter((cell) => gap(cell) < -0.01);
      t.ok(inside.length > 0 && inside.every(({ overset }) => overset === role.hole), 'cells in a body are holes');
      const solved = own.filter(({ overset }) => overset === role.active);
      below(
        t,
        largest(solved.map((cell) => (cell.walldistance - gap(cell)) / (1 + gap(cell)))),
        0.02,
        'both walls are seen',
      );
      t.ok(
        solved.every(({ vtkGhostType }) => vtkGhostType === 0),
        'solved cells are shown',
      );
      t.ok(
        inside.every(({ vtkGhostType }) => vtkGhostType === 32),
        'and hidden in ParaView',
      );
    }
  }
  t.same(blanking.slice(1), [blanking[0], blanking[0]], 'the same blanking on 2 and 5 ranks');
});

async function smallCylinder(directory) {
  makeMesh(directory, 'body', 'cylinder', { 'surface-cells': 24, farfield: 1.8, 'normal-cells': 9 });
  await background(directory, { cells: 30, spacing: 0.25, reach: 8 });
  return (marching, body, options, both) =>
    solveTogether(
      directory,
      {
        background: slowStream({ mach: 0.3, 'time marching': marching, ...both }),
        body: cylinderCase({ mach: 0.3, 'time marching': marching, ...body, ...both }),
      },
      options,
    );
}

t.test('explicit multigrid, ranks and the emulated GPU reach the implicit answer', tooLongToEmulate, async (t) => {
  const solve = await smallCylinder(scratch(t));
  const drag = async (marching, options) => {
    const { state, meshes } = await solve(marching, {}, options, { scheme: { precondition: true, limiter: 'none' } });
    t.equal(state, 'converged');
    return meshes.body.last.body_Fx;
  };
  const implicit = await drag(automatic());
  within(t, await drag(automatic(), { ranks: 3 }), implicit, 1e-5, '3 ranks');
  within(t, await drag(automatic(), { device: 'emulated-gpu' }), implicit, 1e-5, 'emulated GPU');
  within(
    t,
    await drag(steady(3000, { multigrid: 3, convergence: { 'residual orders': 5 } })),
    implicit,
    1e-3,
    'multigrid',
  );
});

t.test('a body that crosses the background restarts in mid-motion as if unbroken', async (t) => {
  const directory = scratch(t);
  const solve = await smallCylinder(directory);
  const body = {
    FZ_1: { type: 'translating', vector: [-60, 80, 0] },
    FZ_2: { type: 'rotating', axis: [0, 0, 1], omega: 100 },
  };
  const outcome = async (...run) => {
    const { meshes } = await solve(...run);
    return [
      meshes.body.last.body_Mz,
      ...(await storedSolution(directory, 'background')),
      ...(await storedSolution(directory, 'body')),
    ];
  };
  for (const [name, length, steps] of [
    ['implicit dual time', 1e-3, 6],
    ['TVD stages', 5e-5, 40],
  ]) {
    const upTo = (count) => moving(timeSchemes[name](length, count));
    const unbroken = await outcome(upTo(steps), body);
    await solve(upTo(steps / 2), body);
    t.equal(difference(await outcome(upTo(steps), body, { resume: true }), unbroken), 0, name);
    if (name !== 'TVD stages') continue;
    below(t, difference(await outcome(upTo(steps), body, { ranks: 3 }), unbroken), 1e-11, '3 ranks');
    below(t, difference(await outcome(upTo(steps), body, { device: 'emulated-gpu' }), unbroken), 1e-11, 'emulated GPU');
  }
  await solve(moving(dualTime(0.015, 2)), body);
  t.match(logOf(directory, 'background'), /Warning: overset: at 0.015 s, \d+ cells, one at \(.*too fast/);
});

t.test('orphans are counted and located, and what cannot be joined is refused', async (t) => {
  const directory = scratch(t);
  const solve = (inner, outer) =>
    solveTogether(directory, {
      outer: dictionary({ 'time marching': steady(2), ...outer }),
      inner: dictionary({ 'time marching': steady(2), ...inner }),
    });
  const rim = await squares(directory, { origin: [0.43, 0.2, 0] });
  await solve(rim);
  t.match(logOf(directory, 'inner'), /Warning: overset: \d+ orphans, one at \((0\.9|1\.0)/);
  t.match(logOf(directory, 'inner'), /Overset: .* [1-9]\d* orphans/);

  const refuses = (message, ...cases) => t.rejects(solve(...cases), { name: 'InputError', message });
  await refuses(/inner.mjs: overset: \d+ orphans, one at \(.* are far from any active cell/, {
    ...rim,
    scale: [2, 1, 1],
  });
  await refuses(/inner.mjs: no boundary of this mesh takes its flow from the others/, {});
  await refuses(/inner.mjs: material: it differs/, {
    ...rim,
    material: 'gas',
    gas: { gamma: 1.3, 'gas constant': 287 },
  });
  await refuses(/inner.mjs: time marching > unsteady: it differs/, { ...rim, 'time marching': unsteady(1e-6, 1) });
  await refuses(/inner.mjs: restart: this case starts after cycle 2, and outer.mjs after cycle 0/, {
    ...rim,
    restart: true,
  });
  await t.rejects(
    solveTogether(directory, { inner: dictionary({ 'time marching': steady(2), ...rim }) }),
    /no cell beyond their overset faces[^]*-f override/,
  );
  await shapedBox(directory, { name: 'outer', cells: [4, 4, 4], sides: 'ffffff' });
  await refuses(/inner.h5: this mesh is 2D, .* and the first is 3D/, rim);
});
