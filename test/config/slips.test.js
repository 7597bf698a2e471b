// Contradictions, which name both keys, and likely slips, which warn.
import t from 'tap';
import { loadCase } from '../../dist/config/loadCase.js';
import { rehearseSetUp } from '../../dist/run/rehearsal.js';
import { unsteady } from '../helpers/cases.js';
import { command } from '../helpers/environment.js';
import { flow, workspace } from '../run/support.js';
import { notesOf, problemsOf, stream } from './support.js';

const wall = (...zone) => ({ type: 'wall', zone });
const zones = [3, 4].map((code, k) => ({ zone: k + 1, code, name: `side${k + 1}`, boundary: true, faceCount: 4 }));

async function warningsOf({ directory }, parameters) {
  const loaded = await loadCase(parameters, { directory, onPrint() {} });
  return (await rehearseSetUp([{ mesh: 'box', loaded }], directory)).map(({ text }) => text);
}

t.test('contradictions name both keys', async (t) => {
  const loop = { IC_2: { reference: 'IC_3' }, IC_3: { reference: 'IC_4' }, IC_4: { reference: 'IC_2' } };
  const cases = [
    [{ BC_1: wall(1, 2), BC_2: wall('Side2') }, /BC_2 > zone: zone 2 is also in BC_1/],
    [{ BC_1: wall(1) }, /zone 2 'side2': no boundary condition covers its 4 faces with code 4.*Add 'BC_2'/],
    [{ BC_1: wall(1), BC_3: wall(2) }, /BC_3: there is no BC_2/],
    [loop, /IC_4 > reference: IC_2 ends up relative to itself, through IC_3 and IC_4/],
    [{ IC_2: { reference: 'ic_2' } }, /IC_2 > reference: IC_2 ends up relative to itself /],
  ];
  for (const [changes, text] of cases) {
    const [{ where, message, remedy }] = await problemsOf(changes, { zones });
    t.match(`${where}: ${message} ${remedy}`, text);
  }
});

t.test('validate_input refuses a monitor outside the mesh, and changes no file', async (t) => {
  const w = await workspace(t);
  w.write('case.json', flow(1, { report: { monitor: { MR_1: { name: 'far', point: [2, 0.5, 0.5] } } } }));
  const before = w.snapshot();
  t.match(command('validate_input', ['case', '-m', 'box'], { cwd: w.directory }), {
    status: 2,
    stderr: /MR_1 > point: \(2, 0.5, 0.5\) is outside the mesh/,
  });
  await t.rejects(warningsOf(w, flow(1, { 'time marching': unsteady(2, 2) })), /above the stable limit/);
  t.match(await warningsOf(w, flow(1, { restart: true })), [/not tried.*case_results.h5, which does not exist yet/]);
  t.strictSame(w.snapshot(), before);
});

t.test('a slow stream without preconditioning', async (t) => {
  const at = (mach) => ({ ...stream, V: { vector: [1, 0, 0], mach } });
  const slow = { IC_1: at(0.04) };
  t.match(await notesOf(slow), [/^warning euler > precondition: the stream is at Mach 0.04/]);
  const meant = [
    { IC_1: at(0.05) },
    { IC_1: at(0) },
    { ...slow, euler: { precondition: true } },
    { ...slow, 'time marching': unsteady(1, 2) },
    { ...slow, IC_2: at(0.5), BC_1: { type: 'farfield', condition: 'IC_2' } },
  ];
  for (const changes of meant) t.same(await notesOf(changes), []);
});

t.test('a mesh in millimetres', async (t) => {
  const w = await workspace(t, { size: [4500, 900, 900] });
  t.match(await warningsOf(w, flow(1)), [/^scale: the walls span 4500 m, so the mesh may be in millimetres/]);
  const rough = { type: 'wall', roughness: { type: 'length', scalar: 0.1 } };
  const terrain = {
    equations: 'rans',
    scheme: { turbulence: { model: 'sst' } },
    stream: { viscosity: 2e-5 },
    BC_1: rough,
  };
  for (const more of [{ scale: [0.001, 0.001, 0.001] }, terrain])
    t.notMatch((await warningsOf(w, flow(1, more))).join(), /millimetres/);
});

t.test('a coarse wall without a wall function', async (t) => {
  const w = await workspace(t);
  const logOf = async (viscosity, kind, options) => {
    const turbulent = { equations: 'rans', scheme: { turbulence: { model: 'sa' } }, stream: { viscosity } };
    await w.solve(flow(1, { ...turbulent, direction: [1, 0, 0], BC_1: { type: 'wall', kind } }), options);
    return w.text('case.log');
  };
  // A linear profile up to the first centre, at y = 0.125 m, has y+ = sqrt(rho U y / mu).
  const yPlus = /Warning: BC_1, zone 3 \(ymin\): y\+ averages (\d+) /.exec(
    await logOf(2e-5, 'noslip', { ranks: 2 }),
  )?.[1];
  t.ok(Math.abs(yPlus / Math.sqrt((1.161 * 173.6 * 0.125) / 2e-5) - 1) < 0.05, `y+ ${yPlus}`);
  t.notMatch(await logOf(2e-5, 'wallfunction'), /y\+/);
  t.notMatch(await logOf(5, 'noslip'), /y\+/);
});

t.test("the steady start of global steps says what it takes for 'auto'", async (t) => {
  const marching = { scheme: { kind: 'global timestepping' }, unsteady: { 'total time': 2, 'time step': 1, start: 5 } };
  const notes = await notesOf({ 'time marching': { ...marching, cfl: 'auto' } });
  t.match(notes.join(), /cfl: not used.*steady start takes 1/);
});
