import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, renameSync } from 'node:fs';
import t from 'tap';
import { finalCells } from '../helpers/cases.js';
import { assertNear } from '../helpers/elements.js';
import { flow, workspace } from '../run/support.js';
import { ask, needsParaView, withZutil } from './support.js';

const scripted = (cycles, scripts) => flow(cycles, { 'write output': { frequency: 2, scripts } });
const range = (values) => [Math.min(...values), Math.max(...values)];

t.test('a saved Catalyst state slices each step, whatever other scripts do', needsParaView, async (t) => {
  const w = await workspace(t);
  await w.solve(flow(1, { 'write output': {} }), { ranks: 1 });
  ask('pvpython', 'save_state.py', w.directory, {}, 'case_P1_OUTPUT', 'slice.py');
  renameSync(w.path('case_P1_OUTPUT'), w.path('gone'));
  w.write(
    'failing.py',
    `# script-version: 2.0
import os
from paraview import catalyst
options = catalyst.Options()
def catalyst_execute(info):
    if info.timestep == 2:
        raise ValueError("no such contour")
    if info.timestep == 4:
        print("all is well at", info.time)
    if info.timestep == 6:
        os._exit(7)
`,
  );
  const { state } = await w.solve(scripted(7, ['failing.py', 'slice.py']), { ranks: 2 });
  t.equal(state, 'completed');
  const extracts = ['cut', 'wall'].flatMap((name) => [2, 4, 6, 7].map((step) => `${name}_${step}.pvtp`));
  t.same(
    readdirSync(w.path('extracts')).filter((name) => name.endsWith('.pvtp')),
    extracts,
  );

  const layer = (await finalCells(w.path('box.h5'), w.directory)).filter(
    ({ centre }) => Math.abs(centre[2] - 0.5) < 0.1,
  );
  const cut = w.vtk('extracts/cut_7.pvtp');
  assertNear(t, cut.totalArea, 1, 1e-6, "the slice spans both ranks' cells");
  assertNear(t, cut.arrays.p.range, range(layer.map(({ pressure }) => pressure)), 1e-6, 'it has the last pressures');
  t.match(w.vtk('extracts/wall_7.pvtp'), { cells: 12, points: 20, arrays: { zone: { range: [3, 3] } } });
  const left = readdirSync(w.path('case_P2_OUTPUT'), { recursive: true });
  t.same(
    left.filter((name) => /\.p?vtu$|catalyst/.test(name)),
    [],
    'no volume file is kept',
  );

  const log = w.text('case.log');
  t.match(log, /Warning: the script failing.py failed at step 2. The run goes on.[^]*ValueError: no such contour/);
  t.match(log, 'failing.py: all is well at 4.0');
  t.match(log, /Warning: the script failing.py failed at step 6, and is not run again: .* \(status 7\)/);
  t.same(log.match(/.*slice\.py.*/g).toSorted(), [
    "slice.py: 'case.pvd' is the live volume",
    "slice.py: 'case_wall.pvd' is the live wall",
  ]);
});

t.test("a state's sources are matched to the run by their names", async (t) => {
  const w = await workspace(t);
  const offered = { volume: ['flat_wall_P2_OUTPUT/.catalyst/VISUALISATION/flat_wall_4_0.vtu'], wall: [] };
  const match = (...names) => {
    w.write('state.py', names.map((name) => `SomeReader(registrationName='${name}')\n`).join(''));
    const code = `import json\nfrom zcfd_paraview.channels import connect\nprint(json.dumps(connect('state.py', ${JSON.stringify(offered)})))`;
    const options = { cwd: w.directory, env: { ...process.env, ...withZutil }, encoding: 'utf8' };
    const { stdout, stderr } = spawnSync('python3', ['-c', code], options);
    return stderr || names.map((name) => JSON.parse(stdout.trim().split('\n').at(-1))[name] ?? 'file');
  };
  t.same(match('flat_wall.pvd', 'flat_wall_wall.pvd', 'other.pvd', 'car.stl'), ['volume', 'wall', 'file', 'file']);
  t.same(match('flat_wall_20.pvtu', 'flat_wall_wall_20.pvtp'), ['volume', 'wall']);
  t.same(match('coarse.pvd', 'coarse_wall.pvd', 'coarse_interpolate_cut.pvd'), ['volume', 'wall', 'file']);
  t.same(match('input', 'terrain.vtu'), ['volume', 'file']);
  t.match(match('coarse.pvd', 'terrain.vtu'), "Rename the right one to 'input'");
  t.match(match('flat_wall_inflow.pvd'), 'this run has no inflow boundary');
});

t.test('a missing ParaView is found before the run begins', async (t) => {
  const w = await workspace(t);
  w.write('slice.py', '');
  w.write('case.json', scripted(2, ['slice.py']));
  t.teardown(() => delete process.env.ZCFD_PVPYTHON);
  for (const [program, complaint] of [
    [w.path('pvpython'), /cannot be started/],
    [process.execPath, /ended \(status 1\)/],
  ]) {
    process.env.ZCFD_PVPYTHON = program;
    const { status, stderr } = await w.runZcfd();
    t.equal(status, 2);
    t.match(stderr, /scripts.*need ParaView's Python[^]*ZCFD_PVPYTHON/);
    t.match(stderr, complaint);
    t.notOk(existsSync(w.path('case_report.csv')));
  }
});
