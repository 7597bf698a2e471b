// Cases in which keys are tried. Between them they give every key an effect, and many keys a reason to have none.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeBox } from '../../helpers/cases.js';
import { writePoints, writeSlab } from '../../helpers/surfaces.js';

const stream = { pressure: 1e5, temperature: 300, V: { vector: [1, -0.2, 0.1], mach: 0.3 } };
const sticky = { ...stream, 'reynolds no': 2e4 };
const eddying = { ...sticky, 'turbulence intensity': 5, 'eddy viscosity ratio': 50 };
const wall = { type: 'wall', zone: [3] };
const far = { type: 'farfield', ref: 9, condition: 'IC_1' };
const clock = { 'total time': 4e-4, 'time step': 1e-4 };
const steady = { cycles: 4 };
const dual = { cycles: 2, unsteady: clock };
const global = { scheme: { kind: 'global timestepping' }, unsteady: { 'total time': 8e-5, 'time step': 2e-5 } };
const implicit = { cycles: 4, scheme: { name: 'implicit euler' } };

const monitor = { MR_1: { name: 'probe', point: [0.4, 0.2, 0.6] } };

const euler = {
  equations: 'euler',
  'time marching': steady,
  IC_1: stream,
  BC_1: wall,
  BC_2: far,
  report: { page: false, monitor },
  'write output': { format: 'none' },
};
const viscous = { ...euler, equations: 'viscous', IC_1: sticky };
const solvedBy = (equations, block, more) => ({ ...viscous, equations, [equations]: block, ...more });
const rans = (turbulence, more) => solvedBy('rans', { turbulence }, { IC_1: eddying, ...more });
const sst = rans({ model: 'sst' });
const marched = (base, marching) => ({ ...base, 'time marching': marching });
const lowRoe = { 'inviscid flux scheme': 'Roe low diss', 'roe low dissipation sensor': 'NTS' };
const polynomials = { order: 1, 'shock sensing': true, 'shock k': 20, precondition: true };

const relative = { reference: 'IC_1', 'total temperature ratio': 1.02 };
const duct = (inflow, outflow, keys = {}) => ({
  ...sst,
  IC_2: { ...relative, ...inflow },
  IC_3: { reference: 'IC_1', ...outflow },
  BC_3: { type: 'inflow', zone: [1], condition: 'IC_2', ...keys.inflow },
  BC_4: { type: 'outflow', zone: [2], condition: 'IC_3', ...keys.outflow },
});
const abl = { 'roughness length': 0.01, 'friction velocity': 8 };
const turning = { omega: 50, axis: [0, 1, 0] };
const pair = (first, second) => ({
  ...euler,
  BC_3: { type: 'periodic', zone: [5], kind: first },
  BC_4: { type: 'periodic', zone: [6], kind: second },
});

const zoned = (FZ_1, base = euler) => ({ ...base, FZ_1 });
const disc = { type: 'disc', centre: [0.5, 0.5, 0.5], normal: [-1, 0.1, 0], 'outer radius': 0.35 };
export const table = (first, last, from = 0, to = 1) => [
  [from, first],
  [to, last],
];
const bladed = {
  ...disc,
  omega: 200,
  'blade chord': table(0.2, 0.1),
  'blade twist': table(50, 40),
  'aerofoil cl': table(-2, 2, -90, 90),
  'aerofoil cd': table(0.02, 0.01, -90, 90),
  'tip loss correction': 'elliptic',
};
const turbine = {
  ...bladed,
  model: 'blade element theory',
  'cut out speed': 200,
  'damage ti': 0.001,
  'damage speed': 200,
};
const section = { 'upper surface': table(0.1, 0.1), 'lower surface': table(0, 0) };

const bump = (x, y, z) => [x, y + 0.02 * Math.sin(3 * x) * Math.sin(3 * z), z];
const methods = { rbf: { tol: 1e-3 }, 'rbf multiscale': {}, idw: {} };
const modal = (keys, base = euler) => ({
  ...base,
  'modal model': {
    MM_1: {
      'file format': 'json',
      file: 'modes.json',
      zone: [3],
      'initial displacement': 0.01,
      forcing: { location: [0.5, 0, 0.5], force: [0, 10, 0] },
      ...keys,
    },
  },
});

const eddies = {
  'map cfd to frpm mesh': false,
  'frpm spacing': 0.1,
  'frpm turbulence integral length scale': 0.25,
  'frpm cart num mesh cells': [6, 6, 6],
  'frpm domain translate': [0.2, 0.1, 0.2],
};
const hum = (x, y, z, time) => (1 + x) * Math.sin(2e4 * time);
const sound = (keys, more) =>
  solvedBy(
    'dgcaa',
    { order: 1, 'map cfd to caa mesh': false, ...keys },
    { 'time marching': global, IC_1: stream, ...more },
  );
const humming = { 'volume source': { func: hum } };
const written = (output, base = euler) => ({ ...base, 'write output': output });
const often = { 'volume data': 1, 'surface data': 1, 'volume interpolate': 1 };

/**
 * Each has a name, the paths whose keys are tried, and a dictionary. `unsolved` marks one that needs more than `writeFiles`
 * gives it.
 */
export const contexts = [
  [
    'inviscid flow',
    /^[^>]*$|^(euler|time marching|material|IC_1|BC_\d > (?!ref$|zone)|preconditioner|write output|nodal|mapping)/,
    euler,
  ],
  ['first order', /^euler/, { ...euler, euler: { order: 'first' } }],
  ['preconditioning', /^(precond|euler > (roe|entropy))/, { ...euler, euler: { precondition: true, ...lowRoe } }],
  ['laminar flow', /^(equations|viscous|material|IC_1|time marching > cfl)/, viscous],
  [
    'a given viscosity',
    /^(IC_1 > (visc|re)|viscous > (roe|entropy))/,
    { ...viscous, viscous: lowRoe, IC_1: { ...stream, viscosity: 0.01 } },
  ],
  ['SST', /^(rans|material > turb|IC_1 > (turb|eddy|amb)|time marching > cfl tr)/, sst],
  [
    'sustained SST',
    /^(IC_1 > amb|rans > (roe|entropy|turbulence > a1))/,
    solvedBy(
      'rans',
      { ...lowRoe, turbulence: { model: 'sst', 'limit mut': false } },
      { IC_1: { ...eddying, 'ambient turbulence intensity': 3 } },
    ),
  ],
  ['SA', /^(rans > turbulence|IC_1 > (turb|eddy|amb))/, rans({ model: 'sa-neg' })],
  ['transition', /^rans > turbulence/, rans({ model: 'sst-transition' })],
  [
    'IDDES on SST',
    /^rans > turbulence > c[dw]/,
    rans({ model: 'sst', les: 'IDDES', cd1: 0.02 }, { IC_1: { ...eddying, 'eddy viscosity ratio': 500 } }),
  ],
  ['DDES on SA', /^rans > turbulence > c[dw]/, rans({ model: 'sa', les: 'DDES', cd1: 0.02 })],
  ['LES', /^(les|material > turb)/, solvedBy('les', { ...lowRoe, turbulence: { les: 'WALE' } })],
  ['implicit LES', /^(les > turbulence|material > turb)/, solvedBy('les', {})],
  [
    'high-order inviscid flow',
    /^(dgeuler|nodal|curved|material|time marching > (cfl|multi))|high order/,
    solvedBy('dgeuler', { order: 1, 'inviscid flow': true }, { IC_1: stream }),
  ],
  [
    'high-order shocks',
    /^(dgeuler > (shock|roe|entropy)|material > (suth|prandtl)|time marching > cfl visc)/,
    solvedBy('dgeuler', { ...polynomials, ...lowRoe }, { IC_1: stream }),
  ],
  ['high-order laminar flow', /^dgviscous/, solvedBy('dgviscous', { ...polynomials, ...lowRoe })],
  [
    'high-order RANS',
    /^(dgrans > [^>]*$|time marching > (cfl|multi|prol))/,
    solvedBy(
      'dgrans',
      { ...polynomials, ...lowRoe, turbulence: { model: 'sst' } },
      { IC_1: eddying, 'time marching': { ...steady, multipoly: true } },
    ),
  ],
  ['high-order LES', /^dgles/, solvedBy('dgles', { ...polynomials, ...lowRoe, turbulence: { les: 'WALE' } })],

  [
    'multigrid',
    /^time marching > (cfl|multi|prol)/,
    marched(sst, { ...steady, multigrid: 2, 'cfl ramp factor': { initial: 0.2, growth: 1.5 } }),
  ],
  ['inviscid multigrid', /^time marching > (cfl tr|prol)/, marched(euler, { ...steady, multigrid: 2 })],
  ['an automatic CFL number', /^time marching/, marched(sst, implicit)],
  ['a target for residuals', /convergence/, marched(euler, { cycles: 60, convergence: { 'residual orders': 0.3 } })],
  [
    'a target for a column',
    /convergence/,
    marched(euler, { cycles: 60, convergence: { report: ['probe_p'], tolerance: 0.1, window: 4 } }),
  ],
  ['a steady clock', /> unsteady >/, marched(euler, { ...steady, unsteady: { 'total time': 1, 'time step': 1 } })],
  ['dual time', /^time marching > (unsteady|cycles|cfl$)/, marched(euler, dual)],
  ['global steps', /^time marching/, marched(sst, global)],
  ['a restart', /restart|approx|smooth/, { ...rans({ model: 'sa' }), restart: true }, 'unsolved'],
  [
    'an interpolated restart',
    /restart|smooth/,
    { ...euler, restart: true, 'interpolate restart': true, 'restart meshname': 'box' },
    'unsolved',
  ],

  [
    'a second stream',
    /^(IC_2|initial|reference|BC_2 > cond)/,
    { ...sst, IC_2: { ...eddying, pressure: 1.01e5 }, initial: { name: 'IC_2' } },
  ],
  ['a condition that nothing names', /^IC_2 > (pressure|V)/, { ...euler, IC_2: stream }],
  ['a relative start', /^IC_2/, { ...euler, IC_2: { reference: 'IC_1' }, initial: 'IC_2' }],
  [
    'a duct by pressure',
    /^(IC_[23]|BC_[34]) > (?!ref$|reference$|condition)/,
    duct(
      { 'total pressure ratio': 1.07 },
      { 'static pressure ratio': 1 },
      { outflow: { kind: 'radial pressure gradient', 'reference radius': 0.2 } },
    ),
  ],
  [
    'a duct by mass flow',
    /^IC_[23] > ma/,
    duct(
      { 'mass flow rate': 110 },
      { 'mass flow ratio': 0.9 },
      { inflow: { kind: 'massflow' }, outflow: { kind: 'massflow' } },
    ),
  ],
  ['boundaries by code', /^BC_1 > (ref|zone)$/, { ...viscous, BC_1: { type: 'symmetry', ref: 3 } }],
  ['an atmosphere', /^IC_1 > profile/, { ...sst, IC_1: { ...eddying, profile: { abl: { ...abl, up: [0, 1, 0] } } } }],
  ['an inviscid atmosphere', /^BC_2 > profile/, { ...euler, BC_2: { ...far, profile: { abl: { ...abl, z0: 0 } } } }],
  [
    'a rough, warm, moving wall',
    /^BC_1 > (?!ref)/,
    {
      ...sst,
      BC_1: {
        ...wall,
        roughness: { scalar: 0.01 },
        temperature: { scalar: 320 },
        V: { linear: { vector: [5, 0, 0] }, rotating: turning },
      },
    },
  ],
  [
    'synthetic inflow',
    /^BC_2 > turb/,
    { ...marched(viscous, global), BC_2: { ...far, turbulence: { 'length scale': 0.3, 'reynolds tensor': 20 } } },
  ],
  [
    'a shifted pair',
    /^BC_3 > kind >/,
    pair({ linear: { vector: [0, 0, 1] } }, { linear: { vector: [0, 0, -1] } }),
    'unsolved',
  ],
  [
    'a turned pair',
    /^BC_3 > kind >/,
    pair({ rotated: { theta: 1, axis: [1, 0, 0] } }, { rotated: { theta: -1, axis: [1, 0, 0] } }),
    'unsolved',
  ],

  ['a rotating frame', /^FZ_1|moving mesh/, zoned({ type: 'rotating', zone: [0], ...turning }, marched(euler, dual))],
  ['a translating frame', /^FZ_1 > (vector|mach)/, zoned({ type: 'translating', zone: [0], vector: [9, 0, 0] })],
  [
    'a carried mesh',
    /^FZ_1 > (transl|def|zone)/,
    zoned({ type: 'translating', vector: [9, 0, 0] }, marched(euler, { ...dual, 'moving mesh': true })),
  ],
  [
    'a porous zone',
    /^(FZ_1 > (alpha|c2|def)|material > suth|IC_1 > (visc|re))/,
    zoned({ type: 'porous', zone: [0], alpha: 1e-3 }, { ...euler, IC_1: sticky }),
  ],
  ['a canopy', /^FZ_1 > (field|func|cd|beta|Ceps)/, zoned({ type: 'canopy', zone: [0], func: 0.5 }, sst)],
  ['a laminar canopy', /^FZ_1 > (beta|Ceps)/, zoned({ type: 'canopy', zone: [0], func: 0.5 }, viscous)],
  [
    'a simple disc',
    /^FZ_1/,
    zoned({
      ...disc,
      'thrust coefficient': 0.5,
      'tip speed ratio': 5,
      'turbine power': 2e4,
      'reference point': [0.2, 0.5, 0.5],
    }),
  ],
  [
    'a disc of curves',
    /^FZ_1 > (thrust c|tip speed r|turbine|rotation|reference)/,
    zoned({ ...disc, model: 'induction', 'thrust coefficient curve': table(0.5, 0.4, 0, 200) }),
  ],
  [
    'a propeller',
    /^FZ_1 > (omega|blade|aero|tip|contr|number|reference)/,
    zoned({ ...bladed, model: 'blade element propellor' }),
  ],
  [
    'a turbine',
    /^FZ_1 > (thrust f|rated|tip|rpm|cut|blade p|fric|iner|dt|aerofoil s|mean|rotor|damage speed)/,
    zoned(turbine, sst),
  ],
  ['a turbine in a gale', /^FZ_1 > damage ti/, zoned({ ...turbine, 'damage speed': 1 }, sst)],
  [
    'a heavy turbine',
    /^FZ_1 > (inertia|dt|aerofoil [ps]|mean|rotor)/,
    zoned({ ...turbine, inertia: true, 'tip speed limit': 900, dt: 1e-3, 'aerofoil profile': section }),
  ],

  ...Object.entries(methods).flatMap(([type, keys]) => [
    [`a transform by ${type}`, /^TR_1/, { ...euler, TR_1: { type, zone: [3], func: bump, ...keys } }],
    [
      `a modal model by ${type}`,
      type === 'rbf' ? /^modal/ : /> (base|n near|deform|blend|power)/,
      modal({ 'transform type': type, ...keys }),
    ],
    [`hooks by ${type}`, /^fsi/, { ...euler, fsi: { zone: [3], 'transform type': type } }, 'unsolved'],
  ]),
  [
    'a modal model in dual time',
    /> (modal d|initial|newmark|relax|update|forcing)/,
    modal({}, marched(euler, { ...dual, cycles: 4 })),
  ],
  ['a modal model in global steps', /> (newmark|relax|update)/, modal({}, marched(euler, global))],
  [
    "Nastran's modes",
    /> (nastran|file)/,
    modal({ 'file format': 'nastran', file: undefined, 'nastran casename': 'wing' }),
    'unsolved',
  ],

  [
    'sound',
    /^(dgcaa|sponge|precond|material|IC_1|BC_\d > (?!ref$|zone|type)|time marching)/,
    sound({ ...humming, 'frpm sources': false }, { 'sponge layer damping': {} }),
  ],
  [
    'sound in a duct',
    /^BC_3 > (?!ref|zone)|microphone/,
    sound(humming, { report: { page: false }, BC_3: { type: 'outflow', zone: [2], condition: 'IC_1' } }),
  ],
  ['frozen eddies', /^(dgcaa > (FRPM|frpm|source)|IC_1 > (turb|eddy))/, sound({ FRPM_1: eddies }, { IC_1: eddying })],
  [
    'eddies of many sizes',
    /^dgcaa > frpm > .*(length|smoothing)|^IC_1 > (eddy|rey)/,
    sound(
      {
        frpm: {
          FRPM_1: { ...eddies, 'use constant integral length scale': false, 'frpm mapped tke smoothing iterations': 1 },
        },
      },
      { IC_1: { ...eddying, 'eddy viscosity ratio': 30 } },
    ),
  ],
  [
    'a mapped mean flow',
    /^dgcaa > (rans|map|FRPM_1 > .*map)/,
    sound({
      'map cfd to caa mesh': true,
      'rans case name': 'mean',
      FRPM_1: { ...eddies, 'map cfd to frpm mesh': true, 'frpm mapped tke smoothing iterations': 1 },
    }),
    'unsolved',
  ],

  [
    'reports',
    /^report/,
    {
      ...viscous,
      report: {
        page: {},
        monitor,
        forces: { FR_1: { name: 'floor', zone: [3] } },
        massflow: { MF_1: { name: 'exit', zone: [2] } },
      },
    },
  ],
  [
    'a solid surface of sound',
    /^report > fwh/,
    { ...marched(euler, global), report: { page: false, fwh: { FWH_1: { zone: [3], microphones: [[0, 9, 0]] } } } },
    'unsolved',
  ],
  [
    'a permeable one',
    /^report > fwh/,
    {
      ...marched(euler, global),
      report: { page: false, fwh: { FWH_1: { surface: 'slab.vtp', microphones: [[0, 9, 0]] } } },
    },
    'unsolved',
  ],
  [
    'one that is a box',
    /^report > fwh.*box/,
    {
      ...marched(euler, global),
      report: {
        page: false,
        fwh: {
          FWH_1: {
            box: [
              [0.2, 0.2, 0.2],
              [0.8, 0.8, 0.8],
            ],
            microphones: [[0, 9, 0]],
          },
        },
      },
    },
    'unsolved',
  ],
  ['steady output', /^write output/, written({ frequency: often, 'volume interpolate': ['slab.vtp'] })],
  [
    'surfaces alone',
    /^write output > (freq|volume v)/,
    written({ frequency: { 'surface data': 1 }, 'no volume vtk': true }),
  ],
  [
    'unsteady output',
    /^write output > (.*real time|unst|.*average|vortex)/,
    written(
      {
        frequency: 1,
        'compute average and rms': true,
        'vortex sources': {
          box: [
            [0.1, 0.1, 0.1],
            [0.9, 0.9, 0.9],
          ],
        },
      },
      marched(euler, global),
    ),
  ],
].map(([name, tried, parameters, unsolved]) => ({ name, tried, parameters, unsolved }));

/** The mesh, `box.h5`, and the files that the contexts and the changes name. */
export async function writeFiles(directory) {
  const path = (name) => join(directory, name);
  await writeBox(path('box.h5'), { cells: [8, 7, 5], sides: 'ffwfff', jitter: 0.2, wallSpacing: 0.06 });
  writeSlab(path('slab.vtp'), 0.5, 0.7);
  const points = [0, 0.5, 1].flatMap((x) => [0, 0.5, 1].map((z) => [x, 0, z]));
  const each = (value) => points.map(([x, , z]) => value * (1 + 0.05 * x + 0.1 * z));
  writePoints(path('field.vtp'), points, { Temperature: each(310), Roughness: each(0.02), Height: each(0.4) });
  const shapes = [(x, z) => Math.sin(3 * x) * Math.sin(3 * z), (x) => x * x];
  for (const [name, frequency] of Object.entries({ 'modes.json': 900, 'other.json': 700 })) {
    const modes = shapes.map((shape) => ({ frequency, shape: points.map(([x, , z]) => [0, shape(x, z), 0]) }));
    writeFileSync(path(name), JSON.stringify({ points, modes }));
  }
}
