// The two ways in: the library, and the command as a person sees it.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import t from 'tap';
import { steady } from '../helpers/cases.js';
import { root } from '../helpers/environment.js';
import { cycles, flow, python, workspace } from './support.js';

const pythonFunctions = `print('loading')
def ramp(cycle, step, cfl):
    print('ramp', cycle)
    return 0.1 * cycle
parameters['time marching']['ramp func'] = ramp
parameters['scale'] = lambda p: {'coord': [2 * p[0], p[1], p[2]]}
parameters['initial'] = {'func': lambda **k: {'pressure': 1e5 + 1e3 * k['location'][0]}}`;

const moduleFunctions = `console.log('loading');
parameters['time marching']['ramp func'] = (cycle) => (console.log('ramp', cycle), 0.1 * cycle);
parameters.scale = [2, 1, 1];
parameters.initial = { func: ({ location }) => ({ pressure: 1e5 + 1e3 * location[0] }) };`;

t.test('Python and JavaScript functions give the same run, and their prints reach the log', async (t) => {
  const w = await workspace(t);
  w.write('a.py', python(flow(3), pythonFunctions));
  w.write('b.mjs', `export const parameters = ${JSON.stringify(flow(3))};\n${moduleFunctions}`);
  for (const name of ['a', 'b']) {
    t.equal((await w.runZcfd(['-c', name, '-n', 2])).status, 0);
    t.same(w.text(`${name}.log`).match(/^(loading|ramp \d)$/gm), ['loading', 'ramp 1', 'ramp 2', 'ramp 3']);
  }
  t.equal(w.text('a_report.csv'), w.text('b_report.csv'));
});

t.test('a script of concurrent and failed runs prints nothing and ends by itself', async (t) => {
  const w = await workspace(t);
  w.write('a.py', python(flow(3), pythonFunctions));
  const script = `import { run } from '${pathToFileURL(join(root, 'dist/index.js'))}';
    const runs = [{ name: 'x', threads: 2 }, { name: 'y', threads: 1, ranks: 2 }, { mesh: 'none' }, { rank: 2 }];
    const ends = await Promise.allSettled(runs.map((more) => run({ mesh: 'box', parameters: 'a.py', ...more })));
    process.stdout.write(ends.map(({ value, reason }) => value?.state ?? reason.name).join());`;
  const options = { cwd: w.directory, encoding: 'utf8', timeout: 60_000 };
  const { status, stdout, stderr } = spawnSync(process.execPath, ['--input-type=module', '-e', script], options);
  t.same([status, stdout, stderr], [0, 'completed,completed,InputError,InputError', '']);
});

t.test('an AbortSignal stops a run', async (t) => {
  const w = await workspace(t);
  t.same(await w.solve(flow(9), { signal: AbortSignal.abort() }), { state: 'stopped', report: [], solvingSeconds: 0 });
  t.same(readdirSync(w.directory), ['box.h5']);
  const stop = new AbortController();
  const ramp = (cycle) => (cycle === 3 && stop.abort(), 1);
  const { state, report } = await w.solve(flow(9, { 'time marching': steady(9, { 'ramp func': ramp }) }), {
    signal: stop.signal,
  });
  t.same([state, cycles(report), w.status().state], ['stopped', [1, 2, 3], 'stopped']);
});

t.test('a terminal shows a bar that moves, even while a function is called in each cycle', async (t) => {
  const w = await workspace(t);
  const slow = "import time\nparameters['time marching']['ramp func'] = lambda *_: time.sleep(0.03) or 1";
  w.write('box.py', python(flow(30), slow));
  const words = ['-c', 'import pty, sys; pty.spawn(sys.argv[1:])', join(root, 'bin/run_zcfd'), '-p', 'box', '-o', '1'];
  const env = { ...process.env, TERM: 'xterm' };
  const { stdout } = spawnSync('python3', words, { cwd: w.directory, encoding: 'utf8', env });
  t.match(stdout, /\] cycle [12]\d\/30 \| \d+s left \| rho \d/);
  t.same(stdout.match(/Cycle \d+/g), ['Cycle 30']);
  t.match(stdout, 'Run completed at cycle 30');
});
