// Steady flows on published meshes, each solved from a uniform start with `'cfl': 'auto'` and nothing tuned.
import { isAbsolute } from 'node:path';
import { run } from '../../test/helpers/solver.js';
import { dictionary } from '../../test/helpers/cases.js';
import { incidence, publishedMesh } from './publishedMeshes.js';

export const automatic = (more = {}) => ({
  scheme: { name: 'implicit euler' },
  cycles: 400,
  convergence: { 'residual orders': 8 },
  ...more,
});

/** NASA's free stream: 3 times the viscosity for SA's variable; k = 9e-9 a² and an eddy viscosity ratio of 0.009 for SST. */
function nasaTurbulence(model, mach) {
  if (model !== 'sst') return { 'eddy viscosity ratio': 0.210438 };
  return { 'turbulence intensity': (100 * Math.sqrt(6e-9)) / mach, 'eddy viscosity ratio': 0.009 };
}

/** The settings of CFL3D's reference results. Without a model, laminar flow. */
export function viscous({ model, turbulence, scheme, mach, reynolds, stream, ...rest }) {
  const closure = model && { order: 'euler_second', turbulence: { model, ...turbulence } };
  return dictionary({
    mach,
    equations: model ? 'rans' : 'viscous',
    scheme: { 'inviscid flux scheme': 'Roe', ...closure, ...scheme },
    stream: { 'reynolds no': reynolds, ...(model && nasaTurbulence(model, mach)), ...stream },
    'time marching': automatic(),
    ...rest,
  });
}

const duct = (inlet, outlet, pressure, totalPressure, totalTemperature) => ({
  IC_2: { reference: 'IC_1', 'total pressure ratio': totalPressure, 'total temperature ratio': totalTemperature },
  IC_3: { reference: 'IC_1', 'static pressure ratio': pressure },
  BC_1: { zone: [inlet], type: 'inflow', kind: 'default', condition: 'IC_2' },
  BC_2: { zone: [outlet], type: 'outflow', kind: 'pressure', condition: 'IC_3' },
});

const onBody = (zone, more) => ({ forces: { FR_1: { name: 'body', zone, 'reference pressure': 1e5, ...more } } });

function plate(mesh, [inlet, outlet, wall], options) {
  const ends = duct(inlet, outlet, 1, 1.02828, 1.008);
  const report = onBody([wall], { 'reference area': 2 });
  return { mesh, parameters: viscous({ mach: 0.2, reynolds: 5e6, ...ends, report, ...options }) };
}

export function lifting(mesh, degrees, up, zone, settings, options) {
  const { direction, forces } = incidence(degrees, up, [zone]);
  return { mesh, parameters: settings({ direction, report: { forces }, 'time marching': automatic(), ...options }) };
}

/** Where NASA compares the skin friction of the turbulent plate. */
export const plateStation = 0.970084;
export const laminarPlate = { length: 0.3048, reynolds: 1301233 };

const named = ['inlet', 'outlet', 'wall'];

/** Each takes options for `viscous` or `dictionary`, and gives a mesh's path under the data folder and its dictionary. */
export const flows = {
  plate_coarse: (options) => plate('zcfd/plate_coarse.h5', [2, 3, 5], options),
  plate_fine: (options) => plate('zcfd/plate_fine.h5', [4, 5, 7], options),
  tmr_flatplate: ({ grid = '137x97', ...options }) =>
    plate(`validation/tmr_flatplate/flatplate_${grid}.su2.gz`, named, options),
  flatplate_laminar: (options) =>
    plate('validation/flatplate_laminar/mesh_flatplate_65x65.su2.gz', named, {
      reynolds: laminarPlate.reynolds / laminarPlate.length,
      BC_3: { zone: ['farfield'], type: 'farfield', kind: 'pressure', condition: 'IC_1' },
      ...options,
    }),
  naca0012_0257: (options) =>
    lifting('zcfd/naca0012_0257.h5.gz', 10, 'z', 4, viscous, { mach: 0.15, reynolds: 6e6, ...options }),
  tmr_naca0012: ({ grid = '225-65', ...options }) =>
    lifting(`validation/tmr_naca0012/n0012_${grid}.su2.gz`, 10, 'y', 'airfoil', viscous, {
      mach: 0.15,
      reynolds: 6e6,
      ...options,
    }),
  rae2822: (options) =>
    lifting('validation/rae2822/mesh_RAE2822_turb.su2.gz', 2.31, 'y', 'AIRFOIL', viscous, {
      mach: 0.729,
      reynolds: 6.5e6,
      stream: { temperature: 288.15 },
      ...options,
    }),
  tmr_backstep: ({ grid = '3levdn', ...options }) => ({
    mesh: `validation/tmr_backstep/backstep5_${grid}.su2.gz`,
    parameters: viscous({
      mach: 0.128,
      reynolds: 36000,
      stream: { temperature: 298.33 },
      IC_2: { reference: 'IC_1', 'static pressure ratio': 1.011 },
      BC_1: { zone: ['inlet'], type: 'farfield', condition: 'IC_1' },
      BC_2: { zone: ['outlet'], type: 'outflow', kind: 'pressure', condition: 'IC_2' },
      report: onBody(['lower_wall']),
      ...options,
    }),
  }),
  cylinder: (options) =>
    lifting('validation/cylinder/mesh_cylinder_lam.su2.gz', 0, 'y', 'cylinder', viscous, {
      mach: 0.1,
      reynolds: 40,
      ...options,
    }),
  sphere_mixed: (options) => ({
    mesh: 'validation/sphere_mixed/slice_2syms.su2.gz',
    parameters: viscous({
      mach: 0.1,
      reynolds: 50,
      report: onBody(['wall'], { 'reference area': Math.PI / 40 }),
      ...options,
    }),
  }),
  naca0012_inviscid: (options) =>
    lifting('validation/naca0012_inviscid/mesh_NACA0012_inv.su2.gz', 1.25, 'y', 'airfoil', dictionary, {
      mach: 0.8,
      ...options,
    }),
  onera_m6: (options) =>
    lifting('validation/onera_m6/om6inviscid.su2.gz', 3.06, 'z', 'wing', dictionary, { mach: 0.8395, ...options }),
  swept_wing: ({ mesh, ...options }) =>
    lifting(mesh, 3, 'z', 'wall', viscous, { mach: 0.8, reynolds: 5e6, ...options }),
  spheroid: ({ mesh, ...options }) => lifting(mesh, 5, 'z', 'wall', viscous, { mach: 0.3, reynolds: 4e6, ...options }),
  nozzle: (options) => ({
    mesh: 'validation/nozzle/Arina2Kmesh.su2.gz',
    parameters: dictionary({
      mach: 0.24,
      stream: { temperature: 288 },
      ...duct('INFLOW', 'OUTFLOW', 0.83049, 1, 1),
      'time marching': automatic(),
      report: onBody(['WALL1']),
      ...options,
    }),
  }),
};

/** Runs one of `flows`, and gives the library's result with the last row and the mesh's path. */
export async function solve(directory, { mesh, parameters }, options) {
  const path = isAbsolute(mesh) ? mesh : publishedMesh(directory, mesh);
  const result = await run({ mesh: path, parameters, directory, ...options });
  return { ...result, last: result.report.at(-1), mesh: path };
}
