// Aerofoils whose meshes move.
import { join } from 'node:path';
import { dictionary, soundSpeed } from '../../test/helpers/cases.js';
import { makeMesh } from './oversetRuns.js';
import { solveOn } from './shapedBoxes.js';
import { automatic } from './steadyFlows.js';
import { dualTime, stepRows } from './unsteadyFlows.js';

export const timed = (func, more) => ({ type: 'rbf multiscale', basis: 'c2', alpha: 10, func, ...more });

/**
 * The forces on a NACA 0012 at Mach 0.5 and 3 degrees: fixed in a stream, and carried through still air.
 * The second starts from a steady solution in its own frame, and then flies `chords`.
 */
export async function flyingAerofoil(directory, around, chords) {
  makeMesh(directory, 'wing', 'aerofoil', { 'surface-cells': around, farfield: 30 });
  const [mach, angle] = [0.5, (3 * Math.PI) / 180];
  const direction = [Math.cos(angle), Math.sin(angle), 0];
  const report = { forces: { FR_1: { name: 'body', zone: ['aerofoil'], 'reference point': [0.25, 0, 0] } } };
  const solve = async (more) =>
    (await solveOn(join(directory, 'wing.h5'), directory, dictionary({ mach, direction, report, ...more }))).last;
  const fixed = await solve({ 'time marching': automatic() });
  const moving = await solve({
    IC_2: { ...dictionary({ mach: 0 }).IC_1 },
    initial: 'IC_2',
    BC_1: { zone: ['farfield'], type: 'farfield', condition: 'IC_2' },
    FZ_1: { type: 'translating', vector: direction.map((part) => -part), mach },
    'time marching': dualTime(1 / (mach * soundSpeed), chords, { start: 100, orders: 5, 'moving mesh': true }),
  });
  return { fixed, moving };
}

export const plunge = { mach: 0.1, reducedFrequency: 0.25, amplitude: 0.01 };

/** Bessel functions of order 0 and 1, from their series (Abramowitz and Stegun, 9.1.10 and 9.1.11). */
function bessel(order, x) {
  let [j, sum, term, digammas] = [0, 0, (x / 2) ** order, order - 2 * 0.5772156649015329];
  for (let k = 1; k < 30; k++) {
    j += term;
    sum += digammas * term;
    term *= -(x * x) / (4 * k * (k + order));
    digammas += 1 / k + 1 / (k + order);
  }
  return { j, y: (2 * Math.log(x / 2) * j - sum - (2 * order) / x) / Math.PI };
}

/** Theodorsen's function, as its real and imaginary parts. */
export function liftDeficiency(k) {
  const [{ j: j0, y: y0 }, { j: j1, y: y1 }] = [bessel(0, k), bessel(1, k)];
  const size = (j1 + y0) ** 2 + (y1 - j0) ** 2;
  return [(j1 * (j1 + y0) + y1 * (y1 - j0)) / size, -(y1 * y0 + j1 * j0) / size];
}

/** Theodorsen (1935): the lift coefficient of a plate whose height is `amplitude` chords times sin(ωt), in phase and a quarter ahead. */
export function theodorsen({ reducedFrequency: k, amplitude }) {
  const [f, g] = liftDeficiency(k);
  return [k * k + 2 * k * g, -2 * k * f].map((part) => 2 * Math.PI * amplitude * part);
}

/** A NACA 0004 that plunges, by a rigid motion or by deforming its mesh. Gives the last period's lift, as `theodorsen` does. */
export async function plungingAerofoil(directory, how, { around, steps, periods }) {
  makeMesh(directory, 'wing', 'aerofoil', {
    naca: '0004',
    'surface-cells': around,
    'wake-cells': around / 2,
    farfield: 50,
  });
  const { mach, reducedFrequency, amplitude } = plunge;
  const omega = 2 * reducedFrequency * mach * soundSpeed;
  const velocity = ({ time }) => ({ velocity: [0, time > 0 ? amplitude * omega * Math.cos(omega * time) : 0, 0] });
  const motions = {
    rigid: { FZ_1: { type: 'translating', 'translation function': velocity } },
    deforming: {
      TR_1: timed((x, y, z, { time }) => [x, y + amplitude * Math.sin(omega * time), z], { zone: ['aerofoil'] }),
    },
  };
  const { report } = await solveOn(
    join(directory, 'wing.h5'),
    directory,
    dictionary({
      mach,
      scheme: { 'inviscid flux scheme': 'Roe', limiter: 'none' },
      report: { forces: { FR_1: { name: 'body', zone: ['aerofoil'] } } },
      'time marching': dualTime((2 * Math.PI) / (omega * steps), periods * steps, {
        start: 60,
        'moving mesh': how === 'rigid',
      }),
      ...motions[how],
    }),
  );
  const history = stepRows(report).map((row) => [row.RealTimeStep / steps, row.body_Fy]);
  const harmonic = (wave) =>
    history.slice(-steps).reduce((sum, [turns, lift]) => sum + (2 * lift * wave(2 * Math.PI * turns)) / steps, 0);
  return { lift: [harmonic(Math.sin), harmonic(Math.cos)], history };
}
