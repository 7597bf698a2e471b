// Our side of the turbulent cases in peers/su2: the same meshes, conditions, flux and orders of accuracy.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { dataPath } from '../scripts/referenceData.js';
import { ownCommand } from '../scripts/setup/programs.js';
import { convertMesh } from './solvers/zcfd.js';
import { su2MeshText } from './su2Mesh.js';
import { timeProcess } from './timing.js';
import { wingArea, wingMesh } from './wingMesh.js';

/**
 * @typedef {object} Flow
 * @property {number} mach
 * @property {number} degrees
 * @property {number} reynolds
 * @property {string | number} body The zone whose forces count.
 * @property {number} [area]
 * @property {number} [temperature]
 * @property {'sa' | 'sa-neg' | 'sst'} [model]
 *
 * @typedef {object} TurbulentCase
 * @property {string} name Also that of its meshes, and of SU2's settings.
 * @property {boolean} plane
 * @property {'y' | 'z'} up
 * @property {'su2' | 'h5'} format
 * @property {(scale: number) => string | Buffer} contents Of the mesh file. Published meshes have only one size.
 * @property {Flow} flow
 * @property {object} [boundaries]
 */

/** A run has converged when every residual is so many powers of ten below its peak. */
export const orders = 8;

/** @type {(given: Pick<TurbulentCase, 'up' | 'flow' | 'boundaries'>, cycles?: number) => object} */
export function turbulentParameters({ up, flow, boundaries }, cycles = 400) {
  const { mach, degrees, reynolds, body, area = 1, temperature = 300, model = 'sa' } = flow;
  const [cos, sin] = [Math.cos, Math.sin].map((part) => part((degrees * Math.PI) / 180));
  const V = { mach, vector: up === 'y' ? [cos, sin, 0] : [cos, 0, sin] };
  // The free streams of the Turbulence Modeling Resource.
  const eddies =
    model === 'sst'
      ? { 'eddy viscosity ratio': 0.009, 'turbulence intensity': (100 * Math.sqrt(6e-9)) / mach }
      : { 'eddy viscosity ratio': 0.210438 };
  return {
    equations: 'rans',
    rans: { order: 'euler_second', 'inviscid flux scheme': 'Roe', turbulence: { model } },
    IC_1: { pressure: 1e5, temperature, V, 'reynolds no': reynolds, ...eddies },
    ...boundaries,
    'time marching': { scheme: { name: 'implicit euler' }, cycles, convergence: { 'residual orders': orders } },
    report: { forces: { FR_1: { name: 'body', zone: [body], 'reference pressure': 1e5, 'reference area': area } } },
    'write output': { format: 'none' },
  };
}

/**
 * Writes the mesh for both solvers, or for ours alone if it comes in zCFD's format. Gives the number of its cells.
 * @type {(directory: string, given: TurbulentCase, scale: number) => Promise<number>}
 */
export async function writeMeshes(directory, { name, format, contents }, scale) {
  writeFileSync(join(directory, `${name}.${format}`), contents(scale));
  const { output } = await (format === 'su2'
    ? convertMesh(directory, `${name}.su2`, `${name}.h5`)
    : timeProcess(ownCommand('mesh_info'), [`${name}.h5`], { cwd: directory }));
  return Number(/(?:^Wrote .*\(|^Cells +)(\d+)/m.exec(output)?.[1]);
}

/** @type {(name: string, mesh: string, flow: Flow, boundaries?: object) => TurbulentCase} */
const published = (name, mesh, flow, boundaries) => ({
  name,
  plane: true,
  up: 'y',
  format: mesh.endsWith('.su2') ? 'su2' : 'h5',
  contents: () => gunzipSync(readFileSync(dataPath(`${mesh}.gz`))),
  flow,
  boundaries,
});

/** @type {(name: string, model: Flow['model']) => TurbulentCase} */
const plate = (name, model) =>
  published(
    name,
    'validation/tmr_flatplate/flatplate_137x97.su2',
    { mach: 0.2, degrees: 0, reynolds: 5e6, body: 'wall', area: 2, model },
    {
      IC_2: { reference: 'IC_1', 'total pressure ratio': 1.02828, 'total temperature ratio': 1.008 },
      IC_3: { reference: 'IC_1', 'static pressure ratio': 1 },
      BC_1: { zone: ['inlet'], type: 'inflow', condition: 'IC_2' },
      BC_2: { zone: ['outlet'], type: 'outflow', condition: 'IC_3' },
    },
  );

/** @type {Flow} */
const nacaFlow = { mach: 0.15, degrees: 10, reynolds: 6e6, model: 'sa-neg', body: 'airfoil' };
const naca0012 = published('naca0012', 'validation/tmr_naca0012/n0012_225-65.su2', nacaFlow);

/**
 * Each grid has four times the cells of the one before.
 * @type {TurbulentCase[]}
 */
export const naca0012Family = [
  published('coarse', 'validation/tmr_naca0012/n0012_113-33.su2', nacaFlow),
  naca0012,
  { ...published('fine', 'zcfd/naca0012_0257.h5', { ...nacaFlow, body: 4 }), up: 'z' },
];

export const saCases = [
  plate('plate', 'sa'),
  published('rae2822', 'validation/rae2822/mesh_RAE2822_turb.su2', {
    mach: 0.729,
    degrees: 2.31,
    reynolds: 6.5e6,
    temperature: 288.15,
    body: 'AIRFOIL',
  }),
  naca0012,
];

export const sstCase = plate('plate_sst', 'sst');

/** The ONERA M6's usual conditions, with the Reynolds number on the root chord. */
const wingFlow = { mach: 0.84, degrees: 3.06, reynolds: 14.6e6, body: 'wing', area: wingArea };

/** @type {TurbulentCase} */
export const wing = {
  name: 'wing',
  plane: false,
  up: 'z',
  format: 'su2',
  contents: (scale) => su2MeshText(wingMesh(scale, wingFlow.reynolds)),
  flow: wingFlow,
};
