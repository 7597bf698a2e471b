// How a mesh follows its boundaries.
import { join } from 'node:path';
import t from 'tap';
import { writeZcfdMesh } from '../../dist/formats/zcfdMesh.js';
import { buildFaceMesh } from '../../dist/mesh/buildFaces.js';
import { aerofoilMesh } from '../../dist/mesh/generate/aerofoil.js';
import { nacaSection } from '../../dist/mesh/generate/naca.js';
import { Deformer } from '../../dist/motion/deformation/deformer.js';
import { Partners } from '../../dist/motion/deformation/partners.js';
import { move, rotationAbout, turn } from '../../dist/support/motion.js';
import { dot, norm, subtract, vectorAt } from '../../dist/support/vector.js';
import { sector } from '../../validation/problems/periodicFlows.js';
import { repeatsAlongX, shapedBox } from '../../validation/problems/shapedBoxes.js';
import { difference, largest } from '../helpers/cases.js';
import {
  deform,
  guideBlocks,
  loadForDeforming,
  pitch,
  pointsOf,
  ripple,
  rippleOnRanks,
  shiftsOf,
} from '../helpers/deforming.js';
import { scratch } from '../helpers/environment.js';

const directory = scratch(t);
const aerofoil = join(directory, 'aerofoil.h5');
const grid = aerofoilMesh(nacaSection('0012'), { surfaceCells: 64, normalCells: 40, wallSpacing: 2e-6 });
await writeZcfdMesh(aerofoil, buildFaceMesh(grid, { plane: 'xz' }).mesh);

async function box(name, options) {
  await shapedBox(directory, { name, cells: [8, 8, 6], ...options });
  return join(directory, `${name}.h5`);
}

const methods = [{ type: 'rbf', alpha: 3 }, { type: 'rbf multiscale', alpha: 3 }, { type: 'idw' }];
const below = (t, value, limit, what) => t.ok(value <= limit, `${what}: ${value}`);
const valid = (t, { kept }, least, what) => t.ok(kept > least, `${what}: cells keep ${kept} of their volume`);
const errorsAt = (nodes, { mesh, nodes: moved }, f) =>
  nodes.map((node) => norm(subtract(vectorAt(moved, node), f(...vectorAt(mesh.nodes, node)))));
const stay = (...point) => point;

t.test("the guide's rotations leave a turbulent aerofoil mesh valid, and still 2D", async (t) => {
  for (const [name, block] of Object.entries(guideBlocks)) {
    const result = await deform(aerofoil, { ...block, zone: ['aerofoil'], 'fixed zones': ['farfield'] }, pitch(10));
    const { deformer, nodesOf, shifts, mesh, notes } = result;
    valid(t, result, 0.5, name);
    below(t, deformer.fit.error, 1e-10, 'the interpolation on the surface');
    below(t, largest(errorsAt(nodesOf('aerofoil'), result, pitch(10))), 1e-14, 'the wall');
    t.equal(largest(errorsAt(nodesOf('farfield'), result, stay)), 0, 'the far field');
    t.equal(largest(pointsOf(shifts).map(([, y]) => y)), 0, 'no node leaves its plane');
    const places = pointsOf(mesh.nodes).map(([x, , z], node) => `${x} ${z} ${vectorAt(shifts, node)}`);
    t.equal(new Set(places).size, places.length / 2, 'twins move alike');
    t.equal(deformer.surface.points.length / 3, 2 * 64);
    t.same(notes, []);
  }
});

t.test('every basis meets the surface, and the greedy base meets its tolerance', async (t) => {
  const bent = (x, y, z) => [x, y, z + 0.05 * Math.sin(3 * x)];
  for (const basis of ['c0', 'c2', 'c4', 'tps', 'gaussian']) {
    const block = { zone: ['aerofoil'], basis, alpha: 2 };
    const results = [];
    for (const more of [{ tol: 1e-2 }, { tol: 1e-4 }, { type: 'rbf multiscale' }]) {
      const result = await deform(aerofoil, { ...block, ...more }, bent);
      valid(t, result, 0.2, basis);
      below(t, result.deformer.fit.error, 1e-10, 'on the surface');
      if (more.tol) below(t, result.deformer.fit.base.error, more.tol, 'the base alone');
      results.push(result.deformer.fit.base.points);
    }
    t.ok(results[0] < results[1], `a finer tolerance takes more points: ${results}`);
    t.equal(results[2], 7, 'a tenth of 64');
  }
});

t.test('a single base point has the shape of its basis', async (t) => {
  const path = await box('plain', { sides: 'ffwfff' });
  const shapes = {
    c0: (r) => Math.max(1 - r, 0) ** 2,
    c2: (r) => Math.max(1 - r, 0) ** 4 * (4 * r + 1),
    c4: (r) => (Math.max(1 - r, 0) ** 6 * (35 * r * r + 18 * r + 3)) / 3,
    gaussian: (r) => Math.exp(-r * r),
  };
  for (const [basis, shape] of Object.entries(shapes)) {
    const f = (x, y, z) => [x, y + 0.1 * shape(Math.hypot(x - 0.5, y, z - 0.5) / 0.8), z];
    const result = await deform(path, { zone: ['ymin'], basis, alpha: 0.8 }, f);
    t.equal(result.deformer.fit.base.points, 1);
    below(t, difference(result.shifts, shiftsOf(result.mesh.nodes, f)), 1e-14, basis);
  }
});

t.test('a spline carries a linear map everywhere, and IDW a rigid one up to its fade', async (t) => {
  const path = await box('curved', { sides: 'ffwfff', bend: ([x, y, z]) => [x, y + 0.2 * x * x, z], jitter: 0.2 });
  const linear = (x, y, z) => [1.1 * x + 0.2 * y, y - 0.1 * z + 3, z + 0.3 * x];
  for (const type of ['rbf', 'rbf multiscale']) {
    const { shifts, mesh } = await deform(path, { zone: ['ymin'], type, basis: 'tps' }, linear);
    below(t, difference(shifts, shiftsOf(mesh.nodes, linear)), 1e-12, type);
  }
  const rigid = (...point) => move(rotationAbout([1, 2, 3], [0.5, 0, 0.2], 0.1), point);
  for (const stiffness of [0, 0.5, 1.2]) {
    const block = { zone: ['ymin'], type: 'idw', 'deformation distance': 0.7, 'blending stiffness': stiffness };
    const { shifts, mesh, deformer } = await deform(path, { ...block, 'n nearest': 9 }, rigid);
    const surface = pointsOf(deformer.surface.points);
    const faded = (...point) => {
      const way = Math.min(1, ...surface.map((other) => norm(subtract(point, other)) / 0.7));
      const share = (1 - way ** (1 + 2 * stiffness)) ** (1 + 2 * stiffness);
      return rigid(...point).map((value, axis) => point[axis] + share * (value - point[axis]));
    };
    below(t, difference(shifts, shiftsOf(mesh.nodes, faded)), 1e-12, `stiffness ${stiffness}`);
  }
});

t.test("IDW has the guide's weights, over the nearest points", async (t) => {
  const path = await box('uneven', { sides: 'ffwfff', cells: [8, 4, 6], bend: ([x, y, z]) => [x, y, 1.37 * z] });
  // A stretch along x turns no edge of the wall, so the mean is of the displacements alone.
  const stretch = (x, y, z) => [x + 0.1 * x * x, y, z];
  for (const power of [
    [3, 5, 10],
    [4.5, 2.5, 1.5],
  ]) {
    const block = { zone: ['ymin'], type: 'idw', power, 'n nearest': 20, 'deformation distance': 2 };
    const { shifts, mesh, deformer } = await deform(path, block, stretch);
    const mean = (...point) => {
      const others = pointsOf(deformer.surface.points)
        .map(([x, y, z]) => ({ x, z, r: norm(subtract(point, [x, y, z])) }))
        .sort((a, b) => a.r - b.r);
      let [sum, total] = [0, 0];
      for (const { x, z, r } of others.slice(0, 20)) {
        const area = (x === 0 || x === 1 ? 0.5 : 1) * (z === 0 || z === 1.37 ? 0.5 : 1);
        const blend = (1 - r / 2) ** power[2];
        const guide = (2 / r) ** power[0] * (1 - blend) + blend * (2 / r) ** power[1];
        const weight = area * guide * (1 - (r / others[20].r) ** 2) ** 2;
        [sum, total] = [sum + weight * 0.1 * x * x, total + weight];
      }
      const share = (1 - (others[0].r / 2) ** 2) ** 2;
      return point[1] === 0 ? stretch(...point) : [point[0] + (share * sum) / total, point[1], point[2]];
    };
    below(t, difference(shifts, shiftsOf(mesh.nodes, mean)), 1e-13, `powers ${power}`);
  }
});

t.test('symmetry planes at any angle keep their nodes, which slide', async (t) => {
  const tilt = rotationAbout([1, 2, 3], [0.3, 0, 0], 0.7);
  // The planes x = 0.4 z and z = 0 meet at 68 degrees, and have thin cells on them.
  const bend = ([x, y, z]) => move(tilt, [x + 0.4 * z, y, z]);
  const thin = { cells: [14, 8, 14], wallSpacing: 1e-4, cluster: ['xmin', 'zmin'] };
  const path = await box('tilted', { sides: 'sfwfsf', bend, ...thin });
  const normals = { xmin: turn(tilt, [1, 0, -0.4]), zmin: turn(tilt, [0, 0, 1]) };
  const lift = (...point) => {
    const [x, z] = Object.values(normals).map((normal) => dot(subtract(point, bend([0, 0, 0])), normal));
    const shift = turn(tilt, [0.1 * x + 0.04 * z, 0.1 + 0.05 * x, 0.1 * z]);
    return point.map((value, axis) => value + shift[axis]);
  };
  for (const method of methods) {
    const result = await deform(path, { ...method, zone: ['ymin'], 'fixed zones': ['zmin', 'ymax'] }, lift);
    valid(t, result, 0.3, method.type);
    for (const [side, normal] of Object.entries(normals)) {
      const shifts = result.nodesOf(side).map((node) => vectorAt(result.shifts, node));
      below(t, largest(shifts.map((shift) => dot(shift, normal))), 1e-14, `across ${side}`);
      t.ok(shifts.filter((shift) => norm(shift) > 0.01).length > shifts.length / 2, 'they slide');
    }
    below(t, largest(errorsAt(result.nodesOf('ymin'), result, lift)), 1e-13, 'the wall');
    t.same(result.notes, []);
  }
});

t.test('periodic partners move alike', async (t) => {
  const thin = { cells: [16, 8, 4], wallSpacing: 1e-3, cluster: ['xmin', 'xmax'] };
  const path = await box('repeating', { sides: 'ffwfff', ...thin });
  const hump = (x, y, z) => [x, y + 0.3 * x * (1 - x) ** 3, z];
  const { mesh: annulus } = await sector(directory, {});
  const sixth = rotationAbout([1, 0, 0], [0, 0, 0], Math.PI / 3);
  const turned = {
    zone: ['zmin', 'zmax'],
    type: 'periodic',
    kind: { rotated: { theta: Math.PI / 3, axis: [1, 0, 0] } },
  };
  const cases = [
    [path, repeatsAlongX(1), { shift: [1, 0, 0] }, hump],
    [annulus, turned, sixth, (x, y, z) => [x + 0.02 * y, 1.05 * y, 1.05 * z]],
  ];
  for (const [mesh, BC_1, motion, f] of cases) {
    for (const method of methods) {
      const block = { ...method, zone: ['ymin'], 'fixed zones': ['ymax'] };
      const result = await deform(mesh, block, f, { more: { BC_1 } });
      const [first, second] = BC_1.zone.map((side) => result.nodesOf(side).map((node) => vectorAt(result.nodes, node)));
      const gaps = first.map((point) => Math.min(...second.map((other) => norm(subtract(move(motion, point), other)))));
      below(t, largest(gaps), 1e-14, `${method.type}, ${BC_1.zone}`);
      valid(t, result, 0.5, method.type);
      t.equal(result.notes.length, f === hump ? 0 : 1, 'a surface that is not periodic earns a warning');
    }
  }
});

t.test('a node on the axis of a periodic sector moves along it', async (t) => {
  const sides = {
    points: Float64Array.of(0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1),
    faceStart: Uint32Array.of(0, 3, 6),
    faceNodes: Int32Array.of(0, 1, 2, 1, 0, 3),
  };
  const partners = new Partners(sides, [rotationAbout([1, 0, 0], [0, 0, 0], Math.PI / 2)]);
  const agreed = partners.agreed(Float64Array.of(1, 2, 3, 4, 5, 6, 0, 2, 0, 2, 0, 4), new Uint8Array(4));
  below(t, difference(agreed, [1, 0, 0, 4, 0, 0, 1, 3, 0, 1, 0, 3]), 1e-14, 'the error');
});

t.test('what the user may not expect is said once', async (t) => {
  const channel = await box('channel', { sides: 'ffwwsf' });
  const { deformer, notes } = await deform(channel, { zone: ['ymin'], alpha: 5 }, ripple);
  deformer.spread(shiftsOf(deformer.surface.points, ripple));
  t.match(notes, {
    length: 2,
    0: /^warning TR_1: the surface stays 0.03 m from where it is sent, at \(1, 0, 0\)/,
    1: /^warning TR_1: the wall zone 4 \(ymax\) is dragged along.*'fixed zones'/,
  });

  const sideways = await deform(aerofoil, { zone: ['aerofoil'] }, (x, y, z) => [x, y + 0.1 * x, z]);
  t.match(sideways.notes, [/stays 0.1 m from where it is sent/]);
  t.equal(largest(sideways.shifts), 0);

  const dome = await box('dome', { sides: 'ffwsff', bend: ([x, y, z]) => [x, y * (1 + 0.2 * x * x + 0.1 * z * z), z] });
  const curved = await deform(dome, { zone: ['ymin'], alpha: 5 }, ripple);
  t.match(curved.notes, [/zone 4 \(ymax\) is not flat, so it is held fixed/]);
  t.equal(largest(errorsAt(curved.nodesOf('ymax'), curved, stay)), 0);

  const step = (x, y, z) => [x, y + (x > 0.5 ? 0.05 : 0), z];
  const smooth = { zone: ['ymin'], basis: 'gaussian', alpha: 100, tol: 1e-3, 'max error': 1 };
  t.match((await deform(channel, smooth, step)).notes[0], /selection ends at \d+ points .* above 'tol'/);
  await t.rejects(deform(channel, { ...smooth, 'max error': 2e-3 }, step), /TR_1 > max error: selection ends/);
});

t.test('spreading has no history, allocates nothing, and is the same on any ranks', async (t) => {
  const path = await box('mixed', { sides: 'ffwfsf', shape: 'tet', cells: [5, 5, 4] });
  const flat = await box('hexahedra', { sides: 'ffwfsf' });
  for (const [method, mesh, more] of [
    [methods[0], path],
    [methods[1], flat, { BC_1: repeatsAlongX(1) }],
    [methods[2], path],
    [{ ...methods[2], zone: ['aerofoil'], 'fixed zones': ['farfield'] }, aerofoil],
  ]) {
    const block = { zone: ['ymin'], 'fixed zones': ['ymax'], ...method };
    const { context, deformation } = await loadForDeforming(mesh, block, { more });
    const deformer = new Deformer(context, deformation);
    const { surface } = deformer;
    const first = deformer.spread(shiftsOf(surface.points, ripple));
    const bytes = context.device.bytesUsed;
    t.equal(largest(deformer.spread(new Float64Array(surface.points.length))), 0);
    deformer.spread(shiftsOf(surface.points, pitch(3)));
    t.equal(difference(deformer.spread(shiftsOf(surface.points, ripple)), first), 0, method.type);
    t.equal(context.device.bytesUsed, bytes);

    const byId = new Map([...context.mesh.nodeIds].map((id, node) => [id, vectorAt(first, node)]));
    for (const rank of await rippleOnRanks(3, mesh, block, more)) {
      t.same(rank.surface, surface);
      t.equal(
        difference(
          rank.shifts,
          [...rank.nodeIds].flatMap((id) => byId.get(id)),
        ),
        0,
      );
    }
  }
});
