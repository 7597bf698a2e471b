// What a user can ask of a run beside its physics: when to stop, other values, edits on the way, and safe mode.
import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import t from 'tap';
import { parseDefinitions } from '../../dist/config/definitions.js';
import { readReport, steady } from '../helpers/cases.js';
import { flow, python, workspace } from './support.js';

const forces = { FR_1: { name: 'wall', zone: ['ymin'], 'reference pressure': 1e5 } };
const until = (convergence, cycles = 3000, more = {}) =>
  flow(0, { 'time marching': steady(cycles, { convergence }), report: { forces }, ...more });
const fallOf = (report, column) => Math.max(...report.map((row) => row[column])) / report.at(-1)[column];

t.test('a run stops at the first cycle that meets its residual target, across a restart too', async (t) => {
  const w = await workspace(t);
  const { state, report } = await w.solve(until({ 'residual orders': 5 }));
  const falls = (rows) =>
    ['rho', 'rhoV[0]', 'rhoV[1]', 'rhoV[2]', 'rhoE'].every((column) => fallOf(rows, column) >= 1e5);
  t.same([state, w.status().state, falls(report), falls(report.slice(0, -1))], ['converged', 'converged', true, false]);
  await w.solve(until({ 'residual orders': 5 }, 20));
  t.equal((await w.solve(until({ 'residual orders': 5 }, 3000, { restart: true }))).report.at(-1).Cycle, report.length);
});

t.test('round-off counts as converged, and first order cycles do not', async (t) => {
  const w = await workspace(t);
  const uniform = { direction: [1, 0, 0.1], scheme: { 'first order cycles': 7 } };
  t.has(await w.solve(until({ 'residual orders': 8 }, 100, uniform)), { state: 'converged', report: { length: 8 } });
  t.equal((await w.solve(until({ 'residual orders': 30 }))).state, 'converged');
});

t.test('a run stops when its columns settle, or else says how they stand', async (t) => {
  const w = await workspace(t);
  const target = { report: ['wall_Fy'], tolerance: 1e-4, window: 20 };
  const { state, report } = await w.solve(until(target));
  const spread = (rows) => {
    const values = rows.slice(-20).map((row) => Math.abs(row.wall_Fy));
    return (Math.max(...values) - Math.min(...values)) / values[0];
  };
  t.ok(state === 'converged' && spread(report) < 1.001e-4 && spread(report.slice(0, -1)) > 0.999e-4);
  t.equal((await w.solve(until({ ...target, 'residual orders': 8 }, 25))).state, 'completed');
  t.match(
    w.text('case.log'),
    /Warning: the run missed its convergence target: rho fell .* of 8 orders.*wall_Fy has not settled.*\n +wall_Fy: mean -?\d.*range \d/,
  );
  await t.rejects(w.solve(until({ report: ['wall_Fyy'] })), /convergence > report: .*'wall_Fyy'[^]*Did you mean/);
});

t.test('--auto, --define and --name, and the dictionary that a run saves', async (t) => {
  const w = await workspace(t);
  const explicit = flow(0, {
    'time marching': steady(5000, { multigrid: 3, 'cfl ramp factor': { initial: 1, growth: 1.1 } }),
    scheme: { 'first order cycles': 500 },
  });
  w.write(
    'case.py',
    python(
      explicit,
      'import zutil\nparameters["IC_1"]["V"]["mach"] = zutil.define("mach", 0.5) * zutil.define("by", 1)',
    ),
  );
  t.match(await w.runZcfd(['--auto', '--define', 'mach=0.3', '--define', 'by=2', '--name', 'fast']), {
    status: 0,
    stdout: /Run converged at cycle \d\d?,/,
  });
  const saved = JSON.parse(w.text('fast_parameters.json'));
  t.has(saved, { IC_1: { V: { mach: 0.6 } }, 'time marching': { cfl: 'auto', scheme: { name: 'implicit euler' } } });
  const again = await w.solve('fast_parameters.json');
  t.equal(again.report.at(-1).rho.toPrecision(8), readReport(w.path('fast_report.csv')).at(-1).rho.toPrecision(8));

  t.match(await w.runZcfd(['--define', 'mahc=0.3']), {
    status: 2,
    stderr: /--define mahc: .*does not read[^]*Did you mean 'mach'/,
  });
  t.match(await w.runZcfd(['--define', 'mach=0,3']), {
    status: 2,
    stderr: /--define mach must be like 0.5, not '0,3'/,
  });
  t.match(await w.runZcfd(['--define', 'mach']), { status: 2, stderr: /not name=value/ });

  w.write(
    'module.mjs',
    `export const parameters = ({ define }) => ({ ...${JSON.stringify(flow(1))}, 'time marching': { cycles: define('n', 1) } });`,
  );
  t.equal((await w.solve('module.mjs', { define: { n: 3 } })).report.length, 3);

  const define = parseDefinitions(['n=02', 'naca=0012']);
  const reads =
    'assert zutil.define("naca", "") == "0012"\nparameters["time marching"]["cycles"] = zutil.define("n", 1)';
  w.write('padded.py', python(flow(1), `import zutil\n${reads}`));
  t.equal((await w.solve('padded.py', { define })).report.length, 2);
  t.equal((await w.solve('module.mjs', { define: { n: define.n } })).report.length, 2);
});

t.test('edits of the control file reach a run on two ranks, and a bad one changes nothing', async (t) => {
  const w = await workspace(t);
  const endless = (more, rest) => flow(0, { 'time marching': steady(1e9, more), report: { frequency: 50 }, ...rest });
  const logShows = async (pattern) => {
    for (let tries = 0; tries < 1000; tries++, await sleep(50)) {
      if (existsSync(w.path('case.log')) && pattern.test(w.text('case.log'))) return t.pass(String(pattern));
    }
    t.fail(String(pattern));
  };
  w.write('case.json', endless());
  const running = w.solve('case.json', { ranks: 2, signal: AbortSignal.timeout(120_000) });
  await logShows(/^Cycle 50 /m);
  w.write('case.json', endless({ cfl: 'high' }));
  await logShows(/is not valid, so the run goes on as it was:\ncase.json: time marching > cfl/);
  w.write('case.json', endless({ cfl: 0.75 }, { mach: 0.6 }));
  await logShows(/The rest waits for a restart: IC_1 > V > mach\n[^]*^CFL 0.75 /m);
  t.has(JSON.parse(w.text('case_parameters.json')), { 'time marching': { cfl: 0.75 }, IC_1: { V: { mach: 0.5 } } });
  w.write('case.json', endless({ cycles: 10 }));
  t.equal((await running).state, 'completed');
  t.equal(JSON.parse(w.text('case_parameters.json'))['time marching'].cycles, 10);
});

t.test('safe mode writes out the state that failed', async (t) => {
  const w = await workspace(t);
  const { state, divergence } = await w.solve(flow(0, { safe: true, 'time marching': steady(100, { cfl: 40 }) }));
  t.equal(state, 'diverged');
  t.match(divergence, /The failed state is in .*case_fail.vtu/);
  const { FailCell, var_1: mass, var_5: energy } = w.vtk('case_P1_OUTPUT/case_fail.vtu', '--values').arrays;
  t.ok(FailCell.values.includes(1) && FailCell.values.includes(0));
  t.ok(FailCell.values.every((failed, cell) => failed || (mass.values[cell] > 0 && energy.values[cell] > 0)));
});

t.test('a window longer than the run, and an inflow with no drive, earn warnings', async (t) => {
  const w = await workspace(t);
  const inflow = {
    IC_2: { reference: 'IC_1', 'total pressure ratio': 1, 'total temperature ratio': 1 },
    BC_1: { zone: ['xmin'], type: 'inflow', condition: 'IC_2' },
    BC_2: { zone: ['xmax'], type: 'outflow', condition: 'IC_1' },
  };
  await w.solve(until({ report: ['wall_Fy'] }, 3, inflow));
  t.match(
    w.text('case.log'),
    /Warning: .*BC_1: its total pressure, 100000 Pa, is no more[^]*Warning: .*window: 20 rows of the report span 19 cycles/,
  );
});
