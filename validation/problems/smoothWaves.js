// Exact solutions in a periodic cube, which vary along all three axes, for the order of the high-order solver.
import { join } from 'node:path';
import { air, density, finalCells, largest, soundSpeed, steady, unsteady, writeBox } from '../../test/helpers/cases.js';
import { finalPoints, highOrder, repeatsAlong, rootMean, solveHighOrder } from './polynomials.js';

const stream = [0.5, 0.3, 0.2].map((mach) => mach * soundSpeed);
/** At right angles to the waves, which run along the cube's diagonal. */
const swing = [2, -1, -1].map((part) => part / Math.sqrt(6));
const phaseAt = (position, time) =>
  2 * Math.PI * position.reduce((sum, along, axis) => sum + along - stream[axis] * time, 0);

const waves = {
  /** Entropy and shear are carried along unchanged at any size, though every flux is nonlinear in them. */
  inviscid: { time: 0.25 / soundSpeed, heating: 0.1, shear: 0.1 * soundSpeed, viscosity: 0 },
  /** A shear wave decays. It is too weak to warm the gas. */
  viscous: { time: 0.05 / soundSpeed, heating: 0, shear: 1e-4 * soundSpeed, viscosity: 0.03 * soundSpeed },
};

function stateAt({ heating, shear, viscosity }, position, time) {
  const [phase, decay] = [phaseAt(position, time), Math.exp(-3 * (2 * Math.PI) ** 2 * viscosity * time)];
  return {
    pressure: air.pressure,
    temperature: air.temperature * (1 + heating * Math.cos(phase)),
    velocity: stream.map((mean, axis) => mean + shear * decay * swing[axis] * Math.sin(phase)),
  };
}

/** Steps at about half of the stable length, for each of n blocks along an edge. */
function stepsFor({ time, viscosity }, shape, order, n) {
  const [waving, spreading] = { hex: [1, 1], prism: [1.6, 2.5], pyramid: [3, 8], tet: [2.5, 5], mixed: [4, 14] }[shape];
  const waveRate = 2 * soundSpeed * n * waving * (order + 1) * (order + 2);
  return Math.ceil(time * (waveRate + 3 * viscosity * n * n * spreading * (order + 1.5) ** 4));
}

/** The L2 error, of density and velocity together, over the size of the wave. */
export async function waveError(directory, kind, { shape, order, n, jitter = 0, scheme, more, nodes, options }) {
  const wave = waves[kind];
  const mesh = await writeBox(join(directory, 'cube.h5'), { cells: [n, n, n], shape, jitter });
  const parameters = highOrder(order, {
    equations: wave.viscosity ? 'viscous' : 'euler',
    scheme,
    stream: { V: { vector: stream }, ...(wave.viscosity && { viscosity: density * wave.viscosity }) },
    initial: { name: 'IC_1', func: ({ location }) => stateAt(wave, location, 0) },
    'time marching': unsteady(wave.time, stepsFor(wave, shape, order, n)),
    report: { frequency: 1e6, page: false },
    ...repeatsAlong('xyz'),
    ...more,
  });
  await solveHighOrder(mesh, directory, parameters, options);
  return rootMean(await finalPoints(mesh, directory, { nodes }), (point) => {
    const { velocity, temperature } = stateAt(wave, point.centre, wave.time);
    const slip = Math.hypot(...velocity.map((part, axis) => part - point.velocity[axis])) / wave.shear;
    return (
      slip ** 2 +
      (wave.heating && ((point.density * temperature) / (density * air.temperature) - 1) / wave.heating) ** 2
    );
  });
}

/** The largest change of a polynomial, as a share of the stream's own values, after 20 steps of a uniform stream. */
export async function uniformDrift(directory, order, equations) {
  const mesh = await writeBox(join(directory, 'warped.h5'), { cells: [3, 3, 3], shape: 'mixed', jitter: 0.25 });
  const parameters = highOrder(order, {
    equations,
    direction: [0.5, 0.3, 0.2],
    stream: equations === 'euler' ? {} : { 'reynolds no': 100 },
    'time marching': steady(20),
    report: { page: false },
  });
  await solveHighOrder(mesh, directory, parameters);
  const speed = (0.5 * soundSpeed) / Math.hypot(0.5, 0.3, 0.2);
  return largest(
    (await (order > 0 ? finalPoints : finalCells)(mesh, directory)).flatMap((point) => [
      point.density / density - 1,
      point.pressure / air.pressure - 1,
      ...point.velocity.map((part, axis) => part / speed - stream[axis] / soundSpeed),
    ]),
  );
}
