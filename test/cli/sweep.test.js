import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { findSwept } from '../../dist/config/sweptValues.js';
import { readReport, writeBox } from '../helpers/cases.js';
import { root } from '../helpers/environment.js';
import { cycles, flow, workspace } from '../run/support.js';

t.test('ranges and lists', async (t) => {
  const values = (text) => findSwept(['fixed=[1, 2]', `a=${text}`, 'note="x,y"', 'path=C:d']).values;
  t.strictSame(values('-2:5:2'), [-2, 0, 2, 4]);
  t.strictSame(values('0.3:-0.1:-0.1'), [0.3, 0.2, 0.1, 0, -0.1]);
  t.strictSame(values('1e6:2e6:1e6, 5e6'), [1e6, 2e6, 5e6]);
  t.strictSame(values('sst,sa-neg'), ['sst', 'sa-neg']);
  t.strictSame(values('[1,0],[0,1]'), [
    [1, 0],
    [0, 1],
  ]);
  const faults = {
    4: /no range/,
    '0:4': /three numbers/,
    '0:4:0': /do not lead/,
    '4:0:1': /do not lead/,
    '0:1:1e-9': /more than/,
  };
  for (const [text, message] of Object.entries(faults)) t.throws(() => values(text), message, text);
  t.throws(() => findSwept(['a=1,2', 'b=0:1:1']), /'a' and 'b' each have/);
});

/** A stream whose angle to a wall is `alpha`. It is bad input at 13, and diverges at 14. */
async function sweeping(t, marching) {
  const w = await workspace(t, { cells: [4, 4, 1], sides: 'ffwfss' });
  const report = { forces: { FR_1: { name: 'wall', zone: ['ymin'] } } };
  const write = (more = '') =>
    w.write(
      'case.mjs',
      `export function parameters({ define }) {
        const given = ${JSON.stringify(flow(1, { report, 'time marching': marching }))};
        const alpha = define('alpha', 0);
        given.IC_1.V = { vector: [1, -alpha / 50, 0], mach: define('mach', 0.5) };
        if (alpha === 13) given.IC_1.temperature = -1;
        if (alpha === 14) given['time marching'].cfl = 500;
        ${more}
        return given;
      }`,
    );
  write();
  const sweep = (flags, { signal, cue } = {}) => {
    const words = ['-p', 'box', '-c', 'case', '-o', '1', '-d', 'cpu', ...flags.split(' ')];
    const child = spawn(join(root, 'bin/zcfd_sweep'), words, { cwd: w.directory });
    let output = '';
    for (const stream of [child.stdout, child.stderr]) {
      stream.on('data', (data) => {
        output += data;
        if (signal && !child.killed && cue.test(output)) child.kill(signal);
      });
    }
    return new Promise((resolve) =>
      child.on('close', (status) => resolve({ status, output, points: output.match(/(?<=^Point \d+ of \d+: ).*/gm) })),
    );
  };
  const table = () => {
    const [header, ...rows] = w
      .text('case_sweep.csv')
      .trimEnd()
      .split('\n')
      .map((line) => line.split(','));
    return rows.map((row) => Object.fromEntries(header.map((name, k) => [name, row[k]])));
  };
  return { ...w, write, sweep, table };
}

const converging = { scheme: { name: 'runge kutta' }, cfl: 1.5, cycles: 2000, convergence: { 'residual orders': 7 } };

t.test('neighbours, failed points, running again and changed inputs', async (t) => {
  const w = await sweeping(t, converging);
  const before = w.snapshot();
  t.match(await w.sweep('--define alfa=1,2'), { status: 2, output: /does not read this value/ });
  t.same(w.snapshot(), before);

  const first = await w.sweep('--define alpha=10,2,13,14,11 --define mach=0.4');
  t.equal(first.status, 1);
  t.same(first.points, ['alpha = 10', ...[2, 13, 14, 11].map((alpha) => `alpha = ${alpha}, from alpha = 10`)]);
  const rows = w.table();
  t.same(
    rows.map(({ alpha, state }) => `${alpha} ${state}`),
    ['10 converged', '2 converged', '13 failed', '14 diverged', '11 converged'],
  );
  t.same([rows[2].wall_Fy, rows[3].wall_Fy], ['', '']);

  const alone = (await w.solve('case', { name: 'alone', define: { alpha: 11, mach: 0.4 } })).report.at(-1);
  t.ok(Math.abs(rows[4].wall_Fy / alone.wall_Fy - 1) < 1e-6, 'the answer is that of a run on its own');
  t.ok(Number(rows[4].cycles) < 0.9 * alone.Cycle, `${rows[4].cycles} cycles against ${alone.Cycle}`);
  t.equal(Number(rows[4].rho), readReport(w.path('case_alpha_11_report.csv')).at(-1).rho);

  const again = await w.sweep('--define alpha=2,10,11,14 --define mach=0.4');
  t.match(again, { status: 3, points: { length: 1, 0: 'alpha = 14, from alpha = 11' } });
  t.same(w.table()[0], rows[1]);

  const redone = { status: 0, output: /have changed, so 1 finished/, points: ['alpha = 2'] };
  t.match(await w.sweep('--define alpha=2:2:1'), redone, 'a fixed value');
  w.write("given.restart = true; given['time marching'].cycles = 3;");
  t.match(await w.sweep('--define alpha=2:2:1'), redone, 'the control file');
  t.match(w.table(), [{ state: 'completed', cycles: '3' }]);
  await writeBox(w.path('box.h5'), { cells: [4, 4, 1], sides: 'ffwfss', size: [2, 1, 1] });
  t.match(await w.sweep('--define alpha=2:2:1'), redone, 'the mesh');
});

t.test('a signal stops it, and the interrupted point goes on', async (t) => {
  const total = 12000;
  const w = await sweeping(t, { scheme: { name: 'runge kutta' }, cfl: 1, cycles: total });
  w.write('given.report.frequency = 100; if (alpha !== 2) given["time marching"].cycles = 5;');
  const stopped = await w.sweep('--define alpha=1:3:1', { signal: 'SIGTERM', cue: /Cycle 100 / });
  t.equal(stopped.status, 143);
  t.same(
    w.table().map(({ state }) => state),
    ['completed', 'stopped', 'pending'],
  );
  t.notOk(existsSync(w.path('case_alpha_3.log')));
  const reached = Number(w.table()[1].cycles);

  const resumed = await w.sweep('--define alpha=1:3:1');
  t.match(resumed, { status: 0, points: ['alpha = 2, from its checkpoint', 'alpha = 3, from alpha = 2'] });
  t.ok(cycles(readReport(w.path('case_alpha_2_report.csv')))[0] > reached);
  t.same(
    w.table().map((row) => Number(row.cycles)),
    [5, total, 5],
  );
});

t.test('a warm start is scaled to its own reference condition, as a closed domain needs', async (t) => {
  const w = await workspace(t, { sides: 'wwwwww' });
  const report = { monitor: { MR_1: { name: 'm', point: [0.4, 0.4, 0.4], variables: ['p'] } } };
  const still = (pressure) => flow(1, { mach: 0, stream: { pressure }, report });
  await w.solve(still(1e5), { name: 'low' });
  const [{ m_p: pressure }] = (await w.solve(still(3e5), { startFrom: 'low' })).report;
  t.ok(Math.abs(pressure / 3e5 - 1) < 1e-12);
});
