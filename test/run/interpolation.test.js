import t from 'tap';
import { readZcfdMesh } from '../../dist/formats/zcfdMesh.js';
import { distancesToTriangles, triangulateFaces } from '../../dist/mesh/wallDistance.js';
import { smooth } from '../../dist/run/interpolation/smooth.js';
import { singleRank } from '../../dist/parallel/communicator.js';
import { rotationAbout } from '../../dist/support/motion.js';
import { compareStarts } from '../../validation/problems/refinedStart.js';
import { air, difference, finalCells, largest, storedSolution, unsteady, writeBox } from '../helpers/cases.js';
import { command, scratch } from '../helpers/environment.js';
import { centresOf, conserved, standstill, writePlain } from './checkpoints.js';
import { cycles, flow, viscous, workspace } from './support.js';

const from = { 'interpolate restart': true, 'restart meshname': 'donor', 'restart casename': 'donor' };

/** Puts `field` on the mesh 'donor'. `map` gives the rows that a run on 'box' starts from. */
async function prepare(w, field, flags) {
  const rows = (await centresOf(w.path('donor.h5'))).map((centre, cell) => conserved(field(centre, cell)));
  await writePlain(w.path('donor_results.h5'), rows, flags);
  const centres = await centresOf(w.path('box.h5'));
  const map = async (more, options) => {
    await w.solve(flow(1, { direction: [1, 0, 0], ...standstill(), ...from, ...more }), options);
    const values = await storedSolution(w.directory);
    const width = values.length / centres.length;
    return centres.map((_, cell) => [...values.subarray(width * cell, width * (cell + 1))]);
  };
  return { centres, map };
}

async function boxes(t, donor, target, field) {
  const w = await workspace(t, target);
  await writeBox(w.path('donor.h5'), donor);
  return { w, ...(await prepare(w, field)) };
}

const linear = ([x, y, z]) => ({ density: 1 + x + 0.5 * z, velocity: [y, x - y, 0.3 * z], pressure: 2 - y });
const within = (low, high) => (centre) => centre.every((value) => value > low && value < high);
const errorIn = (rows, centres, field, counts = () => true) =>
  largest(centres.map((centre, cell) => (counts(centre) ? difference(rows[cell], conserved(field(centre))) : 0)));

t.test('a linear flow is exact between the outer centres, scaled and in map coordinates, on any ranks', async (t) => {
  const origin = [4e5, 6e6, 0];
  const local = (centre) => centre.map((value, axis) => value - origin[axis]);
  const field = (centre) => linear(local(centre));
  const target = { cells: [5, 5, 4], shape: 'mixed', jitter: 0.2, origin };
  const { centres, map } = await boxes(t, { cells: [6, 5, 5], origin }, target, field);
  const rows = await map({ scale: [2, 3, 0.5] });
  t.ok(errorIn(rows, centres, field, (centre) => within(0.1, 0.9)(local(centre))) < 1e-7);
  const scale = ([x, y, z]) => [2 * x, 3 * y, 0.5 * z];
  t.ok(difference((await map({ scale }, { ranks: 3 })).flat(), rows.flat()) < 1e-12);
});

t.test(
  "centres on a donor's faces and beyond it choose alike on any ranks, and a jump stays within its range",
  async (t) => {
    const jump = ([x, y]) =>
      x + y < 1 ? { density: 1e-4, pressure: 1e-5 } : { density: 5, pressure: 90, velocity: [9, 0, 0] };
    const target = { cells: [9, 9, 3], origin: [-0.25, -0.25, 0], size: [1.5, 1.5, 1] };
    const { w, map, centres } = await boxes(t, { cells: [4, 4, 2], shape: 'tet' }, target, jump);
    const inRange = (rows) => rows.every(([density]) => density > 0.999e-4 && density < 5.001);
    const rows = await map();
    t.ok(inRange(rows));
    t.ok(errorIn(rows, centres, jump, ([x, y]) => Math.abs(x + y - 1) > 0.9) < 1e-12, 'corners outside the donor');
    t.match(w.text('case.log'), /Warning: \d+ of the 243 cells lie outside/);
    t.ok(difference((await map({}, { ranks: 4 })).flat(), rows.flat()) < 1e-10);

    const smoothing = { 'solution smooth cycles': 3 };
    const smoothed = await map(smoothing);
    const between = (values) => values.filter(([density]) => density > 0.1 && density < 4.9).length;
    t.ok(inRange(smoothed) && between(smoothed) > 1.5 * between(rows), 'smoothing spreads it');
    t.ok(difference((await map(smoothing, { ranks: 3 })).flat(), smoothed.flat()) < 1e-10);
  },
);

t.test('smoothing turns the velocity across a rotated periodic boundary', async (t) => {
  // One cell fills a quarter of an annulus, so its neighbours' velocities are opposite.
  const links = [1, -1].map((sense, k) => {
    const span = { begin: k, end: k + 1 };
    return { rank: 0, sent: span, ghosts: span, motion: rotationAbout([0, 0, 1], [0, 0, 0], (sense * Math.PI) / 2) };
  });
  const mesh = { cellCount: 1, ghostCount: 2, interiorFaceCount: 2, faceCells: [0, 1, 0, 2], sentCells: [0, 0], links };
  const values = Float64Array.of(1, 2, 0, 3, 4);
  smooth(singleRank, mesh, values, 5, 1);
  t.ok(difference(values, [1, 1, 0, 3, 4]) < 1e-15);
});

t.test('a 2D donor serves at any depth, and a tiny one on as many ranks as it has cells', async (t) => {
  const planar = ([x, y]) => linear([x, y, 0]);
  const thin = { cells: [5, 5, 1], size: [1, 1, 0.01], sides: 'ffffss' };
  const deep = { cells: [8, 8, 1], size: [1, 1, 7], origin: [0, 0, 3], sides: 'ffffss' };
  const { w, map, centres } = await boxes(t, thin, deep, planar);
  t.ok(errorIn(await map(), centres, planar, ([x, y]) => within(0.1, 0.9)([x, y])) < 1e-10);
  t.notMatch(w.text('case.log'), /outside/);
  await writeBox(w.path('donor.h5'), { cells: [2, 1, 1] });
  await prepare(w, planar);
  t.ok(difference((await map({}, { ranks: 2 })).flat(), (await map({}, { ranks: 1 })).flat()) < 1e-12);
  await t.rejects(map({}, { ranks: 3 }), /donor.h5: 2 cells cannot be shared among 3 ranks/);
});

t.test("a curved wall's layers keep their profile, though the facets differ by a hundred first cells", async (t) => {
  const w = await workspace(t);
  const heights = {};
  for (const [name, cells, spacing] of [
    ['donor', 32, 2e-5],
    ['box', 50, 1e-5],
  ]) {
    const flags = ['--surface-cells', cells, '--normal-cells', 45, '--wall-spacing', spacing, '--farfield', 2];
    t.equal(command('make_mesh', ['cylinder', w.path(`${name}.h5`), ...flags]).status, 0);
    const mesh = await readZcfdMesh(w.path(`${name}.h5`));
    const walls = Int32Array.from(mesh.faceZone.keys()).filter((face) => mesh.faceZone[face] === 1);
    const centres = Float64Array.from((await centresOf(w.path(`${name}.h5`))).flat());
    heights[name] = distancesToTriangles(triangulateFaces(mesh, walls), centres);
  }
  const speed = (height) => 0.5 * Math.tanh(height / 1e-3);
  const { map } = await prepare(w, (_, cell) => ({ velocity: [speed(heights.donor[cell]), 0, 0] }));
  const rows = await map(viscous);
  const error = largest(rows.map(([, momentum], cell) => momentum / speed(heights.box[cell]) - 1));
  t.ok(error < 0.02, `${error}`);
  t.ok(difference((await map(viscous, { ranks: 3 })).flat(), rows.flat()) < 1e-9);
});

t.test('the flow and its turbulence keep their SI values under another reference condition', async (t) => {
  const w = await workspace(t, { sides: 'ffffff' });
  await writeBox(w.path('donor.h5'), { cells: [3, 3, 3] });
  const monitor = { MR_1: { name: 'm', point: [0.4, 0.4, 0.4], variables: ['p', 'T', 'V', 'eddy'] } };
  const rans = (model) => ({
    ...viscous,
    equations: 'rans',
    scheme: { turbulence: { model } },
    report: { monitor },
    ...standstill(),
  });
  for (const [first, model] of [
    ['sst', 'sst'],
    ['sa-neg', 'sa-neg'],
    ['sst', 'sa'],
  ]) {
    const [before] = (await w.solve(flow(1, rans(first)), { mesh: 'donor', name: 'donor' })).report;
    const stream = { ...viscous.stream, pressure: 3 * air.pressure, 'eddy viscosity ratio': 77 };
    const [after] = (
      await w.solve(flow(1, { ...rans(model), stream, ...from, 'approximate sa from sst results': true }))
    ).report;
    const [{ pressure }] = await finalCells(w.path('box.h5'), w.directory, 'case', { density: 1, pressure: 1 });
    t.ok(Math.abs(pressure - 1 / 3) < 1e-12, "the scales are the new case's");
    for (const column of ['m_p', 'm_T', 'm_V_x', 'm_eddy'])
      t.ok(Math.abs(after[column] / before[column] - 1) < 1e-9, `${first} to ${model}: ${column}`);
  }
});

t.test("a donor of the case's own name, with --resume", async (t) => {
  const own = { 'interpolate restart': true, 'restart meshname': 'donor.h5' };
  const donors = {
    coarser: { cells: [3, 3, 2] },
    'with the same cells elsewhere': { cells: [4, 4, 3], size: [1.1, 1, 1] },
  };
  for (const [name, donor] of Object.entries(donors)) {
    const w = await workspace(t);
    await writeBox(w.path('donor.h5'), { ...donor, sides: 'ffwfff' });
    await w.solve(flow(5), { mesh: 'donor' });
    const whole = await w.solve(flow(4, { ...own, 'restart casename': 'case' }), { name: 'whole' });
    const settings = (n) => flow(n, { ...own, 'restart ignore history': true });
    const first = await w.solve(settings(2), { resume: true });
    const second = await w.solve(settings(4), { resume: true });
    t.strictSame([...first.report, ...second.report], whole.report, name);
    t.same(cycles((await w.solve(flow(5, own))).report), [5]);
    t.match(w.text('case.log'), /Warning: the checkpoint is already this mesh's/);
  }
});

t.test('physical time carries on, and faults are named', async (t) => {
  const w = await workspace(t);
  await writeBox(w.path('donor.h5'), { cells: [3, 3, 3] });
  const timed = (steps, more) => flow(1, { 'time marching': unsteady(steps * 1e-5, steps), ...more });
  await w.solve(timed(2), { mesh: 'donor', name: 'donor' });
  t.same(cycles((await w.solve(timed(3, from))).report), [3]);

  await writeBox(w.path('far.h5'), { cells: [3, 3, 3], origin: [5, 0, 0] });
  const refused = (more, message) => t.rejects(w.solve(flow(1, { ...from, ...more })), message);
  await refused({ 'restart meshname': 'nowhere' }, /restart meshname: there is no such mesh/);
  await refused({ 'restart meshname': 'box' }, /not for .*box.h5 but for another mesh, of 27 cells/);
  await refused({ 'restart meshname': 'far' }, /no cell of this run's mesh lies inside/);
  await refused({ 'restart casename': 'none' }, /'interpolate restart' is set, but there is no such checkpoint/);
  await w.solve(flow(3, { restart: true, 'restart casename': 'donor' }), { mesh: 'far' });
  t.match(w.text('case.log'), /Warning: .* its nodes were elsewhere/);
});

t.test('a start from a coarser mesh saves a third of the explicit cycles to the same residual', async (t) => {
  const sizes = { cells: [48, 12], wallSpacing: 0.02, orders: 3 };
  const { uniform, interpolated } = await compareStarts(scratch(t), sizes, { threads: 1 });
  t.ok(interpolated.cycles <= (2 / 3) * uniform.cycles, `${interpolated.cycles} against ${uniform.cycles}`);
});
