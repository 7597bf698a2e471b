// The GPU's code path, on the stand-in, gives the CPU's answers and keeps its data to itself.
import t from 'tap';
import { sanitizerEnv } from '../../scripts/sanitizers.js';
import { annulusAgainstSector, sector } from '../../validation/problems/periodicFlows.js';
import { difference, steady, storedSolution } from '../helpers/cases.js';
import { scratch } from '../helpers/environment.js';
import { needsMpi, runZcfd, start } from '../helpers/mpi.js';
import { automatic, plate, plateCase, within } from '../helpers/turbulent.js';
import { flow, viscous, workspace } from '../run/support.js';

const device = 'emulated-gpu';
const command = [runZcfd, '-d', device, '-p', 'box', '-c', 'case'];
const sst = { ...viscous, equations: 'rans', scheme: { turbulence: { model: 'sst', 'rotation correction': 'rc' } } };

t.test('the self-test passes on one rank, and on two under AddressSanitizer and UBSan', async (t) => {
  for (const [ranks, env] of [[1], [2, sanitizerEnv()]]) {
    const result = await start(scratch(t), [runZcfd, '--self-test', '-d', device, '-n', ranks], env).ended;
    t.match(result, {
      status: 0,
      stderr: /^$/,
      stdout: /SST, implicit .* agrees\n.*nothing of a GPU.\n.* on all 13 solvers/,
    });
  }
});

t.test('an explicit run has the bits, the report and the pictures of the CPU, and restarts on either', async (t) => {
  const w = await workspace(t, { cells: [6, 5, 4], shape: 'mixed', jitter: 0.2 });
  const parameters = (cycles, more) =>
    flow(cycles, {
      ...sst,
      scheme: { ...sst.scheme, 'first order cycles': 5, 'freeze limiter cycle': 12 },
      report: {
        forces: { FR_1: { name: 'wall', zone: ['ymin'] } },
        monitor: { MR_1: { name: 'probe', point: [0.4, 0.4, 0.6], variables: ['p', 'eddy'] } },
      },
      'write output': { 'volume variables': ['V', 'eddy'] },
      ...more,
    });
  const last = (await w.solve(parameters(24), { name: 'cpu', device: 'cpu', ranks: 2 })).report.at(-1);
  await w.solve(parameters(14), { device, ranks: 2 });
  await w.solve(parameters(16, { restart: true }), { device: 'cpu', ranks: 2 });
  const { report } = await w.solve(parameters(24, { restart: true }), { device, ranks: 2 });
  t.equal(difference(await storedSolution(w.directory), await storedSolution(w.directory, 'cpu')), 0);
  for (const column of ['rho', 'wall_Fx', 'probe_eddy']) within(t, report.at(-1)[column], last[column], 1e-12, column);
  const [own, theirs] = ['case', 'cpu'].map((name) => w.text(`${name}_P2_OUTPUT/VISUALISATION/${name}_24_1.vtu`));
  t.ok(own === theirs, 'the volume files');
  t.match(w.text('case.log'), 'Device: emulated GPU (a test on the CPU, not a GPU result) on each of 2 ranks');
});

t.test('implicit RANS finds the same forces in at most twice the cycles', async (t) => {
  const { solve } = plate(t);
  for (const [model, ranks] of Object.entries({ sa: 1, sst: 2 })) {
    const parameters = plateCase({ model, 'time marching': automatic() });
    const [cpu, own] = [await solve(parameters, { device: 'cpu' }), await solve(parameters, { device, ranks })];
    t.ok(
      own.state === 'converged' && own.last.Cycle <= 2 * cpu.last.Cycle,
      `${own.last.Cycle} against ${cpu.last.Cycle}`,
    );
    within(t, own.last.wall_Fx, cpu.last.wall_Fx, 1e-6, model);
  }
});

t.test('rotated periodic pairs, explicit and implicit', async (t) => {
  const { gap } = await annulusAgainstSector(scratch(t), { marching: steady(6) }, { device, ranks: 2 });
  t.ok(gap < 1e-10, `sector against annulus: ${gap}`);
  const { solve, directory } = await sector(scratch(t), { around: 1, sectors: 40 });
  for (const name of ['cpu', device])
    await solve({ equations: 'viscous', marching: automatic() }, { name, device: name });
  t.ok(difference(await storedSolution(directory, 'cpu'), await storedSolution(directory, device)) < 1e-7);
});

/** What each cycle of the last run moved, from the first rank's log. */
function traffic(w, ranks) {
  const log = w.text(`case_P${ranks}_OUTPUT/LOGGING/case.0.log`);
  const names = { sent: 'bytes in all', up: 'bytes up', down: 'bytes down', launches: 'launches', replays: 'replays' };
  return Object.fromEntries(
    Object.entries(names).map(([name, words]) => [name, Number(log.match(`(\\S+) ${words}`)[1])]),
  );
}

t.test('between outputs, nothing crosses but halos and reduced numbers', async (t) => {
  const w = await workspace(t, { cells: [12, 10, 10] });
  const report = { page: false, forces: { FR_1: { name: 'wall', zone: ['ymin'] } } };
  const marchings = { explicit: steady(6), multigrid: steady(6, { multigrid: 3 }), implicit: automatic({ cycles: 6 }) };
  for (const [name, marching] of Object.entries(marchings)) {
    for (const ranks of [1, 2]) {
      await w.solve(flow(0, { ...sst, report, 'time marching': marching }), { device, ranks });
      const { sent, up, down } = traffic(w, ranks);
      // One number for each of a rank's cells would be 4,800 bytes.
      t.ok(Math.abs(up - sent) < 1600 && Math.abs(down - sent) < 1600, `${name} on ${ranks}: ${[up, down, sent]}`);
    }
  }
});

t.test('cycles are replayed, unless launches are synchronous; neither that nor pinning changes a bit', async (t) => {
  const w = await workspace(t);
  w.write('case.json', flow(60, { ...sst, report: { frequency: 100 } }));
  await w.solve('case.json', { name: 'cpu', device: 'cpu' });
  const run = async (env) => {
    await start(w.directory, command, env).ended;
    t.equal(difference(await storedSolution(w.directory), await storedSolution(w.directory, 'cpu')), 0);
    return traffic(w, 1);
  };
  const [replayed, plain] = [await run(), await run({ ZCFD_DISPATCH_SYNC: '1', ZCFD_DISABLE_PINNED: '1' })];
  // The stand-in launches every third replay afresh, to check it.
  t.ok(replayed.replays > 1 && replayed.launches < 0.5 * plain.launches, JSON.stringify([replayed, plain]));
  t.equal(plain.replays, 0);
});

t.test("under MPI, halos may go straight from the device's memory", needsMpi, async (t) => {
  const w = await workspace(t, { cells: [8, 8, 8] });
  w.write('case.json', flow(8, { ...sst, 'time marching': steady(8, { multigrid: 2 }) }));
  await w.solve('case.json', { name: 'cpu', device: 'cpu', ranks: 2 });
  const switches = [
    [{}, /on each of 2 ranks/, true],
    [{ MPICH_GPU_SUPPORT_ENABLED: '1' }, /MPICH_GPU_SUPPORT_ENABLED: halos are handed to MPI/, false],
    [{ ZCFD_NCCL: '1' }, /handed to MPI.*\nZCFD_NCCL acts as ZCFD_GPUDIRECT/, false],
  ];
  for (const [env, stdout, staged] of switches) {
    t.match(await start(w.directory, [...command, '--mpi', '-n', 2], env).ended, { status: 0, stdout });
    t.equal(difference(await storedSolution(w.directory), await storedSolution(w.directory, 'cpu')), 0);
    const { sent, down } = traffic(w, 2);
    t.equal(down > 0.1 * sent, staged);
  }
  t.match((await start(w.directory, [...command, '-n', 2], { ZCFD_GPUDIRECT: '1' }).ended).stdout, /does not apply/);
});
