// The features that are crossed, and the small case that each row of them makes.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { boxRim, oversetOn } from '../../validation/problems/oversetRuns.js';
import { repeatsAlongX, shapedBox } from '../../validation/problems/shapedBoxes.js';
import { modalModel, multiscale } from '../../validation/problems/sprungBodies.js';
import { air, soundSpeed } from '../helpers/cases.js';
import { writeSlab } from '../helpers/surfaces.js';

/** Stable for explicit stages on every mesh here. */
const timeStep = 2 ** -16;
const speed = 0.3 * soundSpeed;

const set = (name, keys = {}) => ({ equations: name, [name]: keys });
const rans = (turbulence, keys) => set('rans', { turbulence, ...keys });

const equations = {
  euler: set('euler'),
  viscous: set('viscous', { 'leastsq gradients': true }),
  sa: rans({ model: 'sa' }),
  sst: rans({ model: 'sst' }),
  transition: rans({ model: 'sst-transition' }),
  des: rans({ model: 'sa-neg', les: 'DDES' }, { 'inviscid flux scheme': 'Roe low diss' }),
  les: set('les', { turbulence: { les: 'WALE' } }),
  dgeuler: set('dgeuler', { order: 1 }),
  dgviscous: set('dgviscous', { order: 1 }),
  dgrans: set('dgrans', { order: 1, turbulence: { model: 'sst' } }),
  dgles: set('dgles', { order: 1, turbulence: { les: 'WALE' } }),
  dgcaa: set('dgcaa', { order: 1, 'map cfd to caa mesh': false }),
};

const explicit = () => ({ scheme: { name: 'runge kutta', stage: 5 }, cfl: 0.8 });
const multigrid = (row) => ({ ...explicit(), ...(isHighOrder(row) ? { multipoly: true } : { multigrid: 2 }) });
const implicit = () => ({ scheme: { name: 'implicit euler' }, cfl: 5 });
const lasting = (steps) => ({ unsteady: { 'total time': steps * timeStep, 'time step': timeStep } });
const steady = (method) => (row, cycles) => ({ ...method(row), cycles });
const dual = (method) => (row, steps) => ({ ...method(row), ...lasting(steps), cycles: 2 });

const marching = {
  explicit: steady(explicit),
  multigrid: steady(multigrid),
  implicit: steady(implicit),
  'dual explicit': dual(explicit),
  'dual multigrid': dual(multigrid),
  'dual implicit': dual(implicit),
  global: (row, steps) => ({ scheme: { name: 'runge kutta', kind: 'global timestepping' }, ...lasting(steps) }),
};

const stream = {
  pressure: air.pressure,
  temperature: air.temperature,
  V: { vector: [speed, 0, 0] },
  viscosity: 0.02,
  'turbulence intensity': 2,
  'eddy viscosity ratio': 5,
};
const upstream = (keys) => ({ zone: ['xmin'], type: 'farfield', condition: 'IC_1', ...keys });
const duct = (kind, inlet, outlet, exit) => ({
  IC_2: { reference: 'IC_1', 'total temperature ratio': 1.018, ...inlet },
  IC_3: { reference: 'IC_1', ...outlet },
  BC_1: { zone: ['xmin'], type: 'inflow', kind, condition: 'IC_2' },
  BC_2: { zone: ['xmax'], type: 'outflow', kind, condition: 'IC_3', ...exit },
});

/** The floor, ymin, is always a wall. */
const boundaries = {
  'far field': {},
  '2D': {},
  'wall function': { BC_1: { zone: ['ymin'], type: 'wall', kind: 'wallfunction', temperature: 320 } },
  'pressure duct': duct(
    'pressure',
    { 'total pressure ratio': 1.064 },
    { 'static pressure ratio': 0.99 },
    { kind: 'radial pressure gradient', 'reference radius': 0.2 },
  ),
  'mass flow duct': duct('massflow', { 'mass flow ratio': 1.01 }, { 'mass flow ratio': 1.01 }),
  periodic: { BC_1: repeatsAlongX(1) },
  profile: {
    BC_1: upstream({ profile: { abl: { 'roughness length': 1e-3, 'friction velocity': 6, up: [0, 1, 0], z0: 0 } } }),
  },
  eddies: { BC_1: upstream({ turbulence: { 'length scale': 0.3, 'reynolds tensor': 4 } }) },
  driven: {
    IC_2: ({ Cycle }) => ({ ...stream, V: { vector: [speed + Cycle, 0, 0] } }),
    BC_1: upstream({ condition: 'IC_2' }),
  },
};

const translating = { type: 'translating', zone: [0], vector: [-20, 0, 0] };

const zones = {
  none: () => [],
  rotating: (row) => [
    { type: 'rotating', zone: [0], omega: 30, axis: isFlat(row) ? [0, 0, 1] : [1, 0, 0], origin: [0.5, 0.5, 0.5] },
  ],
  translating: () => [translating],
  porous: () => [{ type: 'porous', def: 'slab.vtp', alpha: 1e-3, c2: 2 }],
  canopy: () => [{ type: 'canopy', def: 'slab.vtp', func: (cells) => cells.map(([, y]) => [1 + y]) }],
  disc: () => [
    {
      type: 'disc',
      centre: [0.2, 0.5, 0.5],
      normal: [-1, 0, 0],
      'outer radius': 0.35,
      'thrust coefficient': 0.5,
      'tip speed ratio': 3,
    },
  ],
};

const floor = { zone: ['ymin'], 'fixed zones': ['ymax'] };
const lifting = (func) => ({ TR_1: { ...floor, type: 'rbf multiscale', alpha: 2, func } });
const hooks = `export default {
  'post advance hook'(solver) {
    const fsi = solver.create_generic_fsi();
    fsi.deform_mesh(solver.mesh[0], fsi.get_fsi_node_labels().map(() => [0, 1e-5 * solver.total_cycles, 0]));
  },
};`;

const motion = {
  none: () => ({}),
  deformed: () => lifting((x, y, z) => [x, y + 0.02, z]),
  deforming: () => lifting((x, y, z, { time }) => [x, y + 5 * time, z]),
  rigid: () => ({}),
  overset: () => ({}),
  'sliding overset': () => ({}),
  modes: (directory) =>
    modalModel(directory, [[0.5, 0, 0.5]], [{ frequency: 500, shape: [[0, 1, 0]] }], {
      ...floor,
      ...multiscale(2),
      'initial displacement': 1e-3,
    }),
  hooks: () => ({ fsi: { ...floor, ...multiscale(2), file: 'hooks.mjs' } }),
};

export const factors = {
  equations: Object.keys(equations),
  marching: Object.keys(marching),
  boundaries: Object.keys(boundaries),
  zones: Object.keys(zones),
  motion: Object.keys(motion),
  ranks: [1, 2, 3],
  device: ['cpu', 'emulated-gpu'],
  restart: [false, true],
};

const isHighOrder = (row) => row.equations.startsWith('dg');
const isFlat = (row) => row.boundaries === '2D';
const isOverset = (row) => row.motion.endsWith('overset');

/** Writes the row's meshes and the files that its cases name. */
export async function writeInputs(directory, row) {
  const [across, isFine] = [isFlat(row) ? 'ss' : 'ff', isOverset(row) || row.zones === 'disc'];
  const cells = ([x, y, z]) => [x, y, isFlat(row) ? 1 : z];
  await shapedBox(directory, {
    name: 'outer',
    cells: cells(isFine ? [10, 8, 8] : [4, 4, 3]),
    jitter: row.boundaries === 'periodic' || isFlat(row) ? 0 : 0.1,
    sides: `ffwf${across}`,
  });
  if (isOverset(row))
    await shapedBox(directory, {
      name: 'inner',
      cells: cells([4, 4, 4]),
      size: [0.3, 0.4, isFlat(row) ? 1 : 0.4],
      origin: [0.48, 0.31, isFlat(row) ? 0 : 0.32],
      sides: `ffff${across}`,
    });
  writeSlab(join(directory, 'slab.vtp'), 0.2, 0.6);
  writeFileSync(join(directory, 'hooks.mjs'), hooks);
}

const ripples = ({ location: [x, y], pressure }) => ({
  pressure: pressure * (1 + 0.01 * Math.sin(2 * Math.PI * x) * Math.cos(3 * y)),
});

/** The dictionary of each mesh, for a run of `length` cycles or steps. */
export function casesOf(directory, row, length) {
  const common = (movesMesh) => ({
    ...equations[row.equations],
    'time marching': { ...marching[row.marching](row, length), 'moving mesh': movesMesh },
    IC_1: stream,
    initial: { func: ripples },
    report: { page: false },
    'write output': { format: 'none' },
  });
  const isRigid = row.motion === 'rigid';
  const own = zones[row.zones](row);
  const carrier = isRigid && !['rotating', 'translating'].includes(row.zones) ? [translating] : [];
  const forces = { FR_1: { name: 'floor', zone: ['ymin'], transform: (x, y, z) => [y, -x, z] } };
  const outer = {
    ...common(isRigid),
    ...boundaries[row.boundaries],
    ...Object.fromEntries([...own, ...carrier].map((zone, k) => [`FZ_${k + 1}`, zone])),
    ...motion[row.motion](directory),
    report: {
      page: false,
      monitor: { MR_1: { name: 'probe', point: [0.1, 0.9, 0.45] } },
      ...(row.equations !== 'dgcaa' && { forces }),
    },
  };
  if (!isOverset(row)) return { outer };
  const slides = row.motion === 'sliding overset';
  const rim = isFlat(row) ? boxRim : [...boxRim, 'zmin', 'zmax'];
  return { outer, inner: { ...common(slides), BC_1: oversetOn(...rim), ...(slides && { FZ_1: translating }) } };
}
