import t from 'tap';
import { writeZcfdMesh } from '../../dist/formats/zcfdMesh.js';
import { buildFaceMesh } from '../../dist/mesh/buildFaces.js';
import { boxMesh } from '../../dist/mesh/generate/box.js';
import { annulusAgainstSector, returningVortex, sector, shifted } from '../../validation/problems/periodicFlows.js';
import { air, dictionary, difference, finalCells, steady, storedSolution, unsteady } from '../helpers/cases.js';
import { scratch } from '../helpers/environment.js';
import { automatic, within } from '../helpers/turbulent.js';
import { workspace } from '../run/support.js';

t.test('a vortex leaves through a periodic pair and returns, the same wherever the boundary lies', async (t) => {
  const side = 32;
  const middle = await returningVortex(scratch(t), side);
  const corner = await returningVortex(scratch(t), side, { from: 0, ranks: 3 });
  const core = middle.cells[middle.density.indexOf(Math.min(...middle.density))].centre;
  t.ok(Math.hypot(core[0] - 0.5, core[1] - 0.5) < 1 / side, `its core is at ${core}`);
  t.ok(middle.massDrift < 1e-13, `mass drifts by ${middle.massDrift}`);
  const byPlace = ({ cells }, shift) => {
    const place = ({ centre: [x, y] }) =>
      side * Math.floor(side * ((x + shift) % 1)) + Math.floor(side * ((y + shift) % 1));
    return cells.toSorted((a, b) => place(a) - place(b)).map((cell) => cell.density);
  };
  t.ok(difference(byPlace(middle, 0), byPlace(corner, 0.5)) < 1e-10);
});

t.test('swirling flow in a rotated sector is that of the full annulus', async (t) => {
  const turbulence = { model: 'sst', 'rotation correction': 'rc' };
  const cases = {
    inviscid: [{}, {}],
    'RANS by least squares, on 3 ranks': [
      { equations: 'rans', scheme: { turbulence, 'leastsq gradients': true } },
      { ranks: 3 },
    ],
    'van Albada, far from the origin': [{ scheme: { limiter: 'vanalbada' }, centre: [0, 300, -200] }, { ranks: 2 }],
  };
  for (const [name, [settings, options]] of Object.entries(cases)) {
    const { gap } = await annulusAgainstSector(scratch(t), { ...settings, marching: steady(30) }, options);
    t.ok(gap < 1e-9, `${name}: ${gap}`);
  }
});

t.test('implicit and multigrid runs of a sector converge to one answer, even one cell thick', async (t) => {
  for (const around of [1, 4]) {
    const { solve, directory } = await sector(scratch(t), { around, sectors: 40 / around });
    const converge = async (name, marching, options) => {
      const { state, report } = await solve({ equations: 'viscous', marching }, { name, ...options });
      t.equal(state, 'converged', `${name}, ${around} across, in ${report.length} cycles`);
      return { cycles: report.length, solution: await storedSolution(directory, name) };
    };
    const implicit = await converge('implicit', automatic());
    const split = await converge('split', automatic(), { ranks: 3 });
    const multigrid = await converge(
      'multigrid',
      steady(20000, { multigrid: 3, convergence: { 'residual orders': 6 } }),
      { ranks: 2 },
    );
    t.ok(implicit.cycles < 40 && split.cycles < 40);
    t.ok(
      difference(implicit.solution, split.solution) < 1e-7 && difference(implicit.solution, multigrid.solution) < 1e-4,
    );
  }
});

t.test('a box that is periodic every way conserves mass and energy, with any shape and limiter', async (t) => {
  const wave = ({ location: [x, y, z] }) => ({
    pressure: air.pressure * (1 + 0.2 * Math.sin(2 * Math.PI * (x + y + 2 * z))),
  });
  for (const [cells, shape, limiter] of [
    [[6, 5, 4], 'tet', 'barth jespersen'],
    [[6, 2, 1], 'hex', 'vanalbada'],
  ]) {
    const w = await workspace(t, { cells, shape });
    const totalsAfter = async (steps) => {
      const marching = unsteady(2e-5 * steps, steps);
      await w.solve(
        dictionary({
          direction: [1, 2, 3],
          scheme: { limiter },
          initial: { func: wave },
          'time marching': marching,
          ...shifted('x', 'y', 'z'),
        }),
        { ranks: 2 },
      );
      const found = await finalCells(w.path('box.h5'), w.directory);
      return ['density', 'energy'].map((name) => found.reduce((sum, cell) => sum + cell[name] * cell.volume, 0));
    };
    const [early, late] = [await totalsAfter(1), await totalsAfter(40)];
    early.forEach((total, k) => within(t, late[k], total, 1e-13, shape));
  }
});

t.test('the nearest wall may lie across a periodic boundary, whose faces have a file of their own', async (t) => {
  const w = await workspace(t, { cells: [10, 4, 1] });
  const { mesh } = buildFaceMesh(boxMesh({ cells: [10, 4, 1], codes: { xmin: 18, xmax: 12, zmin: 7, zmax: 7 } }));
  const xOf = (face) =>
    Math.max(
      ...mesh.faceNodes
        .subarray(mesh.faceStart[face], mesh.faceStart[face + 1])
        .map((node) => Math.round(10 * mesh.nodes[3 * node])),
    );
  mesh.faceZone.forEach((zone, face) => zone === 3 && xOf(face) === 1 && (mesh.faceCode[face] = 3));
  await writeZcfdMesh(w.path('box.h5'), mesh);
  const { report } = await w.solve(
    dictionary({
      'time marching': steady(1),
      BC_1: { type: 'periodic', kind: { linear: { vector: [1, 0, 0] } } },
      report: { monitor: { MR_1: { name: 'at', point: [0.95, 0.125, 0.5], variables: ['walldistance'] } } },
      'write output': { 'surface variables': ['p'] },
    }),
    { ranks: 2 },
  );
  within(t, report[0].at_walldistance, Math.hypot(0.05, 0.125), 1e-12, 'its distance');
  const { values } = w.vtk('case_P2_OUTPUT/case_periodic.pvd', '--values').arrays.p;
  t.ok(values.length === 8 && difference(values, Array(8).fill(air.pressure)) < 1e-3);
});

t.test('faces pair within a tolerance, and a mismatch is refused with the worst gap and its place', async (t) => {
  const w = await workspace(t, { cells: [4, 4, 4] });
  const along = (vector, zones = ['xmin', 'xmax']) =>
    w.solve(
      dictionary({ 'time marching': steady(1), BC_1: { zone: zones, type: 'periodic', kind: { linear: { vector } } } }),
      { ranks: 2 },
    );
  t.equal((await along([1.001, 0, 0])).state, 'completed');
  t.match(w.text('case.log'), /Warning: BC_1: periodic faces match only roughly: the worst gap is 0.001 m/);
  await t.rejects(
    along([1, 0.05, 0]),
    /BC_1: 32 periodic faces have no partner; the worst gap is 0.05 m, .*zone \d \(xm..\) at \([01], 0\.\d+, 0\.\d+\)/,
  );
  await t.rejects(along([1, 0, 0], ['xmin']), /16 periodic faces have no partner/);
  await t.rejects(along([1e-4, 0, 0]), /differs from it in area or direction by 200 %/);
  const refused = (kind, pattern) =>
    t.rejects(
      w.solve(dictionary({ 'time marching': steady(1), BC_1: { zone: [1], type: 'periodic', kind } })),
      pattern,
    );
  await refused(undefined, /BC_1 > kind: a periodic boundary must say where its partner is/);
  await refused({ rotated: { theta: 120, axis: [1, 0, 0] } }, /theta: 120 is not the angle of a sector in radians/);
  await refused(
    { linear: { vector: [1, 0, 0] }, rotated: { theta: 1, axis: [1, 0, 0] } },
    /both 'linear' and 'rotated'/,
  );
});
