// Moving and overset meshes with the solver's other features.
import { join } from 'node:path';
import t from 'tap';
import { writeZcfdMesh } from '../../dist/formats/zcfdMesh.js';
import { buildFaceMesh } from '../../dist/mesh/buildFaces.js';
import { boxMesh } from '../../dist/mesh/generate/box.js';
import { timed } from '../../validation/problems/movingBodies.js';
import { boxRim, oversetOn, solveTogether } from '../../validation/problems/oversetRuns.js';
import { massFlows, shapedBox } from '../../validation/problems/shapedBoxes.js';
import { automatic } from '../../validation/problems/steadyFlows.js';
import { dualTime } from '../../validation/problems/unsteadyFlows.js';
import { air, dictionary, difference, largest, soundSpeed, unsteady } from '../helpers/cases.js';
import { command, scratch } from '../helpers/environment.js';
import { outputFolder, tooLongToEmulate } from '../helpers/solver.js';
import { writePoints } from '../helpers/surfaces.js';
import { readColumns } from '../helpers/tables.js';
import { within } from '../helpers/turbulent.js';
import { listEndings, readSeries, triples } from '../output/support.js';
import { python, workspace } from '../run/support.js';
import { needsParaView } from '../viewers/support.js';
import { below, logOf, moving } from './support.js';

/** One mesh of two boxes that share no node. The sides that meet are the zone 'joint', with an interface's code. */
async function writeJointed(path, boxes) {
  const [first, second] = boxes.map((box) => boxMesh({ ...box, codes: { ymin: 3, ymax: 3, zmin: 7, zmax: 7 } }));
  const shift = first.nodes.length / 3;
  const joinLists = (a, b) => ({
    start: Uint32Array.from([...a.start, ...b.start.slice(1).map((at) => at + a.nodes.length)]),
    nodes: Int32Array.from([...a.nodes, ...b.nodes.map((node) => node + shift)]),
  });
  const nothing = { start: Uint32Array.of(0), nodes: new Int32Array() };
  const [a, b] = [first.boundaries, second.boundaries];
  const boundaries = [
    a[0],
    { ...b[1], faces: joinLists(nothing, b[1].faces) },
    ...[2, 3, 4, 5].map((side) => ({ ...a[side], faces: joinLists(a[side].faces, b[side].faces) })),
    { name: 'joint', zone: 7, code: 24, faces: joinLists(a[1].faces, b[0].faces) },
  ];
  const nodes = Float64Array.from([...first.nodes, ...second.nodes]);
  await writeZcfdMesh(
    path,
    buildFaceMesh({ dimensions: 3, nodes, cells: joinLists(first.cells, second.cells), boundaries }).mesh,
  );
}

t.test('a channel whose two halves do not match carries the flow of one that does', tooLongToEmulate, async (t) => {
  const directory = scratch(t);
  const channel = dictionary({
    mach: 0.1,
    equations: 'viscous',
    stream: { 'reynolds no': 30 },
    scheme: { 'inviscid flux scheme': 'Roe', limiter: 'none' },
    'time marching': automatic(),
    report: { ...massFlows('xmin', 'xmax'), forces: { FR_1: { name: 'wall', zone: ['ymin'] } } },
  });
  await shapedBox(directory, { name: 'whole', cells: [32, 24, 1], size: [2, 1, 1], sides: 'ffwwss' });
  await writeJointed(join(directory, 'halves.h5'), [{ cells: [16, 24, 1] }, { cells: [13, 19, 1], origin: [1, 0, 0] }]);
  await t.rejects(solveTogether(directory, { halves: channel }), /joint[^]*'type': 'overset'} to join its two sides/);
  const whole = (await solveTogether(directory, { whole: channel })).meshes.whole.last;
  for (const ranks of [1, 3]) {
    const { state, meshes } = await solveTogether(
      directory,
      { halves: { ...channel, BC_1: oversetOn('joint') } },
      { ranks },
    );
    t.equal(state, 'converged');
    within(t, -meshes.halves.last.xmin_massflow, meshes.halves.last.xmax_massflow, 0.003, 'mass');
    within(t, meshes.halves.last.wall_Fx, whole.wall_Fx, 0.01, 'friction');
  }
});

t.test('a shock crosses a patch that shares the walls, and keeps its strength', tooLongToEmulate, async (t) => {
  const directory = scratch(t);
  await shapedBox(directory, { name: 'tube', cells: [160, 4, 1], size: [1, 0.04, 1], sides: 'wwwwss' });
  await shapedBox(directory, {
    name: 'patch',
    cells: [45, 5, 1],
    size: [0.2, 0.04, 1],
    origin: [0.553, 0, 0],
    sides: 'ffwwss',
  });
  const func = ({ location: [x] }) =>
    x < 0.5 ? {} : { pressure: 0.1 * air.pressure, temperature: 0.8 * air.temperature };
  const sod = dictionary({
    mach: 0,
    initial: { func },
    'time marching': unsteady((0.2 * Math.sqrt(1.4)) / soundSpeed, 250),
    report: { frequency: 1000 },
  });
  const { meshes } = await solveTogether(directory, { tube: sod, patch: { ...sod, BC_1: oversetOn('xmin', 'xmax') } });
  // Sod's exact solution has this pressure from x = 0.486 to the shock at 0.850.
  const behind = meshes.tube.cells.filter(({ centre: [x] }) => x > 0.53 && x < 0.83);
  below(t, largest(behind.map(({ pressure }) => pressure / (0.30313 * air.pressure) - 1)), 0.02, 'pressure');
  const ahead = meshes.tube.cells.filter(({ pressure }) => pressure < 0.2 * air.pressure);
  within(t, Math.min(...ahead.map(({ centre: [x] }) => x)), 0.8504, 0.01, 'its place');
});

const step = 0.02 / soundSpeed;

/** A block that slides over a floor, far from the origin, while its own floor is lifted. */
async function sliding(directory) {
  const far = 1e5;
  await shapedBox(directory, {
    name: 'ground',
    cells: [16, 12, 6],
    size: [2, 1.2, 1],
    origin: [far, 0, 0],
    sides: 'ffwfss',
  });
  await shapedBox(directory, {
    name: 'block',
    cells: [7, 7, 5],
    size: [0.9, 0.7, 1],
    origin: [far + 0.43, 0.21, 0],
    sides: 'ffffss',
    shape: 'prism',
  });
  const solve = (steps, both, options) => {
    const common = { direction: [1, -0.1, 0], 'time marching': moving(dualTime(step, steps, { cycles: 3 })), ...both };
    const block = {
      BC_1: oversetOn(...boxRim),
      FZ_1: { type: 'translating', vector: [0.04 / step, 0, 0] },
      TR_1: timed((x, y, z, { time }) => [x, y + (0.01 * time) / step, z], {
        zone: ['ymin'],
        'fixed zones': ['ymax'],
        alpha: 2,
      }),
    };
    return solveTogether(
      directory,
      { ground: dictionary(common), block: dictionary({ ...common, ...block }) },
      options,
    );
  };
  return { far, solve };
}

t.test('every format follows the mesh, and so do probes', needsParaView, async (t) => {
  const directory = scratch(t);
  const { far, solve } = await sliding(directory);
  writePoints(
    join(directory, 'rake.vtp'),
    [
      [far + 0.5, 0.5, 0.5],
      [far + 1.4, 0.5, 0.5],
    ],
    {},
  );
  for (const format of ['vtk', 'ensight', 'tecplot', 'native']) {
    await solve(3, {
      'write output': { format, frequency: 1, 'volume variables': ['p'], 'volume interpolate': ['rake.vtp'] },
    });
    const list = (name) => join(directory, outputFolder.replace('case', 'block'), name + listEndings[format]);
    const [volume, rake] = readSeries([list('block'), list('block_interpolate_rake')]);
    const lowest = [0, 1].map((axis) => Math.min(...triples(volume.points).map((point) => point[axis])));
    below(t, Math.abs(lowest[0] - far - 0.55), 0.008, `${format}: carried`);
    below(t, Math.abs(lowest[1] - 0.24), 1e-6, 'deformed');
    t.same(rake.rows('inside').flat(), [0, 1], 'the mesh has left one point and reached the other');
    t.ok(volume.rows('overset').every(([role]) => [1, -1, -2].includes(role)));
  }
});

t.test('an extract finds the mesh where a Python file’s functions left it', async (t) => {
  const w = await workspace(t, { cells: [4, 4, 1], sides: 'ffwfss' });
  const code = `
def speed(**kwargs):
    return {'velocity': [kwargs['time'] / kwargs['time step'] * ${0.01 / step}, 0, 0]}
def lift(x, y, z, time):
    return [x, y + 0.01 * time / ${step}, z]
parameters['FZ_1'] = {'type': 'translating', 'translation function': speed}
parameters['TR_1'] = {'type': 'idw', 'zone': ['ymin'], 'func': lift}`;
  w.write('case.py', python(dictionary({ 'time marching': moving(dualTime(step, 4)) }), code));
  await w.solve('case.py');
  t.match(command('zcfd_extract', ['section', '-c', 'case'], { cwd: w.directory }), { status: 0, stderr: /^$/ });
  const { x, y } = readColumns(w.path('case_section.csv'));
  // From rest, at a constant acceleration.
  within(t, x.reduce((a, b) => a + b) / x.length, 0.5 + 0.5 * 0.01 * 4 ** 2, 1e-6, 'carried');
  below(t, largest(y.map((height) => height - 0.04)), 1e-6, 'lifted');
});

t.test('eddy models, gravity and averages run on meshes that slide and deform', async (t) => {
  const directory = scratch(t);
  const { solve } = await sliding(directory);
  const stream = { viscosity: 1e-3, 'eddy viscosity ratio': 3, 'turbulence intensity': 1 };
  const rans = (turbulence, scheme) => ({ equations: 'rans', stream, scheme: { turbulence, ...scheme } });
  const variants = {
    transition: rans({ model: 'sst-transition' }),
    'DDES with least squares': rans({ model: 'sa', les: 'ddes' }, { 'leastsq gradients': true }),
    LES: {
      equations: 'les',
      stream,
      scheme: { turbulence: { les: 'wale' } },
      'write output': { format: 'none', 'compute average and rms': true },
    },
    gravity: { material: 'air', air: { gravity: [0, -9.81, 0] } },
  };
  for (const [name, variant] of Object.entries(variants)) {
    const [one, two] = [await solve(2, variant), await solve(2, variant, { ranks: 2 })].map(
      ({ meshes }) => meshes.block.cells,
    );
    below(t, largest(one.map(({ pressure }, k) => pressure / two[k].pressure - 1)), 1e-3, `${name}, on 1 and 2 ranks`);
    t.notMatch(logOf(directory, 'block'), /Warning: overset/);
  }
});

t.test(
  'sectors that slide past each other give the same flow with one passage as with two',
  tooLongToEmulate,
  async (t) => {
    const directory = scratch(t);
    const pitch = Math.PI / 2;
    // Spiral sides, which no rounding of the angle alone would follow.
    const bend = ([r, angle, z]) => [r * Math.cos(angle + r), r * Math.sin(angle + r), z];
    const func = ({ location: [x, y] }) => ({
      pressure: air.pressure * (1 + 0.05 * Math.cos(4 * Math.atan2(y, x))),
      velocity: [-30 * y, 30 * x, 0],
    });
    const solve = async (passages, options) => {
      const ring = (name, inner, around, sides) =>
        shapedBox(directory, {
          name,
          cells: [5, around * passages, 1],
          size: [0.5, passages * pitch, 1],
          origin: [inner, 0, 0],
          sides,
          bend,
        });
      await ring('stator', 1.5, 13, 'fwffss');
      await ring('rotor', 1, 10, 'wfffss');
      const periodic = {
        zone: ['ymin', 'ymax'],
        type: 'periodic',
        kind: { rotated: { theta: passages * pitch, axis: [0, 0, 1], origin: [0, 0, 0] } },
      };
      const still = dictionary({
        mach: 0,
        scheme: { limiter: 'none' },
        initial: { func },
        BC_2: periodic,
        'time marching': moving(unsteady(0.012, 160)),
        report: { frequency: 1000 },
      });
      const FZ_1 = { type: 'rotating', axis: [0, 0, 1], omega: 300 };
      const { meshes } = await solveTogether(
        directory,
        { stator: { ...still, BC_1: oversetOn('xmin') }, rotor: { ...still, BC_1: oversetOn('xmax'), FZ_1 } },
        options,
      );
      t.notMatch(logOf(directory, 'stator') + logOf(directory, 'rotor'), /Warning: overset/);
      return [meshes.stator, meshes.rotor].flatMap(({ cells }) => cells);
    };
    const [two, one] = [await solve(2), await solve(1, { ranks: 2 })];
    const twinOf = ({ centre }) => two.find((cell) => difference(cell.centre, centre) < 1e-9);
    below(
      t,
      largest(one.map((cell) => difference(cell.velocity, twinOf(cell).velocity))),
      1e-7,
      'm/s, after over two pitches',
    );
    t.ok(largest(one.map(({ pressure }) => pressure / air.pressure - 1)) > 0.01, 'and the waves are still there');
  },
);
