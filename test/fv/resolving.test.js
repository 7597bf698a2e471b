// Large-eddy and hybrid models, synthetic inflow, and transition. `npm run validate` has their full-size cases.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { ambiguousPlate, bypassTransition, plateMesh } from '../../validation/problems/plates.js';
import { lowDissipation, stirredStream, taylorGreen, wale } from '../../validation/problems/resolvedEddies.js';
import { shapedBox } from '../../validation/problems/shapedBoxes.js';
import { automatic } from '../../validation/problems/steadyFlows.js';
import { density, dictionary, difference, largest, steady, storedSolution, unsteady } from '../helpers/cases.js';
import { scratch } from '../helpers/environment.js';
import { tooLongToEmulate } from '../helpers/solver.js';
import { writePoints } from '../helpers/surfaces.js';
import { within } from '../helpers/turbulent.js';
import { flow, workspace } from '../run/support.js';

t.test("the low-dissipation flux keeps a vortex that Roe's damps, with a limiter too", tooLongToEmulate, async (t) => {
  const loss = async (scheme) => {
    const [[, energy]] = await taylorGreen(scratch(t), { equations: 'les', scheme }, { side: 8, mach: 0.3, count: 1 });
    return 1 - energy / 0.125;
  };
  const roe = await loss({ 'inviscid flux scheme': 'Roe' });
  for (const limiter of ['vanalbada', 'barth jespersen']) {
    const low = await loss({ ...lowDissipation, limiter });
    t.ok(Math.abs(low) < 0.35 * roe, `${limiter}: ${low} against ${roe}`);
  }
});

t.test('every sensor leaves a shock tube free of large wiggles', async (t) => {
  const solve = await shapedBox(scratch(t), { cells: [100, 1, 1], sides: 'wwssss' });
  const func = ({ location: [x] }) => (x < 0.5 ? {} : { pressure: 1e4, temperature: 240 });
  for (const sensor of ['FD', 'NTS', 'DES']) {
    const scheme = { ...lowDissipation, 'roe low dissipation sensor': sensor };
    const { cells } = await solve(
      dictionary({ mach: 0, scheme, initial: { func }, 'time marching': unsteady(6e-4, 80) }),
    );
    const between = cells.filter(({ centre: [x] }) => x > 0.55 && x < 0.77);
    t.ok(largest(between.map(({ pressure }) => pressure / 30313 - 1)) < 0.05, sensor);
  }
});

t.test("WALE has no eddy viscosity in shear, and its formula's in rotation", async (t) => {
  const solve = await shapedBox(scratch(t), { cells: [5, 5, 5], sides: 'ffffff' });
  const at = async (velocity) => {
    const { last } = await solve(
      dictionary({
        ...wale,
        stream: { viscosity: 1e-5 },
        initial: { func: ({ location }) => ({ velocity: velocity(location) }) },
        report: { monitor: { MR_1: { name: 'at', point: [0.5, 0.5, 0.5], variables: ['eddy', 'lesregion'] } } },
        'time marching': unsteady(1e-14, 1),
      }),
    );
    return last;
  };
  t.ok((await at(([, y]) => [10 * y, 0, 5 * y])).at_eddy < 1e-15);
  const turning = await at(([x, y]) => [-10 * y, 10 * x, 0]);
  within(t, turning.at_eddy, density * (0.325 * 0.2) ** 2 * 10 * (2 / 3) ** 0.25, 1e-6, 'rotation');
  t.equal(turning.at_lesregion, 1);
});

t.test('DES takes friction from a plate that DDES and SAS leave alone', tooLongToEmulate, async (t) => {
  const solve = ambiguousPlate(scratch(t));
  const friction = async (model, les) => (await solve(model, les)).frictionAt(0.95);
  const rans = await friction('sa-neg', 'none');
  t.ok((await friction('sa-neg', 'DES')) < 0.9 * rans);
  within(t, await friction('sa-neg', 'DDES'), rans, 0.03, 'DDES');
  const coarse = ambiguousPlate(scratch(t), 16);
  within(t, (await coarse('sst', 'SAS')).frictionAt(0.9), (await coarse('sst', 'none')).frictionAt(0.9), 0.005, 'SAS');
});

t.test("each of the models' constants changes the answer", async (t) => {
  const w = await workspace(t, { cells: [8, 8, 8], wallSpacing: 0.01 });
  const answer = async (turbulence) => {
    const stream = { viscosity: 2e-3, 'turbulence intensity': 3, 'eddy viscosity ratio': 2 };
    await w.solve(flow(10, { equations: 'rans', scheme: { turbulence }, stream }));
    return storedSolution(w.directory);
  };
  for (const [base, changes] of [
    [
      { model: 'sa-neg', les: 'IDDES' },
      { cdes: 0.3, cd1: 2, cd2: 2, cw: 0.5 },
    ],
    [
      { model: 'sst', les: 'IDDES' },
      { cdes_kw: 0.3, cdes_keps: 0.3 },
    ],
    [{ model: 'sst-transition' }, { ca1: 1, ca2: 0.1, ce1: 1.2, ce2: 30, cthetat: 0.1, sigmagamma: 2, sigmathetat: 4 }],
  ]) {
    const usual = await answer(base);
    for (const [key, value] of Object.entries(changes))
      t.ok(difference(await answer({ ...base, [key]: value }), usual) > 0, key);
  }
});

t.test('synthetic inflow has its stresses, from numbers or files, and its seed', tooLongToEmulate, async (t) => {
  const directory = scratch(t);
  const stress = [100, 50, 30, -30, 0, 0];
  const { covariance } = await stirredStream(directory, stress, {
    side: 8,
    time: 60,
    length: 0.3,
    along: 3,
    where: { ref: 9 },
  });
  [0, 1, 2].forEach((k) => within(t, covariance(k, k), stress[k], 0.15, `normal stress ${k}`));
  within(t, covariance(0, 1), stress[3], 0.15, 'shear stress');

  const field = writePoints(
    join(directory, 'inlet.vtp'),
    [
      [0, 0, 0],
      [0, 1, 1],
    ],
    { ReynoldsTensor: [stress, stress], LengthScale: [0.3, 0.3] },
  );
  const brief = async (given, options) =>
    (await stirredStream(directory, given, { side: 8, along: 3, time: 1, length: 0.3, ...options })).last.at0_V_y;
  const first = await brief(stress);
  within(t, await brief(field, { length: field, ranks: 3 }), first, 1e-6, 'files, on three ranks');
  t.not(await brief(stress, { seed: 2 }), first);
  await t.rejects(brief([1, 1, 1, 5, 0, 0]), /reynolds tensor: no fluctuations have these stresses/);
});

t.test('a plate turns turbulent where T3A does, and restarts to and from SST', tooLongToEmulate, async (t) => {
  const directory = scratch(t);
  const mesh = plateMesh(directory, {
    length: 1.5,
    'run-up': 0.04,
    'surface-cells': 64,
    'wall-spacing': 5e-5,
    height: 0.3,
  });
  const solve = (more) => bypassTransition(directory, mesh, { runUp: 0.04, origin: 0.25, ...more });
  const { state, onset, atReynolds } = await solve();
  t.equal(state, 'converged');
  within(t, onset, 1.4e5, 0.25, 'least friction');
  within(t, atReynolds(7.03e4), 0.002645, 0.15, 'laminar');
  within(t, atReynolds(4.63e5), 0.004292, 0.1, 'turbulent');

  for (const model of ['sst', 'sst-transition']) {
    const next = await solve({
      model,
      restart: true,
      'restart ignore history': true,
      'time marching': steady(2, { cfl: 0.5 }),
    });
    within(t, next.atReynolds(4.63e5), atReynolds(4.63e5), 1e-3, model);
    t.match(readFileSync(join(directory, 'case.log'), 'utf8'), /starts from the checkpoint's eddy viscosity/);
  }
});

t.test('transition takes the speed in the frame of its wall', async (t) => {
  const solve = await shapedBox(scratch(t), { cells: [6, 8, 1], sides: 'ffwfss', wallSpacing: 1e-3 });
  const onsets = async (V, more) => {
    const { last } = await solve(
      dictionary({
        equations: 'rans',
        scheme: { order: 'first', turbulence: { model: 'sst-transition' } },
        stream: { V, viscosity: 1e-3, 'turbulence intensity': 3, 'eddy viscosity ratio': 5 },
        report: { monitor: { MR_1: { name: 'at', point: [0.9, 0.7, 0.5], variables: ['onsetreynolds'] } } },
        'time marching': automatic(),
        ...more,
      }),
    );
    return last.at_onsetreynolds;
  };
  const still = await onsets([60, 0, 0]);
  t.ok(still > 200, 'it has grown from 182 as the turbulence decayed');
  within(
    t,
    await onsets([0, 0, 0], { FZ_1: { type: 'translating', zone: [0], vector: [-60, 0, 0] } }),
    still,
    1e-4,
    'moving',
  );
});
