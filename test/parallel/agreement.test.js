// Any number of ranks, local or under MPI, gives one answer.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { difference, largest, readReport, steady, storedSolution } from '../helpers/cases.js';
import { inspect } from '../helpers/environment.js';
import { needsMpi, runZcfd, start } from '../helpers/mpi.js';
import { automatic, plate, plateCase, within } from '../helpers/turbulent.js';
import { flow, python, workspace } from '../run/support.js';

const duct = { cells: [30, 6, 5], shape: 'mixed', jitter: 0.2, sides: 'wfffff' };
const turbulent = (cycles, scheme, more) =>
  flow(cycles, {
    equations: 'rans',
    direction: [-0.2, 1, 0.1],
    scheme: { turbulence: { model: 'sst', 'rotation correction': 'rc' }, ...scheme },
    stream: { viscosity: 2e-2, 'turbulence intensity': 3, 'eddy viscosity ratio': 10 },
    report: {
      forces: { FR_1: { name: 'wall', zone: ['xmin'] } },
      monitor: { MR_1: { name: 'far', point: [0.9, 0.4, 0.6], variables: ['walldistance', 'eddy'] } },
    },
    ...more,
  });

/** The largest difference of any variable, over that variable's largest magnitude. */
function disagreement(one, other, width = 7) {
  const column = (values, k) => values.filter((_, at) => at % width === k);
  return largest(
    Array.from({ length: width }, (_, k) => difference(column(one, k), column(other, k)) / largest(column(one, k))),
  );
}

t.test('50 explicit SST cycles agree on 1, 2, 3 and 7 local ranks, of which some touch no wall', async (t) => {
  const w = await workspace(t, duct);
  for (const scheme of [{}, { 'leastsq gradients': true, limiter: 'barth jespersen' }]) {
    const parameters = turbulent(50, scheme, { 'write output': { 'no volume vtk': true } });
    const one = (await w.solve(parameters, { name: 'one' })).report.at(-1);
    for (const ranks of [2, 3, 7]) {
      const last = (await w.solve(parameters, { ranks })).report.at(-1);
      const gap = disagreement(await storedSolution(w.directory, 'one'), await storedSolution(w.directory));
      t.ok(gap < 1e-10, `${ranks} ranks: ${gap}`);
      for (const column of ['wall_Fy', 'far_walldistance', 'far_eddy'])
        within(t, last[column], one[column], 1e-9, column);
    }
  }
  t.ok(w.text('case_P7_OUTPUT/VISUALISATION/case_wall_50.pvtp').match(/<Piece/g).length < 7, 'ranks without a wall');
});

t.test('and under mpirun, with Python functions in every process', needsMpi, async (t) => {
  const w = await workspace(t, duct);
  const functions = `
parameters["scale"] = lambda point: {"coord": [point[0] + 0.1 * point[1], point[1], point[2]]}
parameters["initial"] = {"func": lambda **cell: {"pressure": 1e5 + 1e3 * cell["wall_distance"]}}
def ramp(solve_cycle, real_time_cycle, cfl):
    ramp.calls += 1
    return min(1.5, 0.1 * ramp.calls)
ramp.calls = 0
parameters["time marching"]["ramp func"] = ramp
parameters["report"]["forces"]["FR_1"]["transform"] = lambda x, y, z: [y, x, z]
print("read the case")`;
  w.write('case.py', python(turbulent(50), functions));
  const one = (await w.solve('case.py', { name: 'one' })).report.at(-1);
  for (const ranks of [1, 2, 3, 7]) {
    const { status, stdout, stderr } = await start(w.directory, [
      'mpirun',
      '-n',
      ranks,
      runZcfd,
      '-p',
      'box',
      '-c',
      'case',
    ]).ended;
    t.same([status, stderr, stdout.match(/read the case|Run completed/g).length], [0, '', 2], 'one voice');
    const gap = disagreement(await storedSolution(w.directory, 'one'), await storedSolution(w.directory));
    t.ok(gap < 1e-10, `${ranks} ranks: ${gap}`);
    within(t, readReport(w.path('case_report.csv')).at(-1).wall_Ftx, one.wall_Fy, 1e-7, 'the transformed force');
    t.match(w.text(`case_P${ranks}_OUTPUT/LOGGING/case.${ranks - 1}.log`), `Rank ${ranks - 1} of ${ranks}`);
  }
});

t.test('a checkpoint from 3 ranks restarts on 2, and VTK finds each cell once', async (t) => {
  const w = await workspace(t, duct);
  const frozen = { 'freeze limiter cycle': 5 };
  await w.solve(turbulent(20, frozen), { name: 'one' });
  await w.solve(turbulent(10, frozen, { 'write output': { 'volume variables': ['cellvolume'] } }), { ranks: 3 });
  const { centres, arrays } = w.vtk('case_P3_OUTPUT/case.pvd', '--values');
  const cells = (await storedSolution(w.directory)).length / 7;
  t.same([centres.length, new Set(centres.map(String)).size], [cells, cells]);
  within(
    t,
    arrays.cellvolume.values.reduce((a, b) => a + b),
    1,
    1e-12,
    'the volume',
  );
  await w.solve(turbulent(20, frozen, { restart: true }), { ranks: 2 });
  t.ok(disagreement(await storedSolution(w.directory, 'one'), await storedSolution(w.directory)) < 1e-10);
});

t.test('an implicit run on 8 ranks finds the same drag in at most 1.5 times the cycles', async (t) => {
  const { solve, directory } = plate(t);
  const parameters = plateCase({ model: 'sst', 'time marching': automatic() });
  const [one, eight] = [await solve(parameters), await solve(parameters, { ranks: 8 })];
  within(t, eight.last.wall_Fx, one.last.wall_Fx, 1e-6, 'drag');
  t.ok(
    eight.state === 'converged' && eight.last.Cycle <= 1.5 * one.last.Cycle,
    `${eight.last.Cycle} cycles against ${one.last.Cycle}`,
  );
  t.match(
    readFileSync(join(directory, 'case_P8_OUTPUT/LOGGING/case.7.log'), 'utf8'),
    /For each cycle: [1-9][\d.]* messages/,
  );
});

t.test('as many ranks as cells', async (t) => {
  const w = await workspace(t, { cells: [5, 1, 1] });
  for (const marching of [steady(5, { multigrid: 3 }), { ...automatic(), cycles: 60 }]) {
    const [one, five] = [1, 5].map((ranks) =>
      w.solve(flow(0, { 'time marching': marching }), { ranks, name: `on${ranks}` }),
    );
    await Promise.all([one, five]);
    t.ok(difference(await storedSolution(w.directory, 'on1'), await storedSolution(w.directory, 'on5')) < 1e-7);
  }
});

t.test('ranks read their slices from beyond 2³² bytes', async (t) => {
  const w = await workspace(t, duct);
  t.ok(inspect(join(import.meta.dirname, 'pad_mesh.py'), [w.path('box.h5'), w.path('padded.h5')]) > 2 ** 32);
  await w.solve(flow(3), { name: 'plain' });
  await w.solve(flow(3), { mesh: 'padded', ranks: 3 });
  t.ok(disagreement(await storedSolution(w.directory, 'plain'), await storedSolution(w.directory), 5) < 1e-12);
});
