import { spawnSync } from 'node:child_process';
import { appendFileSync, existsSync } from 'node:fs';
import t from 'tap';
import { readReport } from '../helpers/cases.js';
import { assertNear } from '../helpers/elements.js';
import { skipUnless } from '../helpers/environment.js';
import { flow, viscous, workspace } from '../run/support.js';
import { ask, pythonWith, withZutil } from './support.js';

const python = pythonWith('nbconvert', 'ipykernel', 'pandas', 'matplotlib');
const needsJupyter = skipUnless(python, 'Jupyter, pandas or matplotlib is not installed');

const odd = '"rho</script>$\\x$';
const report = {
  frequency: 1,
  forces: { FR_1: { name: 'wall', zone: [3] } },
  monitor: {
    MR_1: { name: odd, point: [0.4, 0.4, 0.4], variables: ['p'] },
    MR_2: { name: 'rho probe', point: [0.6, 0.4, 0.4], variables: ['T'] },
  },
};

const w = await workspace(t);
await w.solve(flow(10, { ...viscous, report }));
const earlier = readReport(w.path('case_report.csv'));
await w.solve(flow(25, { ...viscous, report, restart: true }));
const rows = [...earlier, ...readReport(w.path('case_report.csv'))];
const column = (name) => rows.map((row) => row[name]);

t.test('the notebook runs under nbconvert and draws its plots', needsJupyter, async (t) => {
  const words = ['-m', 'nbconvert', '--to=notebook', '--execute', '--stdout', 'case_report.ipynb'];
  const env = { ...process.env, PYTHONPATH: '', IPYTHONDIR: w.path('ipython'), JUPYTER_RUNTIME_DIR: w.path('jupyter') };
  const { status, stdout, stderr } = spawnSync(python, words, { cwd: w.directory, env, encoding: 'utf8' });
  t.equal(status, 0, 'it ends well', { stderr });
  const shown = JSON.parse(stdout).cells.map(({ outputs }) => outputs.map(({ data }) => 'image/png' in (data ?? {})));
  t.same(shown, [[], [true, true], [true], [true]], 'residuals and monitors, forces, and timings, with no warning');

  w.write('case_report.ipynb', 'my work');
  await w.solve(flow(25, { ...viscous, report, restart: true }));
  t.equal(w.text('case_report.ipynb'), 'my work', 'a later run leaves it alone');
});

t.test('Report joins a restart, and draws what the files hold', needsJupyter, async (t) => {
  appendFileSync(w.path('case_report.csv'), '0 26 1.2');
  const timed = (cycle, seconds) => `Cycle ${cycle} (real time cycle: 0 time: 0)\nTimer: Elapsed seconds: ${seconds}\n`;
  const ended =
    'update source terms: 1 days 1 hrs 1 mins 1.500 s (count: 9 cycles, avg: 1 ms)\nRun stopped at cycle 9\n';
  w.write('timed.log', timed(1, 1) + timed(5, 3) + timed(9, 4) + ended + timed(10, 7) + timed(20, 8) + ended);
  const found = ask(
    python,
    'evaluate.py',
    w.directory,
    withZutil,
    JSON.stringify({
      early: 'r.plot_forces()',
      plot: 'drawn(r.plot, "case_report.csv")',
      names: '[r.header_list, r.residual_list, r.data["Cycle"].tolist()]',
      forces: 'drawn(r.plot_forces, mean=2)',
      times: 'drawn(r.plot_performance, "timed.log")',
      ownTimes: 'drawn(r.plot_performance, "case.log")',
      both: 'drawn(r.plot_multiple, ["case_report.csv", "case_report.restart.csv"], ["rho"], "both.png")',
      unknown: 'r.plot_multiple(["case_report.csv"], ["lift"])',
      every: 'list(drawn(post.residual_plot, post.get_case_report("case"), sys.modules["matplotlib.pyplot"]))',
      monitor: 'post.get_monitor_data("case_report.csv", "rho probe", "T")',
      table: 'post.get_csv_data("case_report.restart.csv", header=True)["rhoE"].tolist()',
    }),
  );
  const residuals = ['rho', 'rhoV[0]', 'rhoV[1]', 'rhoV[2]', 'rhoE'];
  t.same(found.warnings, {});
  t.match(found.early, /Call plot\(\) or read_data\(\) first/);
  t.same(found.names, [Object.keys(rows[0]), residuals, Array.from({ length: 25 }, (_, k) => k + 1)]);

  const [chart, monitor, ...others] = Object.values(found.plot);
  t.match(chart, { scale: 'log', legend: residuals });
  assertNear(t, chart.lines[4][1], column('rhoE'), 1e-12, 'a residual');
  assertNear(t, monitor.lines[0][1], column(`${odd}_p`), 1e-9, 'a monitor with an odd name');
  t.equal(others.length, 1);

  const lift = column('wall_Fy');
  const means = lift.slice(1).map((value, k) => (value + lift[k]) / 2);
  t.same(Object.keys(found.forces), ['wall_Fx', 'wall_Fy', 'wall_Fz', 'wall_Mx', 'wall_My', 'wall_Mz']);
  assertNear(t, found.forces.wall_Fy.lines[1][1].slice(1), means, 1e-12, 'the running mean');

  const [cycleTimes, stages] = Object.values(found.times);
  t.same(cycleTimes.lines[0], [
    [5, 9, 20],
    [500, 250, 100],
  ]);
  t.same(stages.bars, [2 * (86400 + 3600 + 60 + 1.5)]);
  const [ownCycles, ownStages] = Object.values(found.ownTimes);
  t.equal(ownCycles.lines[0][0].length, 25 - 2, 'each run has a time for all but its first cycle');
  t.ok(ownStages.bars.length >= 3);

  t.match(found.both.rho.lines, [{ 0: { length: 25 } }, { 0: { length: earlier.length } }]);
  t.ok(existsSync(w.path('both.png')));
  t.match(found.unknown, /case_report.csv has no column 'lift'. It has: RealTimeStep, Cycle, rho/);
  t.equal(found.every.length, Object.keys(rows[0]).length - 2);
  t.same(found.monitor[0], column('RealTimeStep'));
  assertNear(t, found.monitor[1], column('rho_probe_T'), 1e-12, 'get_monitor_data');
  assertNear(t, found.table.slice(0, 10), column('rhoE').slice(0, 10), 1e-12, 'get_csv_data');
});
