import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { findCompiler } from '../../dist/cli/addons/gpu.js';
import { textTable } from '../../dist/cli/textTable.js';
import { explicitKernels, kernelResources } from '../../scripts/kernels/resources.js';
import { buildAddons } from '../../scripts/setup/addons.js';
import { installTools } from '../../scripts/setup/install.js';
import { gpuTools } from '../../scripts/setup/tools.js';
import { skipped, under } from '../checks.js';
import { makeMesh, runZcfd } from '../solvers/zcfd.js';
import { turbulentParameters } from '../turbulentCases.js';

export const description =
  "GPU kernels, with no timing: nvcc's registers and spills, and the bytes that the stand-in counts for SA on stretched hexahedra";

/** A pass of some is many launches, so those have another kernel that runs once for each. */
const implicitKernels = {
  FindClosureSlopes: undefined,
  FindInteriorJacobians: undefined,
  FindEddyJacobians: undefined,
  GatherDiagonals: undefined,
  Factorise: 'GatherDiagonals',
  MultiplyBlocks: undefined,
  SweepForward: 'MultiplyBlocks',
  SweepBackward: 'MultiplyBlocks',
  SumProducts: undefined,
  CombineVectors: undefined,
};

/** @typedef {Map<string, Record<'launches' | 'distinct' | 'asked' | 'inSectors', number>>} Census */

/** @type {(directory: string, marching: object) => Promise<Census>} */
async function takeCensus(directory, marching) {
  const path = join(directory, 'census.tsv');
  const parameters = {
    ...turbulentParameters({ up: 'y', flow: { mach: 0.5, degrees: 2, reynolds: 1e5, body: 'zmin' } }),
    'time marching': marching,
  };
  await runZcfd(directory, 'box.h5', parameters, 1, ['-d', 'emulated-gpu'], { ZCFD_EMULATED_CENSUS: path });
  const rows = readFileSync(path, 'utf8').trim().split('\n');
  return new Map(
    rows.map((row) => {
      const [kernel, ...counts] = row.split('\t');
      const [launches, distinct, asked, inSectors] = counts.map(Number);
      return [kernel, { launches, distinct, asked, inSectors }];
    }),
  );
}

/** @type {import('../checks.js').Case['measure']} */
export async function measure({ directory, scale }) {
  const name = 'bytes spilled by the explicit kernels';
  installTools(gpuTools);
  if (!findCompiler('cuda')) return [skipped(name, 'there is no nvcc')];
  await buildAddons(['emulated', 'cuda']);
  const side = Math.max(12, Math.round(32 * scale));
  const cells = Array(3).fill(String(side));
  await makeMesh(directory, [
    'box',
    'box.h5',
    '--cells',
    ...cells,
    '--zmin',
    'wall',
    '--wall-spacing',
    String(0.5 / side ** 2),
  ]);
  const explicit = await takeCensus(directory, { scheme: { name: 'euler' }, cfl: 0.5, cycles: 1 });
  // So early, every linear iteration multiplies by the matrix.
  const implicit = await takeCensus(directory, { scheme: { name: 'implicit euler' }, cycles: 1 });

  const resources = kernelResources();
  /** @type {(kernel: string, figure: 'registers' | 'spilled') => number} */
  const most = (kernel, figure) =>
    Math.max(...resources.filter((entry) => entry.kernel === kernel).map((entry) => entry[figure]));
  /** @type {(census: Census, kernel: string, pacer?: string) => (string | number)[]} */
  const row = (census, kernel, pacer = kernel) => {
    const { distinct = NaN, asked = NaN, inSectors = NaN } = census.get(kernel) ?? {};
    const perCell = [distinct, asked, inSectors].map((bytes) =>
      Math.round(bytes / side ** 3 / (census.get(pacer)?.launches ?? NaN)),
    );
    return [kernel, most(kernel, 'registers'), most(kernel, 'spilled'), ...perCell];
  };
  const headings = ['Kernel', 'Registers', 'Spilled bytes', 'Bytes a cell: distinct', 'asked for', 'in sectors'];
  const rows = [
    ...explicitKernels.map((kernel) => row(explicit, kernel)),
    ...Object.entries(implicitKernels).map(([kernel, pacer]) => row(implicit, kernel, pacer)),
  ];
  console.log(textTable(headings, rows).replace(/^/gm, '      '));
  return [under(name, Math.max(...explicitKernels.map((kernel) => most(kernel, 'spilled'))), 1, 'bytes')];
}
