import t from 'tap';
import { copyFileSync } from 'node:fs';
import { difference, storedSolution, unsteady } from '../helpers/cases.js';
import { centresOf, conserved, standstill, writePlain } from './checkpoints.js';
import { cycles, flow, viscous, workspace } from './support.js';

const w = await workspace(t);
const centres = await centresOf(w.path('box.h5'));
const rows = (eddies = () => []) =>
  centres.map(([x, y, z]) => conserved({ density: 1 + x, velocity: [y, z, 0.1], pressure: 2 - y, eddies: eddies(x) }));
const rans = (model) => ({ ...viscous, equations: 'rans', scheme: { turbulence: { model } } });
const restart = (more, options) =>
  w.solve(flow(1, { ...standstill(), restart: true, 'restart casename': 'plain', ...more }), options);
const write = (...contents) => writePlain(w.path('plain_results.h5'), ...contents);

t.test('each layout of columns gives its flow', async (t) => {
  const sst = (x) => [1e-3 * (1 + x), 5 + x];
  const logarithmic = (x) => [sst(x)[0], Math.log(sst(x)[1])];
  const sa = (x) => [1e-3 * (1 + x)];
  const cases = {
    'no flags, on 3 ranks': [rows(), {}, {}, rows(), { ranks: 3 }],
    'unused columns': [rows(() => [0, 0]), { TurbModelSST: 0, OpenFoamExport: 1 }, viscous, rows()],
    'SST without flags': [rows(sst), {}, rans('sst'), rows(sst)],
    'ln ω': [rows(logarithmic), { TurbModelSST: 1, TurbSSTModelLnOmega: 1 }, rans('sst'), rows(sst)],
    transition: [rows((x) => [...sst(x), 1, 300]), { TurbModelSSTTrans: 1 }, rans('sst'), rows(sst)],
    'SA beside an unused column': [rows((x) => [...sa(x), 0]), { TurbModelSANEG: 1 }, rans('sa-neg'), rows(sa)],
    'SST, for an inviscid run': [rows(sst), { TurbModelSST: 1 }, {}, rows()],
  };
  for (const [name, [stored, flags, settings, wanted, options]] of Object.entries(cases)) {
    await write(stored, flags);
    await restart(settings, options);
    t.ok(difference(await storedSolution(w.directory), wanted.flat()) < 1e-12, name);
  }
  await write(
    rows(() => [0, 0]),
    { TurbModelSST: 1 },
  );
  t.equal((await restart(rans('sst'))).state, 'completed');
  t.match(w.text('case.log'), /no turbulence model, so this one starts from the initial condition/, 'empty k and ω');
});

t.test('the counters carry on', async (t) => {
  await write(rows(), { Cycle: 7, TimeCycle: 3 });
  t.same(cycles((await restart(standstill(9))).report), [8, 9]);
  const { report } = await restart({ 'time marching': unsteady(5e-6, 5) });
  t.same(
    report.map(({ RealTimeStep }) => RealTimeStep),
    [4, 5],
  );
});

t.test('a faulty one is refused', async (t) => {
  const refused = async (message, ...contents) => {
    await write(...contents);
    await t.rejects(restart({}, { ranks: 2 }), message);
  };
  await refused(/another mesh, of 47 cells[^]*'interpolate restart'/, rows().slice(1));
  await refused(
    /two cells have row 0/,
    rows(),
    {},
    centres.map((_, cell) => cell % 47),
  );
  await refused(
    /cell 47 has row 48/,
    rows(),
    {},
    centres.map((_, cell) => cell + 1),
  );
  await refused(/SST needs 7 columns/, rows(), { TurbModelSST: 1 });
  await refused(/density stored for cell 5 is not physical/, rows().with(5, [NaN, 0, 0, 0, 1]));
  copyFileSync(w.path('box.h5'), w.path('plain_results.h5'));
  await t.rejects(restart(), /not a checkpoint/);
});
