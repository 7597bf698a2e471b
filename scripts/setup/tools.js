// Every program that the project needs beyond npm's packages. A new one is an entry in one of these lists.
import { succeeds, which } from './programs.js';

/**
 * @typedef {object} Tool
 * @property {string} name Also the program to look for, unless `present` is given.
 * @property {() => boolean} [present]
 * @property {string} [apt] Debian's packages, separated by spaces.
 * @property {string} [brew] Homebrew's, which are only ever suggested.
 * @property {string} [conda] conda-forge's. They are installed, into build/tools, for a tool that Debian lacks.
 * @property {boolean} [optional] Without it the work goes on, and says what it leaves out.
 */

/** @type {(python: string, modules: string) => boolean} */
const imports = (python, modules) => succeeds(python, ['-c', `import ${modules}`]);

/**
 * Tests need both readers in one Python. Debian's packages serve the system's, which may not be the first on the path.
 * @type {(module: string) => () => boolean}
 */
const reader = (module) => () =>
  imports('/usr/bin/python3', module) || imports('python3', `vtkmodules, h5py, ${module}`);

/** @type {Tool[]} */
export const buildTools = [
  { name: 'em++', apt: 'emscripten', brew: 'emscripten', conda: 'emscripten' },
  { name: 'cmake', apt: 'cmake', brew: 'cmake', conda: 'cmake' },
  { name: 'make', apt: 'make', brew: 'make', conda: 'make' },
];

/** @type {Tool} */
const git = { name: 'git', apt: 'git', brew: 'git', conda: 'git' };

/** @type {Tool[]} */
export const readerTools = [
  { name: 'python3', apt: 'python3', brew: 'python', conda: 'python' },
  { name: 'VTK', present: reader('vtkmodules'), apt: 'python3-paraview', conda: 'vtk' },
  { name: 'h5py', present: reader('h5py'), apt: 'python3-h5py', conda: 'h5py' },
];

/** @type {Tool[]} */
export const mpiTools = [
  // Debian's openmpi-bin has the wrapper without the headers.
  {
    name: 'mpicxx',
    present: () => succeeds('mpicxx', ['-E', '-x', 'c++', '-include', 'mpi.h', '/dev/null']),
    apt: 'libopenmpi-dev g++',
    brew: 'open-mpi',
    conda: 'openmpi openmpi-mpicxx',
    optional: true,
  },
  { name: 'mpirun', apt: 'openmpi-bin', brew: 'open-mpi', conda: 'openmpi', optional: true },
];

/** @type {Tool} */
export const metis = { name: 'gpmetis', apt: 'metis', brew: 'metis', conda: 'metis', optional: true };

/** @type {Tool[]} */
export const gpuTools = [
  { name: 'g++', apt: 'g++', brew: 'gcc', conda: 'gxx' },
  { name: 'nvcc', conda: 'cuda-nvcc', optional: true },
  { name: 'hipcc', apt: 'hipcc libamdhip64-dev rocm-device-libs', optional: true },
];

/** @type {Record<'su2' | 'openFoam', Tool>} */
export const peerTools = {
  su2: { name: 'SU2_CFD', conda: 'su2', optional: true },
  openFoam: { name: 'rhoCentralFoam', apt: 'openfoam', optional: true },
};

/** @type {Record<'gmsh' | 'netcdf' | 'cgns', Tool>} */
export const meshWriters = {
  gmsh: { name: 'gmsh', apt: 'gmsh', brew: 'gmsh', conda: 'gmsh', optional: true },
  netcdf: { name: 'netCDF4', present: reader('netCDF4'), apt: 'python3-netcdf4', conda: 'netcdf4', optional: true },
  cgns: {
    name: 'libcgns',
    present: () => succeeds('g++', ['-E', '-x', 'c++', '-include', 'cgnslib.h', '/dev/null']),
    apt: 'libcgns-dev',
    brew: 'cgns',
    optional: true,
  },
};

/** The FEA program of examples/calculix. @type {Tool} */
export const calculix = { name: 'ccx', apt: 'calculix-ccx', conda: 'calculix', optional: true };

/** What shows results to a user: a browser, Jupyter and ParaView's server. @type {Tool[]} */
const viewerTools = [
  { name: 'chromium', apt: 'chromium fonts-dejavu-core', optional: true },
  {
    name: 'Jupyter',
    present: reader('nbconvert, ipykernel, pandas, matplotlib'),
    apt: 'jupyter-nbconvert python3-ipykernel python3-pandas python3-matplotlib',
    optional: true,
  },
  { name: 'paraview', apt: 'paraview', optional: true },
];

/** @type {Tool[]} */
export const testTools = [
  ...readerTools,
  ...viewerTools,
  ...Object.values(meshWriters),
  peerTools.openFoam,
  git,
  ...gpuTools,
  ...mpiTools,
  metis,
  { name: 'ip', apt: 'iproute2', optional: true },
  calculix,
];

/** @type {Tool[]} */
export const lintTools = [
  git,
  { name: 'clang-format', apt: 'clang-format', brew: 'clang-format', conda: 'clang-format' },
  { name: 'flake8', apt: 'flake8', brew: 'flake8', conda: 'flake8' },
  { name: 'mypy', apt: 'mypy', brew: 'mypy', conda: 'mypy' },
];

/** @type {(tool: Tool) => boolean} */
export const isPresent = ({ name, present }) => (present ? present() : which(name) !== undefined);
