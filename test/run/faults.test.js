// Kills, second runs of one case, and cases too large for the machine.
import { copyFileSync, existsSync, readdirSync, renameSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { differences, killAndResume, prepare, results, scenarios } from '../../validation/problems/kills.js';
import { difference, storedSolution } from '../helpers/cases.js';
import { command, scratch } from '../helpers/environment.js';
import { runZcfd, start } from '../helpers/mpi.js';
import { run } from '../helpers/solver.js';
import { flow, workspace } from './support.js';

const [explicit, implicit, , overset] = Object.values(scenarios);

t.test('a run that is killed at random instants ends as the unbroken one does', async (t) => {
  t.match(await killAndResume(scratch(t), explicit, 3), { kills: 3, faults: { length: 0 } });
});

t.test(
  'a resumed run judges its convergence by the rows before the break, and one cut off at its end is wrapped up',
  async (t) => {
    const w = await workspace(t);
    await prepare(w.directory, implicit);
    const parameters = implicit.cases.case;
    const solve = (given, options) => w.solve(given, { mesh: 'case', resume: true, ...options });
    const { report } = await solve(parameters);
    const wanted = await results(w.directory, 'case');
    await solve(
      { ...parameters, 'time marching': { ...parameters['time marching'], cycles: report.length - 2 } },
      { resume: false },
    );
    await solve(parameters);
    t.same(differences(await results(w.directory, 'case'), wanted), []);

    w.write('case_status.txt', { ...w.status(), state: 'running' });
    rmSync(
      w.path(
        readdirSync(w.directory).find((name) => name.endsWith('_OUTPUT')),
        wanted.steps.at(-1),
      ),
    );
    t.same(differences(await results(w.directory, 'case'), wanted), ['state', 'steps']);
    t.match(await solve(parameters), { state: 'converged', report: { length: 0 } });
    t.same(differences(await results(w.directory, 'case'), wanted), []);
  },
);

t.test('a kill between the renamings of two checkpoints is made good', async (t) => {
  const directory = scratch(t);
  const solve = async (cycles, resume) => {
    const cases = Object.entries(overset.cases).map(([name, each]) => [
      name,
      { ...each, 'time marching': { ...each['time marching'], cycles } },
    ]);
    await prepare(directory, { ...overset, cases: Object.fromEntries(cases) });
    await run({ override: 'override.json', directory, threads: 1, resume });
    return storedSolution(directory, 'patch');
  };
  const [wanted, path] = [await solve(6), join(directory, 'patch_results.h5')];
  await solve(2);
  copyFileSync(path, `${path}.old`);
  await solve(4, true);
  renameSync(path, `${path}.next`);
  renameSync(`${path}.old`, path);
  t.equal(difference(await solve(6, true), wanted), 0);
});

t.test('a second run of a case is refused, and a stale lock is not', async (t) => {
  const w = await workspace(t);
  w.write('case.json', flow(1e8, { report: { frequency: 1e7 } }));
  const first = start(w.directory, [runZcfd, '-p', 'box', '-c', 'case', '-o', 1]);
  await first.shows(/Cycle 1 /);
  await t.rejects(w.solve(flow(2)), RegExp(`'case' is already running in this folder, as process ${first.pid}`));
  t.equal((await w.solve(flow(2), { name: 'other' })).state, 'completed');
  first.kill('SIGKILL');
  await first.ended;
  const [lock, left] = [w.path('.case.lock'), JSON.parse(w.text('.case.lock'))];
  const both = await Promise.allSettled([w.solve(flow(2)), w.solve(flow(2))]);
  t.same(both.map(({ status }) => status).sort(), ['fulfilled', 'rejected'], 'two in one process');
  t.notOk(existsSync(lock));

  w.write('.case.lock', { ...left, pid: process.pid });
  t.equal((await w.solve(flow(2))).state, 'completed', 'its number has gone to another process');
  w.write('.case.lock', { ...left, host: 'node7', space: 'another' });
  const touching = setInterval(() => utimesSync(lock, new Date(), new Date()), 100);
  await t.rejects(w.solve(flow(2)), /on node7/).finally(() => clearInterval(touching));
  w.write('.case.lock', '');
  t.equal((await w.solve(flow(2))).state, 'completed', 'nothing touches it');
});

t.test('a case that the machine cannot hold says so first, with the amount', async (t) => {
  const w = await workspace(t, { cells: [14, 14, 14] });
  w.write('case.json', flow(1));
  const within = (gibibytes, name, words) =>
    command(name, words, { cwd: w.directory, env: { ...process.env, ZCFD_MACHINE_MEMORY: gibibytes } });
  const [words, before] = [['-d', 'cpu', '-p', 'box', '-c', 'case'], w.snapshot()];
  t.match(within(0.001, 'run_zcfd', words), {
    status: 2,
    stderr: /2744 cells need at least 0.00123 GiB of memory, and there is room for 0.001 GiB/,
  });
  t.match(within(0.0013, 'run_zcfd', [...words, '-n', 2]), {
    status: 2,
    stderr: /needs about 0.002\d* GiB of memory, and there is room for 0.0013 GiB/,
  });
  t.same(w.snapshot(), before);
  t.match(within(0.002, 'run_zcfd', words), { status: 0, stdout: /Warning: this case needs about .* may kill it/ });
  t.match(within(0.002, 'validate_input', ['case', '-m', 'box']), {
    status: 0,
    stdout: /Memory: about 0.002\d* GiB for 2744 cells\nWarning: this machine/,
  });
});
