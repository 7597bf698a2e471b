import t from 'tap';
import { stableCfl } from '../../dist/marching/stability.js';
import { lowDissipation, wale } from '../../validation/problems/resolvedEddies.js';
import { shapedBox } from '../../validation/problems/shapedBoxes.js';
import { dualTime, observedOrder, stepRows, timeSchemes, waves } from '../../validation/problems/unsteadyFlows.js';
import { dictionary, difference, largest, soundSpeed, steady, storedSolution, unsteady } from '../helpers/cases.js';
import { scratch } from '../helpers/environment.js';
import { outputFolder } from '../helpers/solver.js';
import { within } from '../helpers/turbulent.js';
import { flow, workspace } from '../run/support.js';

const explicitly = (step, steps, cycles, more) =>
  dualTime(step, steps, steady(cycles, { convergence: undefined, ...more }));

t.test('each scheme has its order in time', async (t) => {
  const densities = await waves(scratch(t));
  for (const [name, { order, marching }] of Object.entries(timeSchemes))
    within(t, (await observedOrder(densities, marching, 16)).order, order, 0.15 / order, name);
});

t.test('every inner scheme solves the same step', async (t) => {
  const densities = await waves(scratch(t), [32, 2, 1]);
  const step = 0.1 / soundSpeed;
  const converged = { convergence: { 'residual orders': 8 } };
  const answers = [];
  for (const scheme of [{}, { precondition: true }]) {
    const implicit = await densities(dualTime(step, 3, converged), scheme);
    answers.push(implicit);
    for (const [name, marching] of Object.entries({
      explicit: explicitly(step, 3, 900, converged),
      multigrid: explicitly(step, 3, 900, { ...converged, multigrid: 2 }),
      'implicit at a given CFL number': dualTime(step, 3, { ...converged, cfl: 30, cycles: 60 }),
    }))
      t.ok(difference(await densities(marching, scheme), implicit) < 1e-7, `${name}, ${JSON.stringify(scheme)}`);
  }
  t.ok(difference(...answers) < 1e-3, 'preconditioning leaves the speed of sound alone');
});

t.test('steady cycles come first, and a step ends at its target or says that it did not', async (t) => {
  const w = await workspace(t);
  const { report } = await w.solve(flow(0, { 'time marching': explicitly(1e-3, 2, 2, { start: 3 }) }));
  t.same(
    report.map((row) => row.RealTimeStep),
    [0, 0, 0, 1, 1, 2, 2],
  );
  t.same(report.slice(0, 3), (await w.solve(flow(3), { name: 'steady' })).report);
  t.match(w.text('case.log'), /Warning: in 2 of 2 time steps a residual of the flow fell by less than one order/);

  const early = await w.solve(flow(0, { 'time marching': dualTime(1e-3, 3) }));
  t.ok(early.state === 'completed' && stepRows(early.report).length === 3 && early.report.length < 20);
  t.notMatch(w.text('case.log'), /Warning/);
  await w.solve(flow(0, { 'time marching': dualTime(1e-3, 3, { cycles: 1 }) }));
  t.match(w.text('case.log'), /Warning: 3 of 3 time steps missed their convergence target/);
});

t.test('global steps may follow steady cycles, across a restart too', async (t) => {
  const w = await workspace(t);
  const started = (steps) => {
    const marching = unsteady(steps * 1e-5, steps);
    return flow(0, { 'time marching': { ...marching, cfl: 0.5, unsteady: { ...marching.unsteady, start: 3 } } });
  };
  const { report } = await w.solve(started(4), { name: 'whole' });
  t.same(
    report.map((row) => row.RealTimeStep),
    [0, 0, 0, 1, 2, 3, 4],
  );
  const { stage } = started(1)['time marching'].scheme;
  const plain = flow(0, { 'time marching': steady(3, { cfl: 0.5, scheme: { stage } }) });
  t.same(report.slice(0, 3), (await w.solve(plain)).report);
  t.same((await w.solve(started(4), { resume: true })).report, report.slice(3));
});

t.test("a steady start to global steps heeds 'cfl transport'", async (t) => {
  const solve = await shapedBox(scratch(t), { cells: [2, 1, 2], sides: 'ffssws' });
  const marching = unsteady(1e-7, 1);
  const startedAt = async (transport) => {
    const parameters = dictionary({
      equations: 'rans',
      scheme: { turbulence: { model: 'sst' } },
      stream: { viscosity: 1e-3, 'turbulence intensity': 5, 'eddy viscosity ratio': 100 },
      'time marching': {
        ...marching,
        cfl: 0.5,
        'cfl transport': transport,
        unsteady: { ...marching.unsteady, start: 2 },
      },
    });
    return (await solve(parameters)).report[1].rhok;
  };
  t.not(await startedAt(0.1), await startedAt(0.5));
});

t.test("an implicit global step is converged, whatever 'cycles' and 'cfl' say", async (t) => {
  const densities = await waves(scratch(t), [32, 2, 1]);
  const dual = dualTime(0.1 / soundSpeed, 3, { convergence: { 'residual orders': 8 } });
  const scheme = { name: 'implicit euler', kind: 'global timestepping' };
  const found = await densities({ unsteady: dual.unsteady, scheme, cycles: 1, cfl: 0.1 });
  t.ok(difference(found, await densities(dual)) < 1e-6);
});

t.test('global stepping refuses a step above the stable one, and runs just below it', async (t) => {
  const w = await workspace(t, { cells: [4, 8, 3], wallSpacing: 0.01 });
  for (const stage of [4, 5, 'rk third order tvd']) {
    const error = await w.solve(flow(0, { 'time marching': unsteady(1, 10, stage) })).catch((thrown) => thrown);
    const [, limit, y] = /time step: 0.1 s is above the stable limit of (\S+) s.* cell \d+ at \(\S+ (\S+),/.exec(
      error.message,
    );
    t.ok(y < 0.02, 'the cell is on the wall');
    t.equal((await w.solve(flow(0, { 'time marching': unsteady(200 * 0.95 * limit, 200, stage) }))).state, 'completed');
  }
});

const step = 2 ** -15;
const probe = {
  name: 'at',
  point: [0.3, 0.3, 0.5],
  variables: ['V', 'p', 'T', 'V_avg', 'V_rms', 'p_avg', 'p_rms', 'T_rms'],
};
const averaged = (model, marching) =>
  flow(0, {
    stream: { viscosity: 1e-3, 'turbulence intensity': 5, 'eddy viscosity ratio': 10 },
    BC_1: { ref: 9, type: 'farfield', condition: 'IC_1', turbulence: { 'length scale': 0.4, 'reynolds tensor': 50 } },
    report: { monitor: { MR_1: probe } },
    'write output': { 'compute average and rms': true, 'average start time cycle': 6, 'surface variables': [] },
    'time marching': marching,
    ...model,
  });
const rans = (turbulence, sensor) => ({
  equations: 'rans',
  scheme: { ...lowDissipation, 'roe low dissipation sensor': sensor, turbulence },
});
const variants = {
  'WALE, global': (steps) => averaged(wale, unsteady(steps * step, steps)),
  'SA-IDDES, explicit': (steps) =>
    averaged(rans({ model: 'sa-neg', les: 'IDDES' }, 'FD'), explicitly(8 * step, steps, 2)),
  'SAS, multigrid': (steps) =>
    averaged(rans({ model: 'sas' }, 'NTS'), explicitly(8 * step, steps, 2, { multigrid: 2, start: 2 })),
  'transition and DDES, implicit': (steps) =>
    averaged(rans({ model: 'sst-transition', les: 'DDES' }, 'DES'), dualTime(8 * step, steps, { orders: 2 })),
};

for (const [name, variant] of Object.entries(variants)) {
  t.test(`${name}: 40 steps are 15 + 25, and other ranks and devices agree`, async (t) => {
    const w = await workspace(t, { cells: [6, 5, 4], jitter: 0.1 });
    const whole = await w.solve(variant(40), { name: 'whole' });
    const first = await w.solve(variant(15));
    const second = await w.solve({ ...variant(40), restart: true });
    t.strictSame([...first.report, ...second.report], whole.report);
    t.equal(difference(await storedSolution(w.directory), await storedSolution(w.directory, 'whole')), 0);
    const [broken, unbroken] = ['case', 'whole'].map(
      (stem) => w.vtk(`${outputFolder.replace('case', stem)}/${stem}.pvd`, '--values').arrays,
    );
    t.strictSame(broken, unbroken);
    t.ok(largest(broken.T_rms.values) > 0);

    const rows = stepRows(whole.report).filter((row) => row.RealTimeStep >= 6);
    for (const [column, mean, rms] of [
      ['at_p', 'at_p_avg', 'at_p_rms'],
      ['at_V_y', 'at_V_avg_y', 'at_V_rms_y'],
    ]) {
      const meanOf = (value) => rows.reduce((sum, row) => sum + value(row[column]), 0) / rows.length;
      within(
        t,
        rows.at(-1)[mean],
        meanOf((value) => value),
        1e-9,
        mean,
      );
      within(t, rows.at(-1)[rms], Math.sqrt(meanOf((value) => (value - rows.at(-1)[mean]) ** 2)), 1e-6, rms);
    }

    const short = variant(4);
    const samePath = !/multigrid|implicit/.test(name);
    if (!samePath)
      Object.assign(short['time marching'], {
        unsteady: { ...short['time marching'].unsteady, start: 0 },
        cycles: 200,
        convergence: { 'residual orders': 5 },
      });
    await w.solve(short, { device: 'cpu', ranks: 1 });
    await w.solve(short, { name: 'spread', device: 'emulated-gpu', ranks: 2 });
    const [own, spread] = [await storedSolution(w.directory), await storedSolution(w.directory, 'spread')];
    const gap = largest(own.map((value, k) => (value - spread[k]) / (1 + Math.abs(value))));
    t.ok(gap < (samePath ? 1e-10 : 1e-4), `on two emulated GPUs: ${gap}`);
  });
}

t.test('a restart may change the time step, and stays of second order', async (t) => {
  const densities = await waves(scratch(t));
  const time = 0.4 / soundSpeed;
  const changing = async (steps) => {
    await densities(dualTime(time / steps, steps / 2, { orders: 7 }));
    return densities(dualTime(time / (2 * steps), 2 * steps, { orders: 7 }), {}, { restart: true });
  };
  within(t, (await observedOrder(changing, (steps) => steps, 12)).order, 2, 0.1, 'order');
});

t.test('the stable CFL numbers are the known ones', async (t) => {
  t.equal(stableCfl(1), 1);
  within(t, stableCfl('tvd'), 1.256, 0.01, 'first-order upwinding');
  within(t, stableCfl('tvd', 1 / 3), 1.626, 0.01, 'third-order upwinding');
  within(t, stableCfl('tvd', 1, 0), Math.sqrt(3), 0.01, 'central differences');
});

t.test("viscosity limits a global step whatever 'cfl viscous factor' says", async (t) => {
  const w = await workspace(t, { cells: [6, 8, 4], wallSpacing: 0.02 });
  const marching = { ...unsteady(2e-4, 10), 'cfl viscous factor': 1e-6 };
  await t.rejects(
    w.solve(flow(0, { equations: 'viscous', stream: { viscosity: 20 }, 'time marching': marching })),
    /stable limit/,
  );
});

t.test('a restart goes on with the step that it had, though the flow has gathered speed', async (t) => {
  const w = await workspace(t, { cells: [6, 5, 4] });
  const starting = (steps) =>
    flow(0, {
      mach: 0.3,
      initial: { func: () => ({ velocity: [0, 0, 0] }) },
      restart: steps > 40,
      'time marching': unsteady(steps * 3.05e-4, steps),
    });
  await w.solve(starting(40));
  t.equal((await w.solve(starting(45))).state, 'completed');
  t.match(w.text('case.log'), /Warning: .*above the stable limit/);
});

t.test('averages start afresh under other conditions, and frozen limits are warned of', async (t) => {
  const w = await workspace(t);
  const averaging = (steps, mach, more) =>
    flow(0, {
      mach,
      'write output': { format: 'none', 'compute average and rms': true },
      report: { monitor: { MR_1: probe } },
      'time marching': unsteady(steps * step, steps),
      ...more,
    });
  await w.solve(averaging(3, 0.3));
  await w.solve(averaging(4, 0.3, { restart: true, scheme: { 'freeze limiter cycle': 9 } }));
  t.match(w.text('case.log'), /frozen limits cannot follow[^]*Averages go on/);
  const { report } = await w.solve(averaging(5, 0.6, { restart: true }));
  t.equal(report.at(-1).at_p_rms, 0);
  t.match(w.text('case.log'), /Averages start afresh/);
});

t.test('a driven far field changes between steps, whatever the report does, and carries its eddies', async (t) => {
  const w = await workspace(t);
  const IC_2 = ({ RealTimeStep }) => ({
    pressure: 1e5 + 100 * RealTimeStep,
    temperature: 300,
    V: [RealTimeStep > 0 ? 100 : 0, 0, 0],
  });
  const BC_1 = {
    ref: 9,
    type: 'farfield',
    condition: 'IC_2',
    turbulence: { 'length scale': 0.4, 'reynolds tensor': 50 },
  };
  const probed = async (frequency) => {
    const report = { frequency, monitor: { MR_1: { name: 'at', point: [0.1, 0.6, 0.5], variables: ['V'] } } };
    const result = await w.solve(flow(0, { mach: 0, IC_2, BC_1, report, 'time marching': dualTime(0.01, 14) }));
    return stepRows(result.report).map((row) => row.at_V_z);
  };
  const speeds = await probed(1);
  t.same(await probed(1000), speeds);
  t.ok(Math.abs(speeds.at(-1) - speeds.at(-2)) > 0.1);
});
