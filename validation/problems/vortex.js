// An isentropic vortex carried by a uniform stream, which the Euler equations leave unchanged (Shu 1998).
import { join } from 'node:path';
import { run } from '../../test/helpers/solver.js';
import { air, density, dictionary, finalCells, soundSpeed, unsteady, writeBox } from '../../test/helpers/cases.js';
import { boxRim, makeMesh, oversetOn, solveTogether } from './oversetRuns.js';
import { shapedBox } from './shapedBoxes.js';
import { asHighOrder, finalPoints, repeatsAlong, solveHighOrder } from './polynomials.js';

const mach = 0.5;
const travel = 2;
const strength = 5;

function exactState([x, y], centre) {
  const { gamma, pressure, temperature } = air;
  const shape = (strength / (2 * Math.PI)) * Math.exp(0.5 * (1 - (x - centre) ** 2 - y ** 2));
  const cooling = 1 - ((gamma - 1) / (2 * gamma)) * shape ** 2;
  const swirl = (shape * soundSpeed) / Math.sqrt(gamma);
  return {
    pressure: pressure * cooling ** (gamma / (gamma - 1)),
    temperature: temperature * cooling,
    velocity: [mach * soundSpeed - swirl * y, swirl * (x - centre), 0],
  };
}

const duration = travel / (mach * soundSpeed);

/** The vortex passes x = `middle` half-way. */
const vortexCase = (steps, middle, scheme, more) =>
  dictionary({
    mach,
    scheme,
    initial: { name: 'IC_1', func: ({ location }) => exactState(location, middle - travel / 2) },
    'time marching': { ...unsteady(duration, steps), 'moving mesh': Boolean(more?.FZ_1) },
    report: { frequency: 1000 },
    ...more,
  });

/** The L2 error of density, over the stream's. */
function errorOf(cells, middle) {
  let [squares, volume] = [0, 0];
  for (const cell of cells) {
    const { pressure, temperature } = exactState(cell.centre, middle + travel / 2);
    squares += cell.volume * (cell.density - pressure / (air.gasConstant * temperature)) ** 2;
    volume += cell.volume;
  }
  return Math.sqrt(squares / volume) / density;
}

const square = (n) => ({ cells: [n, n, 1], size: [14, 14, 1], origin: [-7, -7, 0], sides: 'ffffss' });

/** On n x n blocks of the box that `shape` describes. */
export async function vortexError(directory, n, shape, scheme) {
  const mesh = await writeBox(join(directory, 'square.h5'), { ...shape, ...square(n) });
  await run({ mesh, parameters: vortexCase((shape.shape === 'prism' ? 4 : 2) * n, 0, scheme), directory, threads: 1 });
  return errorOf(await finalCells(mesh, directory), 0);
}

/**
 * Once round a periodic square of n x n cells, or of elements of that `order`. Each has nine tenths of its stable step,
 * and finite volumes have no limiter, which would only add to their error.
 */
export async function vortexPeriod(directory, n, order = 0) {
  const mesh = await writeBox(join(directory, 'square.h5'), square(n));
  const marching = unsteady(14 / (mach * soundSpeed), 3 * n * (order + 1) * (order + 2));
  const more = { 'time marching': marching, report: { frequency: 1e6, page: false }, ...repeatsAlong('xy', [14, 14]) };
  const given = vortexCase(1, travel / 2, { limiter: 'none', 'inviscid flux scheme': 'Roe' }, more);
  const began = performance.now();
  await solveHighOrder(mesh, directory, order ? asHighOrder(order, given) : given);
  const seconds = (performance.now() - began) / 1000;
  return { seconds, error: errorOf(await (order ? finalPoints : finalCells)(mesh, directory), -travel / 2) };
}

const turned = ([x, y, z], angle) => [
  x * Math.cos(angle) - y * Math.sin(angle),
  x * Math.sin(angle) + y * Math.cos(angle),
  z,
];

/** It enters a tilted patch, whose edge passes through its path. */
export async function overlapError(directory, n, more) {
  await writeBox(join(directory, 'square.h5'), square(n));
  const patch = {
    name: 'patch',
    cells: [0.4 * n, 0.5 * n, 1],
    size: [4.5, 6, 1],
    origin: [-0.3, -3, 0],
    sides: 'ffffss',
  };
  await shapedBox(directory, { ...patch, bend: (node) => turned(node, 0.3) });
  const { meshes } = await solveTogether(directory, {
    square: vortexCase(2 * n, 0, {}, more),
    patch: vortexCase(2 * n, 0, {}, { BC_1: oversetOn(...boxRim) }),
  });
  return errorOf([...meshes.square.cells, ...meshes.patch.cells], 0);
}

/** It passes from a still ring into one that turns inside it, with a rim as fast as the stream. They do not overlap. */
export async function slidingError(directory, n) {
  const [hole, rim, edge] = [3, 9, 15];
  const ring = (name, inner, outer, around) =>
    makeMesh(directory, name, 'cylinder', {
      diameter: 2 * inner,
      farfield: outer,
      'surface-cells': around,
      'normal-cells': n / 2,
      'wall-spacing': (outer - inner) / (n / 2),
    });
  ring('stator', rim, edge, 4.5 * n);
  ring('rotor', hole, rim, 4 * n);
  const omega = (mach * soundSpeed) / rim;
  const { meshes } = await solveTogether(directory, {
    stator: vortexCase(2 * n, -rim, {}, { BC_1: oversetOn('cylinder'), 'create overset halos': true }),
    rotor: vortexCase(
      2 * n,
      -rim,
      {},
      {
        BC_1: oversetOn('farfield'),
        BC_2: { zone: ['cylinder'], type: 'farfield', condition: 'IC_1' },
        FZ_1: { type: 'rotating', axis: [0, 0, 1], omega },
      },
    ),
  });
  const carried = meshes.rotor.cells.map((cell) => ({ ...cell, centre: turned(cell.centre, omega * duration) }));
  return errorOf([...meshes.stator.cells, ...carried], -rim);
}

export const vortexStudies = [
  { label: 'quadrilaterals, defaults', shape: { shape: 'hex' }, scheme: {}, leastOrder: 1.8 },
  {
    label: 'irregular triangles, least squares, unlimited',
    shape: { shape: 'prism', jitter: 0.25 },
    scheme: { 'leastsq gradients': true, limiter: 'none' },
    leastOrder: 1.7,
  },
];
