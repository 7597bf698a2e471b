import { existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { readZcfdMesh, writeZcfdMesh } from '../../dist/formats/zcfdMesh.js';
import { buildFaceMesh } from '../../dist/mesh/buildFaces.js';
import { boxMesh } from '../../dist/mesh/generate/box.js';
import { reportOnMesh } from '../../dist/mesh/meshReport.js';
import { readModel } from '../../dist/meshing/model.js';
import { errorPerWavelength, pointsPerWavelength } from '../../dist/meshing/resolution.js';
import { meshSection } from '../../dist/meshing/section.js';
import { meshSolid } from '../../dist/meshing/solid.js';
import { findProgram } from '../../dist/support/programs.js';
import { march, writeSpheres, zmesh } from '../../validation/problems/acousticMeshes.js';
import { pulseAt } from '../../validation/problems/sound.js';
import { writeBox } from '../helpers/cases.js';
import { command, scratch, skipUnless } from '../helpers/environment.js';

const needsGmsh = skipUnless(findProgram('gmsh'), 'no gmsh');
const cwd = scratch(t);
const at = (name) => join(cwd, name);
const makeMesh = (words) => command('make_mesh', words.split(' '), { cwd });
const zonesOf = (mesh) => reportOnMesh(mesh).zones.filter(({ boundary }) => boundary);
const areaOf = (mesh, code) => zonesOf(mesh).reduce((sum, zone) => sum + (zone.code === code ? zone.area : 0), 0);
const isNear = (t, value, expected, distance, what) =>
  t.ok(Math.abs(value - expected) <= distance, `${what}: ${value}`);
const hasNode = ({ nodes }, point) =>
  nodes.some((_, k) => k % 3 === 0 && point.every((part, axis) => Math.abs(nodes[k + axis] - part) < 1e-9));
writeSpheres(at('ball.stl'), { ball: { radius: 500 } }, { cells: 10 });

await writeBox(at('duct.h5'), { cells: [4, 2, 1], size: [2, 1, 1], sides: 'ffwsss' });

/** Without the command, and its trial of the step. */
async function meshRound(name, more) {
  const model = await readModel(at(name), 1);
  const brief = { size: 0.5, margin: 1, featureAngle: 0.7, refinements: [], mostCells: 1e5, note: () => {}, ...more };
  const { mesh } = (model.depthAxis === undefined ? meshSolid : meshSection)(model, brief);
  return { mesh, ...reportOnMesh(mesh) };
}

t.test('the points to a wavelength follow the leading error of upwind DG', async (t) => {
  for (const [order, constant] of [1 / 2, 1 / 72, 1 / 7200].entries()) {
    const angle = (errorPerWavelength / (2 * Math.PI * constant)) ** (1 / (2 * order + 1));
    isNear(t, (pointsPerWavelength(order) * angle) / (2 * Math.PI * (order + 1)), 1, 0.03, `P${order}`);
  }
});

t.test('a sphere in millimetres, with a step at the limit of the solver', needsGmsh, async (t) => {
  const flags = '--frequency 20 --order 1 --scale 0.001 --distance 0.3 --sponge 0.3 --min-size 0.3';
  const { step, settings, cells } = zmesh(cwd, 'ball.stl', 'ball.h5', flags);
  const mesh = await readZcfdMesh(at('ball.h5'));
  t.match(reportOnMesh(mesh), { cells, faults: { length: 0 } });
  t.match(zonesOf(mesh), [{ name: 'ball', code: 3 }, { code: 9 }]);
  isNear(t, areaOf(mesh, 3), Math.PI, 0.3, 'area');
  const pulse = { initial: pulseAt([0.6, 0, 0], 0.5, 3), points: [[0.6, 0, 0]], keys: { 'curved zones': ['ball'] } };
  const { warnings, limit, last } = await march(cwd, 'ball.h5', 1, { ...settings, ...pulse, step, steps: 20 });
  t.same(warnings, []);
  isNear(t, step / limit, 0.95, 0.05, 'share of the limit');
  t.ok(Math.abs(last.m1_p) < 1);
});

t.test('an aerofoil keeps its plane, zones and trailing edge, and is fine in a box', needsGmsh, async (t) => {
  makeMesh('aerofoil foil.h5 --plane xz --depth 0.2 --surface-cells 64 --farfield 2 --wall-spacing 0.01');
  const flags = '--frequency 200 --order 2 --mach 0.2 --distance 0.3 --sponge 0.3 --refine 0.8 -1e-1 1.2 0.1 0.02';
  const { step, settings } = zmesh(cwd, 'foil', 'sound', flags);
  const mesh = await readZcfdMesh(at('sound.h5'));
  const kinds = (each) => zonesOf(each).map(({ id, name, code }) => [id, name, code]);
  t.same(kinds(mesh), kinds(await readZcfdMesh(at('foil.h5'))));
  t.ok(hasNode(mesh, [1, 0, 0]) && hasNode(mesh, [1, -0.2, 0]));
  const inWake = mesh.nodes.filter((x, k) => k % 3 === 0 && x > 1 && x < 1.2 && Math.abs(mesh.nodes[k + 2]) < 0.1);
  isNear(t, inWake.length / 2, 100, 25, 'nodes in ten cells by ten');
  const pulse = { initial: pulseAt([1, -0.1, 0], 0.1, 3), points: [[1.05, -0.1, 0]] };
  const run = await march(cwd, 'sound.h5', 2, { ...settings, ...pulse, mach: 0.2, step, steps: 30 });
  t.notMatch(run.warnings.join(), /time step/);
  isNear(t, step / run.limit, 0.92, 0.08, 'share of the limit');
  t.ok(Math.abs(run.last.m1_p) < 1);
});

t.test('a span is periodic, by the printed condition', needsGmsh, async (t) => {
  makeMesh('cylinder rod.h5 --surface-cells 32 --farfield 3');
  const flags = '--frequency 0.1 --order 0 --distance 1 --sponge 1 --span 0.6 --layers 2';
  const { step, settings } = zmesh(cwd, 'rod.h5', 'span.h5', flags);
  const mesh = await readZcfdMesh(at('span.h5'));
  isNear(t, (0.6 * areaOf(mesh, 12)) / 2, reportOnMesh(mesh).volume, 1e-9, 'volume between the ends');
  const run = await march(cwd, 'span.h5', 0, { ...settings, initial: pulseAt([1, 0, 0], 1, 3), step, steps: 2 });
  t.same(run.warnings, []);
});

t.test('other outlines in 2D', needsGmsh, async (t) => {
  makeMesh('aerofoil blunt.h5 --trailing-edge open --surface-cells 48 --farfield 2 --wall-spacing 0.01');
  const blunt = await meshRound('blunt.h5', { trianglesOnly: true });
  t.ok(
    hasNode(blunt.mesh, [1, 0.00126, 0]) && hasNode(blunt.mesh, [1, -0.00126, 0]),
    'a blunt edge keeps both corners',
  );

  const duct = await meshRound('duct.h5', { trianglesOnly: true });
  isNear(t, duct.volume, 4, 1e-9, 'a wall and a symmetry line go on through the sponge');
  const cut = await meshRound('duct.h5', {
    trianglesOnly: true,
    box: [
      [0.5, 0, 0],
      [1.5, 0.7, 0],
    ],
  });
  isNear(t, cut.volume, 0.7, 1e-9, 'a box cuts them, or lies along them');

  // The edges of y = 0.5, up to x = 1.
  const grid = boxMesh({ cells: [4, 2, 1], size: [2, 1, 1], codes: { zmin: 7, zmax: 7 } });
  const nodeAt = (...point) =>
    grid.nodes.findIndex((_, k) => k % 3 === 0 && point.every((part, axis) => grid.nodes[k + axis] === part)) / 3;
  const nodes = [0, 0.5].flatMap((x) => [
    nodeAt(x, 0.5, 0),
    nodeAt(x + 0.5, 0.5, 0),
    nodeAt(x + 0.5, 0.5, 1),
    nodeAt(x, 0.5, 1),
  ]);
  const plate = { name: 'plate', code: 3, faces: { start: Uint32Array.of(0, 4, 8), nodes: Int32Array.from(nodes) } };
  await writeZcfdMesh(at('thin.h5'), buildFaceMesh({ ...grid, boundaries: [...grid.boundaries, plate] }).mesh);
  const thin = await meshRound('thin.h5');
  isNear(t, areaOf(thin.mesh, 3), 4, 1e-9, 'a wall without thickness has two sides');
  t.same(
    [blunt, duct, cut, thin].flatMap(({ faults }) => faults),
    [],
  );
});

t.test('walls that end on planes in 3D', needsGmsh, async (t) => {
  writeSpheres(at('octant.stl'), { ball: { radius: 1 } }, { isOctant: true, cells: 8 });
  const octant = await meshRound('octant.stl');
  isNear(t, octant.volume, 8 - Math.PI / 6, 0.04, 'an octant between three mirrors');
  isNear(t, areaOf(octant.mesh, 9), 12, 1e-9, 'and three far fields');
  await writeBox(at('ground.h5'), { cells: [2, 2, 2], sides: 'ffffwf' });
  isNear(t, areaOf((await meshRound('ground.h5', { size: 1 })).mesh, 3), 9, 1e-9, 'the ground is a whole side');
});

t.test('without Gmsh, or when it fails', async (t) => {
  mkdirSync(at('path'));
  symlinkSync(process.execPath, at('path/node'));
  const words = 'duct.h5 none.h5 --frequency 100 --order 3'.split(' ');
  const run = () => command('zmesh', words, { cwd, env: { ...process.env, PATH: at('path') } });
  t.match(run(), { status: 1, stderr: /'gmsh', which is not on the PATH\n +Install/ });
  writeFileSync(at('path/gmsh'), '#!/bin/sh\necho "Error   : out of luck"; exit 1\n', { mode: 0o755 });
  t.match(run(), { status: 1, stderr: /^Error: Gmsh could not mesh this: out of luck/ });
  t.notOk(existsSync(at('none.h5')));
});

t.test('bad input', needsGmsh, async (t) => {
  for (const [flags, stderr] of [
    ['--frequency 0 --order 5 --mach 1', /--frequency: 0 is not[^]*--order: 5[^]*--mach: 1/],
    ['--frequency 500 --order 3', /would have about .* cells\n +Check --scale/],
    ['--frequency 1 --order 3 --zones wing', /no boundary zone 'wing'\n.*1 \(ball\)/],
    ['--frequency 1 --order 3 --refine 0 0 1 1 0.1', /Give x0 y0 z0 x1 y1 z1 size/],
    ['--frequency 1 --order 3 --box 0 0 0 1 1 1', /--box: the wall at .* is not inside it/],
  ])
    t.match(command('zmesh', ['ball.stl', 'bad.h5', ...flags.split(' ')], { cwd }), { status: 2, stderr }, flags);
  t.notOk(existsSync(at('bad.h5')));
});
