import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { wallFaces } from '../../validation/problems/surfaces.js';
import { density, soundSpeed, steady, storedSolution, unsteady } from '../helpers/cases.js';
import { plate, plateCase, reynolds, within } from '../helpers/turbulent.js';
import { flow, workspace } from '../run/support.js';

const speed = 0.2 * soundSpeed;
// CFL3D's finest grid, from NASA's Turbulence Modeling Resource. This mesh is some 200 times coarser.
const drag = { sa: 0.00285985, 'sa-neg': 0.00285985, sst: 0.00285332 };

t.test('each model gives the drag of a flat plate, and the law of the wall', async (t) => {
  const { solve, directory } = plate(t);
  const point = [1.5, 1e-3, 0.5];
  for (const model of Object.keys(drag)) {
    const variables = [
      'eddy',
      'walldistance',
      'rho',
      'mu',
      'reynoldsstress',
      ...(model === 'sst'
        ? ['turbulencekineticenergy', 'turbulenceeddyfrequency', 'menterf1', 'ti', 'V']
        : ['nuTilde']),
    ];
    const { state, last } = await solve(
      plateCase({
        model,
        report: { monitor: { MR_1: { name: 'log', point, variables } } },
        'write output': { 'surface variables': ['cf', 'ut'], 'no volume vtk': true },
      }),
    );
    t.equal(state, 'converged', model);
    t.ok(last.Cycle < 80, `in ${last.Cycle} cycles`);
    within(t, last.wall_Fx, drag[model], 0.04, 'drag');
    const { ut } = wallFaces(directory).find(({ x }) => x > 1.35);
    const mixing = 0.41 * ut * last.log_walldistance;
    within(t, last.log_eddy / last.log_rho, mixing, 0.2, 'eddy viscosity in the log layer');
    within(t, last.log_reynoldsstress_xy / last.log_rho, ut ** 2, 0.2, 'its shear stress');
    if (model !== 'sst') within(t, last.log_nuTilde, mixing, 0.15, 'working viscosity');
    else {
      within(t, last.log_turbulencekineticenergy, ut ** 2 / 0.3, 0.15, 'k');
      within(t, last.log_turbulenceeddyfrequency, ut ** 2 / (0.3 * mixing), 0.2, 'omega');
      within(t, last.log_menterf1, 1, 0.01, 'F1');
      within(t, last.log_ti, Math.sqrt((2 / 3) * last.log_turbulencekineticenergy) / last.log_V_x, 1e-3, 'intensity');
    }
  }
});

t.test('every option converges, acts, and leaves a flat plate nearly as it was', async (t) => {
  const { solve } = plate(t);
  const options = {
    'sa-neg': [
      { qcr: true },
      { 'rotation correction': true },
      { 'rotation correction': 'rc' },
      { 'limit gradient k': 1 },
    ],
    sst: [
      { production: 1 },
      { production: 2 },
      { production: 3, qcr: 2000 },
      { 'rotation correction': true },
      { 'rotation correction': 'RC' },
      { a1: 0.32 },
      { 'limit mut': false },
      { betastar: 0.091 },
    ],
  };
  for (const [model, list] of Object.entries(options)) {
    const dragWith = async (turbulence, order = 'second') => {
      const { state, last } = await solve(plateCase({ model, turbulence, scheme: { order } }));
      return state === 'converged' ? last.wall_Fx : NaN;
    };
    const plain = await dragWith({});
    for (const variation of [[{}, 'euler_second'], ...list.map((turbulence) => [turbulence])]) {
      const change = Math.abs((await dragWith(...variation)) / plain - 1);
      t.ok(change > 1e-8 && change < 0.03, `${model}, ${JSON.stringify(variation)}: ${change}`);
    }
  }
});

t.test('turbulence in a uniform stream decays as SST says, unless it is sustained', async (t) => {
  const w = await workspace(t, { cells: [200, 1, 1], sides: 'ffssss' });
  const level = { 'turbulence intensity': 2, 'eddy viscosity ratio': 100 };
  const variables = ['turbulencekineticenergy', 'turbulenceeddyfrequency', 'centre'];
  const endOf = async (stream) => {
    const parameters = plateCase({
      model: 'sst',
      stream,
      scheme: { order: 'second' },
      BC_1: undefined,
      BC_2: undefined,
    });
    parameters.report = { monitor: { MR_1: { name: 'end', point: [0.9, 0.5, 0.5], variables } } };
    return (await w.solve(parameters)).report.at(-1);
  };
  const k = 1.5 * (0.02 * speed) ** 2;
  const omega = k / (100 * (speed / reynolds));
  const decayed = await endOf(level);
  const age = 1 + (0.0828 * omega * decayed.end_centre_x) / speed;
  within(t, decayed.end_turbulenceeddyfrequency, omega / age, 0.01, 'omega');
  within(t, decayed.end_turbulencekineticenergy, k * age ** (-0.09 / 0.0828), 0.01, 'k');
  const held = await endOf({ ...level, 'ambient turbulence intensity': 2, 'ambient eddy viscosity ratio': 100 });
  t.same(
    await endOf({ ...level, 'ambient turbulence intensity': 2, 'ambient eddy viscosity ratio': 1e-20 }),
    held,
    "zCFD's value for none",
  );
  within(t, held.end_turbulencekineticenergy, k, 1e-9, 'sustained k');
  within(t, held.end_turbulenceeddyfrequency, omega, 1e-9, 'sustained omega');
});

t.test('explicit RANS marches in time, and has the same bits on any number of threads', async (t) => {
  const w = await workspace(t, { cells: [8, 6, 6], shape: 'mixed', jitter: 0.2 });
  for (const [model, marching] of [
    ['sa', unsteady(2e-4, 10)],
    ['sst', steady(10, { multigrid: 3, 'cfl transport': 1 })],
  ]) {
    const parameters = flow(0, {
      equations: 'rans',
      scheme: { turbulence: { model } },
      stream: { viscosity: 1e-3 },
      'time marching': marching,
    });
    const [one, two, split] = [
      await w.solve(parameters),
      await w.solve(parameters, { threads: 2 }),
      await w.solve(parameters, { ranks: 2 }),
    ];
    t.equal(one.state, 'completed', model);
    t.strictSame(two.report, one.report);
    t.equal(split.state, 'completed', 'on two ranks');
    if (!marching.multigrid)
      within(t, split.report.at(-1).rhoNuTilde, one.report.at(-1).rhoNuTilde, 1e-9, 'its residual');
  }
});

t.test("a restart from another model keeps the flow, and SST's eddy viscosity if asked", async (t) => {
  const { solve, directory } = plate(t);
  const monitor = { MR_1: { name: 'log', point: [1.5, 1e-3, 0.5], variables: ['eddy'] } };
  const sst = await solve(plateCase({ model: 'sst', report: { monitor } }), { name: 'sst' });
  t.equal((await storedSolution(directory, 'sst')).length % 7, 0);
  const restarted = (more) =>
    solve(
      plateCase({
        restart: true,
        'restart casename': 'sst',
        'restart ignore history': true,
        report: { monitor },
        'time marching': steady(1, { cfl: 1e-9 }),
        ...more,
      }),
    );
  const fresh = await restarted({});
  within(t, fresh.last.wall_Fx, sst.last.wall_Fx, 1e-6, 'drag');
  within(t, fresh.last.log_eddy, (0.210438 * density * speed) / reynolds, 0.05, 'free-stream eddy viscosity');
  t.match(
    readFileSync(join(directory, 'case.log'), 'utf8'),
    /another turbulence model, so this one starts from the initial condition/,
  );
  within(
    t,
    (await restarted({ 'approximate sa from sst results': true })).last.log_eddy,
    sst.last.log_eddy,
    1e-6,
    'eddy viscosity',
  );
  within(t, (await restarted({ model: undefined, report: {} })).last.wall_Fx, sst.last.wall_Fx, 1e-6, 'laminar drag');
});
