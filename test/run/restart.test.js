import t from 'tap';
import { join } from 'node:path';
import { difference, readReport, steady, storedSolution, unsteady, writeBox } from '../helpers/cases.js';
import { inspect } from '../helpers/environment.js';
import { outputFolder, rankCount } from '../helpers/solver.js';
import { cycles, flow, viscous, workspace } from './support.js';

const box = { cells: [6, 5, 4], shape: 'mixed', jitter: 0.2 };

function growing(cycle, step, cfl) {
  cfl.cfl_ramp *= 1.001;
  return cycle === 1 ? 0.3 : cfl.current_cfl * cfl.cfl_ramp;
}

const variants = {
  'ramp, first order cycles, van Albada frozen before the break': (n) => ({
    'time marching': steady(n, { 'cfl ramp factor': { initial: 0.2, growth: 1.06 } }),
    scheme: { 'first order cycles': 5, 'freeze limiter cycle': 12 },
  }),
  'ramp func, Barth-Jespersen frozen at the break, viscous': (n) => ({
    ...viscous,
    'time marching': steady(n, { 'ramp func': growing }),
    scheme: { limiter: 'barth jespersen', 'freeze limiter cycle': 20 },
  }),
  'global stepping, second order and frozen from just after the break': (n) => ({
    'time marching': unsteady(n * 2 ** -16, n),
    scheme: { 'first order cycles': 20, 'freeze limiter cycle': 21 },
  }),
};

for (const [name, variant] of Object.entries(variants)) {
  t.test(`the same bits for 40 cycles on 2 threads and 20 + 20 on 1: ${name}`, async (t) => {
    const w = await workspace(t, box);
    const whole = await w.solve(flow(40, variant(40)), { name: 'whole', threads: 2 });
    const first = await w.solve(flow(20, variant(20)));
    const second = await w.solve(flow(40, { ...variant(40), restart: true }));
    t.equal(whole.report.length, 40);
    t.strictSame([...first.report, ...second.report], whole.report);
    t.equal(difference(await storedSolution(w.directory), await storedSolution(w.directory, 'whole')), 0);
  });
}

const schemes = {
  'first-order Euler': { scheme: { order: 'first' } },
  'second-order viscous': { ...viscous, scheme: { limiter: 'barth jespersen', 'freeze limiter cycle': 4 } },
};
for (const [name, scheme] of Object.entries(schemes)) {
  t.test(`${name} on 2 ranks, restarted on 3, matches 1 rank`, async (t) => {
    const w = await workspace(t, box);
    const whole = await w.solve(flow(12, scheme), { name: 'whole' });
    const first = await w.solve(flow(6, scheme), { ranks: 2 });
    const second = await w.solve(flow(12, { ...scheme, restart: true }), { ranks: 3 });
    const residuals = (rows) => rows.map(({ rho }) => rho);
    const gaps = [
      difference(residuals([...first.report, ...second.report]), residuals(whole.report)),
      difference(await storedSolution(w.directory), await storedSolution(w.directory, 'whole')),
    ];
    t.ok(Math.max(...gaps) < 1e-10, `${gaps}`);
  });
}

t.test('a history of restarts', async (t) => {
  const w = await workspace(t);
  const settings = (n, more) => flow(n, { report: { frequency: 4 }, 'write output': { frequency: 5 }, ...more });
  const history = () => ['case_report.restart.csv', 'case_report.csv'].map((name) => cycles(readReport(w.path(name))));
  await w.solve(settings(6));
  await w.solve(settings(9, { restart: true }));
  await w.solve(settings(13, { restart: true }));
  t.same(history(), [
    [1, 4, 6, 8, 9],
    [12, 13],
  ]);
  t.same(w.vtk(`${outputFolder}/case_wall.pvd`).times, [5, 6, 9, 10, 13]);
  t.equal(w.text('case.log').match(/Run completed/g).length, 3);
  t.match(inspect(join(import.meta.dirname, 'inspect_checkpoint.py'), [w.path('case_results.h5')]), {
    Cycle: ['int32', [1], [13]],
    TimeCycle: ['int32', [1], [0]],
    NumProcessors: ['int32', [1], [rankCount]],
    TurbModelSST: ['int32', [1], [0]],
    OpenFoamExport: ['int32', [1], [0]],
    globalToLocalIndex: ['int32', [48], [0, 1, 2, 3, 4]],
    solution: ['float64', [48, 5]],
    formatVersion: 1,
  });

  w.write('case.json', settings(13, { restart: true }));
  const before = w.snapshot();
  t.match(await w.runZcfd(), { status: 0, stdout: /Nothing to do.*cycle 13/ }, 'a finished job is submitted again');
  t.same(w.snapshot(), before);
  const borrowing = settings(13, { restart: true, 'restart casename': 'case' });
  await t.rejects(w.solve(borrowing, { name: 'other' }), /already reached cycle 13/);
  await writeBox(w.path('turned.h5'), { cells: [3, 4, 4] });
  await t.rejects(
    w.solve(settings(20, { restart: true }), { mesh: 'turned' }),
    /for another mesh[^]*'interpolate restart'/,
  );

  const unstable = steady(9, { 'ramp func': (cycle) => (cycle < 3 ? 1 : 500) });
  t.equal((await w.solve(settings(9, { 'time marching': unstable }))).state, 'diverged');
  await w.solve(settings(16, { restart: true }));
  t.match(w.text('case.log'), /Warning: the last run of this case wrote no checkpoint/);
  t.throws(() => w.text('case_report.restart.csv'), /ENOENT/, "the diverged run's rows are not this flow's history");
  await w.solve(settings(17, { restart: true }));
  t.same(history(), [[16], [17]]);

  const { report } = await w.solve(settings(2, { restart: true, 'restart ignore history': true }));
  t.same(cycles(report), [1, 2]);
  t.same(w.vtk(`${outputFolder}/case.pvd`).times, [2]);
});
