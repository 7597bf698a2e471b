import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import t from 'tap';
import { readReport, steady, storedSolution } from '../helpers/cases.js';
import { cycles, flow, python, workspace } from './support.js';

t.test('a finished run exits 0, and bad input then exits 2 with every fault and touches nothing', async (t) => {
  const w = await workspace(t);
  w.write('case.json', flow(3, { 'write output': {} }));
  const done = await w.runZcfd(['-d', 'cpu']);
  t.match(done, { status: 0, stderr: /^$/ });
  t.equal(w.text('case.log'), done.stdout, 'a pipe gets the log');
  t.match(
    done.stdout,
    /\nCycle 3 \(real time cycle: 0 time: 0\)\nCFL 1.5 \(transport 1.5\) - MG 1.5 \(coarse mesh: 0\)\nReport: rho /,
  );
  t.match(
    done.stdout,
    /\nTimer: Elapsed seconds: [\d.]+\nsolving: 0 days 0 hrs 0 mins [\d.]+ s \(count: 3 cycles, avg: /,
  );
  t.match(done.stdout, /[\d.]+ ns per cell per residual/);
  t.equal(done.stdout.match(/zone 3\b/g).length, 1, 'a zone is described once');
  t.match(w.status(), { 'num processor': 1, case: 'case', problem: 'box', mesh: 'box', state: 'completed' });
  t.match(w.status(), { date: /^\d\d:\d\d:\d\d \d\d-\d\d-\d{4}$/, 'case md5': /^[\da-f]{32}$/ });

  const refuses = async (name, file, flags, patterns) => {
    w.write(...file);
    const before = w.snapshot();
    const { status, stderr } = await w.runZcfd(flags);
    t.equal(status, 2, name);
    for (const pattern of patterns) t.match(stderr, pattern);
    t.equal(stderr.match(/^Error: /gm).length, patterns.length);
    t.notMatch(stderr, /\n +at /);
    t.same(w.snapshot(), before);
  };
  const misspelt = ['case.json', flow(3, { restrat: true, BC_1: { zone: [9], type: 'wall' } })];
  await refuses('keys and zones', misspelt, [], [/case.json: restrat/, /no zone 9/]);
  await refuses('a missing mesh and keys', misspelt, ['-p', 'none'], [/no such mesh/, /restrat/]);
  await refuses('flags', misspelt, ['-n', 0, '-d', 'abacus'], [/ranks/, /abacus/]);

  const monitor = {
    MR_1: { name: 'a', point: [5, 0, 0], variables: ['gauge_pressure'] },
    MR_2: { name: 'a_gauge', point: [0.1, 0.1, 0.1], variables: ['pressure'] },
  };
  const report = { monitor, forces: { FR_1: { name: 'f', zone: [3] } } };
  const late = python(
    flow(3, { restart: true, 'restart casename': 'other', report }),
    "parameters['report']['forces']['FR_1']['transform'] = lambda x, y, z: 1 / 0",
  );
  w.write('late.py', late);
  w.write('late_P2_OUTPUT', 'in the way');
  mkdirSync(w.path('late_results.h5'));
  await refuses(
    'faults that need the mesh',
    ['late.py', late],
    ['-c', 'late', '-n', 2],
    [
      /other_results.h5: .*no such checkpoint/,
      /MR_1 > point: \(5, 0, 0\) is outside/,
      /MR_1 also makes the column 'a_gauge_pressure'/,
      /ZeroDivisionError/,
      /late_results.h5: this is a folder/,
      /late_P2_OUTPUT: this is a file/,
    ],
  );
});

t.test('divergence exits 3, says where, and keeps the last checkpoint', async (t) => {
  const w = await workspace(t);
  await w.solve(flow(4));
  const good = await storedSolution(w.directory);
  w.write('case.json', flow(50, { restart: true, 'time marching': steady(50, { cfl: 500 }) }));
  const { status, stderr } = await w.runZcfd(['-n', 2]);
  t.equal(status, 3);
  t.match(
    stderr,
    /in cycle 5: (density|pressure) became -[\d.]+ \S+ in cell \d+ at \([\d., ]+\), [\d.]+ m from zone \d/,
  );
  t.match(stderr, 'checkpoint of cycle 4 is kept');
  t.match(w.text('case.log'), stderr);
  t.equal(w.status().state, 'diverged');
  t.same(await storedSolution(w.directory), good);
});

for (const [signal, expected, ranks] of [
  ['SIGINT', 130, 1],
  ['SIGTERM', 143, 2],
]) {
  t.test(`${signal} with -n ${ranks} finishes the step and writes a checkpoint`, async (t) => {
    const w = await workspace(t);
    w.write('case.json', flow(1e7, { report: { frequency: 1e6 } }));
    const result = await w.runZcfd(['-n', ranks], { signal, cue: /Cycle 1 / });
    t.match(result, { status: expected, stateWhenSignalled: 'running' });
    t.equal(w.status().state, 'stopped');
    const last = cycles(readReport(w.path('case_report.csv'))).at(-1);
    t.same(cycles((await w.solve(flow(last + 2, { restart: true }))).report), [last + 1, last + 2]);
  });
}

t.test('a signal during set-up ends even a control file that never would', async (t) => {
  const w = await workspace(t);
  w.write('case.py', "import time\nprint('thinking')\ntime.sleep(600)\n");
  const { status, stdout } = await w.runZcfd(['-n', 2], { signal: 'SIGTERM', cue: /thinking/ });
  t.equal(status, 143);
  t.match(stdout, 'stopped during set-up');
  t.same(readdirSync(w.directory), ['box.h5', 'case.py']);
});

t.test('a ramp function that fails part-way exits 1 and saves the flow', async (t) => {
  const w = await workspace(t);
  const ramp = "parameters['time marching']['ramp func'] = lambda cycle, step, cfl: [1, 1, 1, 1][cycle]";
  w.write('case.py', python(flow(9), ramp));
  const { status, stderr } = await w.runZcfd(['-n', 2]);
  t.equal(status, 1);
  t.match(stderr, /case.py: line 3.*IndexError[^]*checkpoint of cycle 3/);
  t.equal(w.status().state, 'failed');
  t.ok(existsSync(w.path('case_results.h5')));
});
