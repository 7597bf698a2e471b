// An isentropic vortex carried by a uniform stream, which the Euler equations leave unchanged (Shu 1998).
import { join } from 'node:path';
import { run } from '../../test/helpers/solver.js';
import { air, density, dictionary, finalCells, soundSpeed, unsteady, writeBox } from '../../test/helpers/cases.js';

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

/** The L2 error of density, over the stream's, on n x n blocks of the box that `shape` describes. */
export async function vortexError(directory, n, shape, scheme) {
  const box = { ...shape, cells: [n, n, 1], size: [14, 14, 1], origin: [-7, -7, 0], sides: 'ffffss' };
  const mesh = await writeBox(join(directory, 'square.h5'), box);
  const parameters = dictionary({
    mach,
    scheme,
    initial: { name: 'IC_1', func: ({ location }) => exactState(location, -travel / 2) },
    'time marching': unsteady(travel / (mach * soundSpeed), (shape.shape === 'prism' ? 4 : 2) * n),
    report: { frequency: 1000 },
  });
  await run({ mesh, parameters, directory, threads: 1 });
  let [squares, volume] = [0, 0];
  for (const cell of await finalCells(mesh, directory)) {
    const { pressure, temperature } = exactState(cell.centre, travel / 2);
    squares += cell.volume * (cell.density - pressure / (air.gasConstant * temperature)) ** 2;
    volume += cell.volume;
  }
  return Math.sqrt(squares / volume) / density;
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
