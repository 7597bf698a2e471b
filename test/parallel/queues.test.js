// Runs that must fit a queue's time, or a rank's memory.
import { existsSync } from 'node:fs';
import t from 'tap';
import { secondsIn } from '../../dist/cli/cluster/job.js';
import { loadCase } from '../../dist/config/loadCase.js';
import { readZcfdMesh } from '../../dist/formats/zcfdMesh.js';
import { summariseZones } from '../../dist/mesh/zones.js';
import { estimateBytes } from '../../dist/run/capacity.js';
import { asHighOrder } from '../../validation/problems/polynomials.js';
import { difference, steady, storedSolution, unsteady } from '../helpers/cases.js';
import { runZcfd, start } from '../helpers/mpi.js';
import { automatic } from '../helpers/turbulent.js';
import { cycles, flow, viscous, workspace } from '../run/support.js';
import { eddies, small } from '../acoustics/support.js';

t.test('lengths of time', async (t) => {
  const texts = {
    600: 600,
    '1.5h': 5400,
    '90m': 5400,
    '45s': 45,
    '2:30': 150,
    '12:00:01': 43201,
    '1-02:00:00': 93600,
    '2-12': 216000,
    UNLIMITED: undefined,
    '': undefined,
  };
  for (const [text, seconds] of Object.entries(texts)) t.equal(secondsIn(text), seconds, text);
});

t.test('--max-time stops with a checkpoint, and --resume starts afresh or goes on', async (t) => {
  const w = await workspace(t);
  w.write('case.json', flow(1e9, { restart: true, report: { frequency: 1e6 } }));
  const { status, stdout } = await w.runZcfd(['-n', 2, '--max-time', '3s', '--resume']);
  t.same([status, w.status().state], [0, 'stopped']);
  const reached = Number(/Run stopped at cycle (\d+)/.exec(stdout)[1]);
  const { report } = await w.solve(flow(reached + 2, { 'restart ignore history': true }), { resume: true });
  t.same(cycles(report), [reached + 1, reached + 2]);
  t.match(await w.runZcfd(['--max-time', 'soon']), { status: 2, stderr: /--max-time: 'soon' is not a length of time/ });
});

t.test('a case too large for a rank is split, and keeps the folder of the -n given', async (t) => {
  const w = await workspace(t, { cells: [14, 14, 14] });
  w.write('case.json', flow(3, { 'write output': {} }));
  await w.solve('case.json', { name: 'whole' });
  const { status, stdout } = await start(w.directory, [runZcfd, '-p', 'box', '-c', 'case'], {
    ZCFD_RANK_MEMORY: '0.0011',
  }).ended;
  t.match([status, stdout], [0, /Ranks: 3 instead of 1, since this case needs about/]);
  t.same([w.status()['num processor'], existsSync(w.path('case_P3_OUTPUT'))], [1, false]);
  t.equal(w.vtk('case_P1_OUTPUT/case.pvd', '--values').centres.length, 14 ** 3);
  t.ok(difference(await storedSolution(w.directory), await storedSolution(w.directory, 'whole')) < 1e-13);
});

async function expectEstimates(t, box, cases) {
  const w = await workspace(t, box);
  const mesh = await readZcfdMesh(w.path('box.h5'));
  const ratios = [];
  for (const parameters of cases) {
    await w.solve(parameters);
    const used = 1e6 * /Memory: (\S+) MB/.exec(w.text('case_P1_OUTPUT/LOGGING/case.0.log'))[1];
    const { settings } = await loadCase(parameters, { directory: w.directory });
    ratios.push(estimateBytes(settings, mesh.cellCount, summariseZones(mesh)) / used);
  }
  t.ok(
    ratios.every((ratio) => ratio > 0.93 && ratio < 1.5),
    `${JSON.stringify(box)}: ${ratios.map((ratio) => ratio.toFixed(2))}`,
  );
}

t.test('the estimate of memory is close to what is allocated', async (t) => {
  const rans = (model, scheme) => ({ ...viscous, equations: 'rans', scheme: { turbulence: { model }, ...scheme } });
  const implicit = { 'time marching': automatic({ cycles: 1 }) };
  const multigrid = { 'time marching': steady(1, { multigrid: 10 }) };
  const cases = [
    {},
    rans('sst', { 'leastsq gradients': true, limiter: 'barth jespersen' }),
    multigrid,
    { ...rans('sst'), ...multigrid },
    implicit,
    { ...rans('sst'), ...implicit },
    {
      'time marching': { ...unsteady(2e-7, 2), 'moving mesh': true },
      FZ_1: { type: 'translating', vector: [1, 0, 0] },
      TR_1: { type: 'idw', zone: ['ymin'], func: (x, y, z, { time }) => [x, y + time, z] },
    },
  ];
  for (const box of [
    { cells: [28, 28, 28] },
    { cells: [16, 16, 16], shape: 'tet' },
    { cells: [150, 150, 1], sides: 'ffwfss' },
  ]) {
    await expectEstimates(
      t,
      box,
      cases.map((more) => flow(1, { direction: [1, -0.2, 0], ...more })),
    );
  }
});

t.test('and for the acoustic one', async (t) => {
  const keys = { FRPM_1: eddies({ 'frpm cart num mesh cells': [10, 10, 10], 'frpm domain translate': [0, 0, 0] }) };
  await expectEstimates(t, { cells: [6, 6, 6] }, [small(3, 1), small(3, 1, { keys })]);
  await expectEstimates(t, { cells: [5, 5, 5], shape: 'tet' }, [small(2, 1, { keys })]);
  await expectEstimates(t, { cells: [12, 12, 12], shape: 'tet' }, [small(0, 1)]);
});

t.test('so it is for the high-order solver', async (t) => {
  const sst = {
    ...viscous,
    equations: 'rans',
    scheme: { turbulence: { model: 'sst', 'rotation correction': 'rc' }, 'shock sensing': true },
  };
  const [implicit, multipoly] = [automatic({ cycles: 1 }), steady(1, { multipoly: true })];
  for (const [order, box, cases] of [
    [4, { cells: [4, 4, 4] }, [{}, { ...sst, 'time marching': implicit }]],
    [2, { cells: [5, 5, 5], shape: 'tet' }, [sst]],
    [3, { cells: [20, 20, 1], shape: 'mixed', sides: 'ffwfss' }, [{ ...viscous, 'time marching': multipoly }]],
  ])
    await expectEstimates(
      t,
      box,
      cases.map((more) => asHighOrder(order, flow(1, { direction: [1, -0.2, 0], ...more }))),
    );
});
