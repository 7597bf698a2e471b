// Rigid bodies on springs, given by their modes: a piston, a cylinder and an aerofoil.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { air, density, dictionary, soundSpeed } from '../../test/helpers/cases.js';
import { liftDeficiency } from './movingBodies.js';
import { makeMesh } from './oversetRuns.js';
import { shapedBox, solveOn } from './shapedBoxes.js';
import { dualTime, stepRows } from './unsteadyFlows.js';

/** Writes the modes, and gives the part of a dictionary that uses them. */
export function modalModel(directory, points, modes, block) {
  writeFileSync(join(directory, 'modes.json'), JSON.stringify({ points, modes }));
  return { 'modal model': { MM_1: { 'file format': 'json', file: 'modes.json', ...block } } };
}

export const multiscale = (alpha) => ({ 'transform type': 'rbf multiscale', alpha });

/** A column at the end of each step, from the first. */
export const historyOf = (report, column = 'MM_1_q0') =>
  stepRows(report)
    .filter(({ RealTimeStep }) => RealTimeStep > 0)
    .map((row) => row[column]);

/** The rate of growth and the angular frequency, for each step, of a single damped oscillation about zero (Prony). */
export function oscillation(values) {
  let [aa, ab, bb, ac, bc] = [0, 0, 0, 0, 0];
  for (let k = 2; k < values.length; k++) {
    const [a, b, c] = [values[k - 1], values[k - 2], values[k]];
    [aa, ab, bb, ac, bc] = [aa + a * a, ab + a * b, bb + b * b, ac + a * c, bc + b * c];
  }
  const [first, second] = [ac * bb - bc * ab, bc * aa - ac * ab].map((each) => each / (aa * bb - ab * ab));
  return { growth: Math.log(-second) / 2, omega: Math.acos(first / (2 * Math.sqrt(-second))) };
}

function bisect(rises, low, high) {
  for (let k = 0; k < 60; k++)
    [low, high] = rises((low + high) / 2) > 0 ? [low, (low + high) / 2] : [(low + high) / 2, high];
  return low;
}

/** A piston as heavy as the gas in its unit tube, on a spring that alone would give it ωL/c = 1. */
export const pistonOmega = soundSpeed * bisect((x) => x * x - 1 - x / Math.tan(x), 0.5, 2);
export const pistonPeriod = (2 * Math.PI) / pistonOmega;

/** Gives a function that runs it from the shape of its first coupled mode. */
export async function sprungPiston(directory, cells) {
  const solve = await shapedBox(directory, { cells: [cells, 1, 1], sides: 'wwssss' });
  const [stroke, number] = [1e-4, pistonOmega / soundSpeed];
  const func = ({ location: [x] }) => {
    const ratio = 1 + (air.gamma * stroke * number * Math.cos(number * (1 - x))) / Math.sin(number);
    return { pressure: air.pressure * ratio, temperature: air.temperature * ratio ** (1 - 1 / air.gamma) };
  };
  const modes = [{ frequency: soundSpeed / (2 * Math.PI), shape: [[1 / Math.sqrt(density), 0, 0]] }];
  return (marching, block, more, options) => {
    const held = { zone: ['xmin'], 'fixed zones': ['xmax'], 'initial displacement': stroke * Math.sqrt(density) };
    const structure = modalModel(directory, [[0, 0.5, 0.5]], modes, {
      ...held,
      ...(block?.['transform type'] ? {} : multiscale(2)),
      ...block,
    });
    return solve(
      dictionary({
        mach: 0,
        scheme: { limiter: 'none' },
        initial: { func },
        'time marching': marching,
        ...structure,
        ...more,
      }),
      options,
    );
  };
}

/** A cylinder in still gas, of `lightness` times the mass that it displaces. Gives its frequency over that with the added mass. */
export async function sprungCylinder(directory, { around, steps, lightness, periods = 2, marching, mode, block }) {
  makeMesh(directory, 'cylinder', 'cylinder', { 'surface-cells': around, farfield: 40 });
  const [omega, displaced] = [0.05 * soundSpeed, (density * Math.PI) / 4];
  const modes = [
    {
      frequency: (omega * Math.sqrt(1 + 1 / lightness)) / (2 * Math.PI),
      shape: [[0, 1 / Math.sqrt(lightness * displaced), 0]],
    },
  ];
  const step = (2 * Math.PI) / (omega * steps);
  const { report } = await solveOn(
    join(directory, 'cylinder.h5'),
    directory,
    dictionary({
      mach: 0,
      scheme: { 'inviscid flux scheme': 'Roe', limiter: 'none' },
      'time marching': dualTime(step, periods * steps, marching),
      ...modalModel(directory, [[0, 0, 0]], mode ? [...modes, mode] : modes, {
        ...block,
        zone: ['cylinder'],
        'initial displacement': mode ? [1e-3, 0] : 1e-3,
        ...multiscale(10),
      }),
    }),
  );
  const history = historyOf(report);
  return { ratio: oscillation(history.slice(steps / 2)).omega / (omega * step), history, cycles: report.at(-1).Cycle };
}

/** A typical section, in semichords: where its axis and its centre of mass are, its inertia, its mass and its two frequencies. */
const section = { axis: -0.2, unbalance: 0.1, gyration: 0.24, massRatio: 20, frequencyRatio: 0.4 };

/** By Theodorsen's (1935) theory: the speed over bω of pitch at which it flutters, and its frequency then over that ω. */
export function flutterPoint() {
  const { axis: a, unbalance, gyration, massRatio: mu, frequencyRatio } = section;
  const plus = (...terms) => terms.reduce(([p, q], [r, s]) => [p + r, q + s]);
  const times = ([p, q], [r, s = 0]) => [p * r - q * s, p * s + q * r];
  // For each k the determinant is a quadratic in X = (ω of pitch / ω)², of which flutter needs a real root.
  const rootAt = (k) => {
    const c = liftDeficiency(k);
    const lh = plus([1, 0], times(c, [0, -2 / k]));
    const la = plus([0.5, -1 / k], times(c, [-2 / k ** 2, -2 / k]));
    const e = 0.5 + a;
    const hh = plus([mu, 0], lh);
    const ha = plus([mu * unbalance, 0], la, times(lh, [-e]));
    const ah = plus([mu * unbalance + 0.5, 0], times(lh, [-e]));
    const aa = plus([mu * gyration + 3 / 8 - e / 2, -1 / k], times(la, [-e]), times(lh, [e * e]));
    const [kh, ka] = [mu * frequencyRatio ** 2, mu * gyration];
    const half = times(plus(times(hh, [ka]), times(aa, [kh])), [0.5 / (kh * ka)]);
    const [p, q] = plus(times(half, half), times(plus(times(hh, aa), times(times(ha, ah), [-1])), [-1 / (kh * ka)]));
    const [size, angle] = [Math.sqrt(Math.hypot(p, q)), Math.atan2(q, p) / 2];
    return plus(half, [-size * Math.cos(angle), -size * Math.sin(angle)]);
  };
  const k = bisect((each) => -rootAt(each)[1], 0.2, 0.6);
  const frequency = 1 / Math.sqrt(rootAt(k)[0]);
  return { speed: frequency / k, frequency };
}

/** The two modes of that section with a unit chord, at its leading and trailing edges. */
function sectionModes(pitchOmega) {
  const { axis, unbalance, gyration, massRatio, frequencyRatio } = section;
  const [b, square] = [0.5, frequencyRatio ** 2];
  const [half, product] = [0.5 * gyration * (1 + square), gyration * square].map(
    (each) => each / (gyration - unbalance ** 2),
  );
  return [-1, 1].map((sign) => {
    const value = half + sign * Math.sqrt(half ** 2 - product);
    // For a unit pitch nose up, with the plunge downwards in semichords.
    const plunge = (value * unbalance) / (square - value);
    const mass = massRatio * Math.PI * density * b ** 4 * (plunge ** 2 + 2 * unbalance * plunge + gyration);
    const shape = [-1, 1].map((edge) => [0, (-b * (plunge + edge - axis)) / Math.sqrt(mass), 0]);
    return { frequency: (pitchOmega * Math.sqrt(value)) / (2 * Math.PI), shape };
  });
}

/** A NACA 0004 at Mach 0.15 and `share` of that flutter speed. Gives the growth in a period, once one motion is left. */
export async function flutteringAerofoil(directory, share, { around, steps, periods }) {
  makeMesh(directory, 'wing', 'aerofoil', {
    naca: '0004',
    'surface-cells': around,
    'wake-cells': around / 2,
    farfield: 50,
  });
  const [mach, { speed, frequency }] = [0.15, flutterPoint()];
  const pitchOmega = (mach * soundSpeed) / (0.5 * share * speed);
  const block = { zone: ['aerofoil'], 'initial velocity': [0, 0.02], ...multiscale(10) };
  const { report } = await solveOn(
    join(directory, 'wing.h5'),
    directory,
    dictionary({
      mach,
      scheme: { 'inviscid flux scheme': 'Roe', limiter: 'none' },
      'time marching': dualTime((2 * Math.PI) / (frequency * pitchOmega * steps), periods * steps, {
        start: 60,
        orders: 2,
      }),
      ...modalModel(
        directory,
        [
          [0, 0, 0],
          [1, 0, 0],
        ],
        sectionModes(pitchOmega),
        block,
      ),
    }),
  );
  const history = historyOf(report, 'MM_1_q1');
  return { growth: steps * oscillation(history.slice(-1.5 * steps)).growth, history, cycles: report.at(-1).Cycle };
}
