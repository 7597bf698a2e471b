// `TR_n` and `mesh transform matrix`, from the control file to a run.
import { join } from 'node:path';
import t from 'tap';
import { problemSignature } from '../../dist/config/problemSignature.js';
import { shapedBox } from '../../validation/problems/shapedBoxes.js';
import { loadFiles, minimal, notesOf, problemsOf, rejection, settingsOf } from '../config/support.js';
import { difference, storedSolution } from '../helpers/cases.js';
import { ripple } from '../helpers/deforming.js';
import { flow, python, workspace } from '../run/support.js';

const block = (more) => ({ TR_1: { zone: [3], func: ripple, ...more } });
const matrix = (...rows) => ({ 'mesh transform matrix': [...rows, [0, 0, 0, 1]].slice(0, 4) });

t.test('the keys have their defaults, and each slip its place', async (t) => {
  const methodOf = async (more) => (await settingsOf(block(more))).transforms[0].method;
  t.same(await methodOf({}), { type: 'rbf', basis: 'c2', radius: 1, tolerance: 0.01, maxError: 0.1 });
  t.same(await methodOf({ type: 'IDW' }), {
    type: 'idw',
    nearest: 100,
    distance: 1,
    stiffness: 0.5,
    powers: [3, 5, 10],
  });
  t.match(await notesOf(block({ type: 'idw', alpha: 2 })), [/TR_1 > alpha: not used/]);

  const zones = [{ zone: 3, code: 3, boundary: true, faceCount: 1 }];
  const slips = [
    ['TR_1 > zone', /empty/, block({ zone: [] })],
    ['TR_1 > zone', /no zone 9/, block({ zone: [9] })],
    ['TR_1 > fixed zones', /zone 3 is also in 'zone'/, block({ 'fixed zones': [3] })],
    ['TR_1 > func', /required/, block({ func: undefined })],
    ['TR_1 > type', /expected/, block({ type: 'rbf multi', alpha: 3 })],
    ['TR_1 > base point fraction', /up to 1/, block({ type: 'rbf multiscale', 'base point fraction': 10 })],
    ['TR_1', /a dictionary/, { TR_1: 3 }],
    ['mesh transform matrix', /four rows/, matrix([1, 0, 0], [0, 1, 0], [0, 0, 1])],
    ['mesh transform matrix', /singular/, matrix([1, 2, 0, 0], [2, 4, 0, 0], [0, 0, 1, 0])],
    ['mesh transform matrix', /last row/, matrix([1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [5, 0, 0, 1])],
  ];
  for (const [where, message, changes] of slips)
    t.match(await problemsOf(changes, { zones }), { length: 1, 0: { where, message } }, where);

  const variants = [{}, block({}), block({ alpha: 2 }), matrix([2, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0])];
  t.equal(new Set((await Promise.all(variants.map(settingsOf))).map(problemSignature)).size, 4);
});

const pythonFunctions = `
def still(x, y, z, by=1): return {"v1": x + by, "v2": y, "v3": z}
def named(x, y, z, time=0): return [x + time, y, z]
def gathered(x, y, z, **kwargs): return [x + kwargs["time"], y, z]
def speed(**kwargs): return {"velocity": [kwargs["time"], kwargs["time step"], 0]}
def slow(time, time_step): return {"speed": time}
for k, f in enumerate([still, named, gathered, speed, slow]): parameters[f"TR_{k + 1}"] = {"zone": [1], "func": f}`;

const scriptFunctions = `const functions = [
  (x, y, z, by = 1) => ({ v1: x + by, v2: y, v3: z }),
  (x, y, z, time = 0) => [x + time, y, z],
  (x, y, z, { time }) => [x + time, y, z],
  (given) => ({ velocity: [given.time, given['time step'], 0] }),
  ({ time }) => ({ speed: time }),
];
export const parameters = ${JSON.stringify(minimal)};
functions.forEach((func, k) => (parameters['TR_' + (k + 1)] = { zone: [1], func }));`;

t.test('functions of time, in each language', async (t) => {
  const files = { 'a.py': python(minimal, pythonFunctions), 'a.mjs': scriptFunctions, 'a.ts': scriptFunctions };
  for (const [name, text] of Object.entries(files)) {
    const { settings, functions } = await loadFiles(t, { [name]: text });
    const [still, named, gathered, speed, slow] = settings.transforms;
    for (const [{ func, takesTime }, timed] of [
      [still, false],
      [named, true],
      [gathered, true],
    ]) {
      t.equal(takesTime, timed, name);
      const moved = await functions.call(func, 'motion', { points: Float64Array.of(1, 2, 3), time: 0.5 });
      t.same([...moved], [timed ? 1.5 : 2, 2, 3]);
    }
    const now = { time: 2, timeStep: 0.25 };
    t.same([...(await functions.call(speed.func, 'velocity', now))], [2, 0.25, 0]);
    t.match(await rejection(functions.call(slow.func, 'velocity', now)), [
      { message: "the function gave {'speed': 2} at time 2 s", remedy: /'velocity': \[u, v, w\]/ },
    ]);
  }
});

/** The solution on the workspace's box, with its nodes moved by `bend` beforehand. */
async function onBentBox(w, bend, parameters) {
  await shapedBox(w.directory, { name: 'bent', cells: [4, 4, 3], sides: 'ffwfff', bend });
  await w.solve(parameters, { mesh: join(w.directory, 'bent.h5'), name: 'bent' });
  return storedSolution(w.directory, 'bent');
}

t.test('a run is on the deformed mesh, with its blocks applied in turn after the scale', async (t) => {
  const w = await workspace(t);
  const TR_1 = { zone: ['ymin', 'xmin'], basis: 'tps', func: (x, y, z) => [x, y + 0.2 * x, z] };
  const TR_2 = { ...TR_1, type: 'rbf multiscale', 'base point fraction': 1 };
  TR_2.func = (x, y, z, { time }) => [x + 0.3 * y + time, y, z];
  const parameters = (cycles, more) => flow(cycles, { scale: [2, 1, 1], TR_1, TR_2, ...more });
  await w.solve(parameters(3));
  await w.solve(parameters(6, { restart: true }), { ranks: 2 });
  const expected = await onBentBox(w, ([x, y, z]) => [2 * x + 0.3 * (y + 0.4 * x), y + 0.4 * x, z], flow(6));
  t.ok(difference(await storedSolution(w.directory), expected) < 1e-12);
  t.match(w.text('case.log'), /TR_1 moves 36 surface nodes by up to 0.4 m, by rbf with .*\n.*TR_2 .* as at time 0/);
  t.notMatch(w.text('case.log'), /elsewhere/);
});

t.test('the matrix comes before the scale, and may mirror', async (t) => {
  const w = await workspace(t);
  const placed = { scale: [2, 1, 1], ...matrix([1, 0.2, 0, 0.5], [0, 1, 0, 0], [0, 0, -1, 1]) };
  const report = { monitor: { MR_1: { name: 'probe', point: [2.9, 0.1, 0.1], variables: ['p'] } } };
  const probe = async (parameters, options) => (await w.solve(parameters, options)).report.at(-1).probe_p;
  const pressure = await probe(flow(6, { ...placed, report }), { ranks: 2 });
  // The box is its own mirror image.
  await onBentBox(w, ([x, y, z]) => [2 * (x + 0.2 * y + 0.5), y, z], flow(1));
  const expected = await probe(flow(6, { report }), { mesh: 'bent', name: 'bent' });
  t.ok(Math.abs(pressure / expected - 1) < 1e-10 && Math.abs(expected - 1e5) > 100, `${pressure} Pa`);
});

t.test('inverted cells are refused before any file is written', async (t) => {
  const w = await workspace(t);
  const before = w.snapshot();
  const func = (x, y, z) => [x, y + 0.3, z];
  const cases = [
    [{ alpha: 0.2 }, /^Raise 'alpha' from 0.2/, 1],
    [{ type: 'idw', 'deformation distance': 0.2 }, /^Raise 'deformation distance' from 0.2/, 2],
  ];
  for (const [more, remedy, ranks] of cases) {
    t.match(await rejection(w.solve(flow(2, block({ func, ...more })), { ranks })), {
      length: 1,
      0: {
        where: 'TR_1',
        message: 'the deformation inverts 12 cells, one of them at (0.125, 0.125, 0.166667)',
        remedy,
      },
    });
  }
  t.same(w.snapshot(), before);
});

t.test('the stand-in for a GPU deforms as the CPU does', async (t) => {
  const w = await workspace(t);
  const types = ['rbf', 'rbf multiscale', 'idw'];
  const blocks = types.map((type, k) => [`TR_${k + 1}`, block({ type, 'fixed zones': ['ymax'] }).TR_1]);
  for (const device of ['cpu', 'emulated-gpu'])
    await w.solve(flow(2, Object.fromEntries(blocks)), { device, name: device });
  t.equal(difference(await storedSolution(w.directory, 'cpu'), await storedSolution(w.directory, 'emulated-gpu')), 0);
});
