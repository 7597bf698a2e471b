// The process of a Python control file is killed in the course of a run.
import t from 'tap';
import { sound } from '../../validation/problems/sound.js';
import { dualTime } from '../../validation/problems/unsteadyFlows.js';
import { storedWaves } from '../acoustics/support.js';
import { steady, storedSolution } from '../helpers/cases.js';
import { flow, python, workspace } from './support.js';

const prelude = `import os, signal, threading, time, zutil
calls = 0
def die():
    os.kill(os.getpid(), signal.SIGKILL)
def counted(value, fatal):
    global calls
    calls += 1
    if calls == fatal and mortal:
        die()
    return value
mortal = zutil.define("mortal", False)
`;
const ending = /the Python process that runs case.py ended \(SIGKILL\)\n.*\n +A checkpoint of cycle (\d+) was written/;
const forces = `parameters['report'] = {'forces': {'FR_1': {'name': 'wall', 'zone': [3], 'transform': lambda *v: counted(v, 28)}}}`;

const implicitly = flow(0, { 'time marching': dualTime(1e-3, 4, { cycles: 3, convergence: undefined }) });

const uses = {
  "a force's transform": [flow(8), forces, 2],
  'one within a dual time step': [
    flow(0, { 'time marching': steady(3, { unsteady: { 'total time': 3e-4, 'time step': 1e-4 } }) }),
    forces,
  ],
  'one at the end of an implicit one': [implicitly, forces.replace('28', '32')],
  'one within an implicit one': [implicitly, forces],
  'one in the last cycle': [flow(5), forces],
  'a source of sound that one rank holds': [
    sound(1, { time: 8 * 2 ** -17, steps: 8, report: { page: false } }),
    `parameters['dgcaa']['volume source'] = {'box': [[0, 0, 0], [0.2, 0.2, 0.2]],
    'func': lambda x, y, z, time: die() if mortal and time > 6.5 * 2 ** -17 else time}`,
    2,
    storedWaves,
  ],
};

for (const [name, [parameters, code, ranks = 1, read = storedSolution]] of Object.entries(uses)) {
  t.test(`in ${name}`, async (t) => {
    const w = await workspace(t);
    w.write('case.py', python(JSON.parse(JSON.stringify(parameters)), prelude + code));
    await w.solve('case.py', { ranks, name: 'whole' });
    await t.rejects(w.solve('case.py', { ranks, define: { mortal: true } }), {
      name: 'SystemError',
      message: ending,
    });
    t.match(w.text('case.log'), ending);
    t.equal(w.status().state, 'failed');
    await w.solve('case.py', { ranks, resume: true });
    t.strictSame(await read(w.directory), await read(w.directory, 'whole'), 'the run resumes to the same bits');
    const rowsOf = (...files) => files.flatMap((file) => w.text(file).split('\n').slice(1, -1));
    t.same(rowsOf('case_report.restart.csv', 'case_report.csv'), rowsOf('whole_report.csv'), 'with each row once');
  });
}

t.test('while idle', async (t) => {
  const w = await workspace(t);
  const watcher = `
def watch():
    while not os.path.exists('case_report.csv'):
        time.sleep(0.01)
    die()
threading.Thread(target=watch, daemon=True).start()`;
  w.write('case.py', python(flow(1e8), prelude + watcher));
  await t.rejects(w.solve('case.py'), { name: 'SystemError', message: ending });
  const cycle = Number(ending.exec(w.text('case.log'))[1]);
  const { report } = await w.solve(flow(cycle + 1), { resume: true });
  t.match(report, [{ Cycle: cycle + 1 }]);
});
