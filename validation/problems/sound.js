// Waves with exact solutions, for the acoustic solver.
import { join } from 'node:path';
import { readTable } from '../../dist/output/reportFile.js';
import { air, density, dictionary, largest, soundSpeed, unsteady, writeBox } from '../../test/helpers/cases.js';
import { rankCount } from '../../test/helpers/solver.js';
import { repeatsAlong, solveHighOrder } from './polynomials.js';

export const microphonesAt = (points, variables = ['p']) =>
  Object.fromEntries(points.map((point, k) => [`MR_${k + 1}`, { name: `m${k + 1}`, point, variables }]));

/** A control dictionary for sound in a uniform stream along x. `keys` go into the `dgcaa` block. */
export function sound(order, { mach = 0, time, steps, points = [], variables, keys, ...more }) {
  const { euler, ...rest } = dictionary({
    mach,
    'time marching': unsteady(time, steps),
    report: { frequency: 1e6, page: false, monitor: microphonesAt(points, variables) },
    ...more,
  });
  return { ...rest, equations: 'dgcaa', dgcaa: { ...euler, order, 'map cfd to caa mesh': false, ...keys } };
}

/** The columns of a file in ACOUSTIC_DATA, by name. */
export function readSignal(directory, file, { name = 'case', ranks = rankCount } = {}) {
  const { header, rows } = readTable(join(directory, `${name}_P${ranks}_OUTPUT/ACOUSTIC_DATA/${name}_${file}.dat`));
  const numbers = [...rows].map((row) => row.split(' ').map(Number));
  return Object.fromEntries(header.map((column, k) => [column, numbers.map((row) => row[k])]));
}

export const heard = (directory, number, options) => readSignal(directory, `MP${number}_mic`, options);

/** Of a sine of that frequency, over the signal's last whole `periods`. The phase is its lag. */
export function tone({ Time, p }, frequency, periods = 1) {
  const count = Math.round(periods / frequency / (Time[1] - Time[0]));
  const [cosine, sine] = [Math.cos, Math.sin].map(
    (wave) =>
      (2 / count) *
      p.slice(-count).reduce((sum, value, k) => sum + value * wave(2 * Math.PI * frequency * Time.at(k - count)), 0),
  );
  return { amplitude: Math.hypot(cosine, sine), phase: Math.atan2(sine, cosine) };
}

/** From 0 to 1 as its argument goes so, with no kink. */
export const rise = (share) => Math.sin((Math.PI / 2) * Math.min(Math.max(share, 0), 1)) ** 2;

function besselZero(x) {
  const count = 10 + Math.ceil(x / 3);
  let sum = 0;
  for (let k = 0; k < count; k++) sum += Math.cos(x * Math.sin((Math.PI * (k + 0.5)) / (2 * count)));
  return sum / count;
}

/** Of unit height and that half width, when sound has gone `reach`, at `distance` from its centre. */
export function exactPulse(dimensions, width, reach, distance) {
  const alpha = Math.LN2 / width ** 2;
  const odd = (s) => s * Math.exp(-alpha * s * s);
  if (dimensions === 3) return (odd(distance - reach) + odd(distance + reach)) / (2 * distance);
  // Simpson's rule.
  const [count, end] = [1600, 10 * Math.sqrt(alpha)];
  let sum = 0;
  for (let k = 1; k < count; k++) {
    const xi = (k * end) / count;
    sum += (k % 2 ? 4 : 2) * Math.exp(-(xi * xi) / (4 * alpha)) * Math.cos(reach * xi) * besselZero(xi * distance) * xi;
  }
  return (sum * end) / (3 * count * 2 * alpha);
}

export const pulseAt = (centre, width, dimensions) => ({
  func: ({ location, pressure }) => {
    const squared = location.slice(0, dimensions).reduce((sum, part, axis) => sum + (part - centre[axis]) ** 2, 0);
    return { pressure: pressure + 2 ** (-squared / width ** 2) };
  },
});

/** Points that fill a box without a pattern. */
export const scattered = (count, low, high) =>
  Array.from({ length: count }, (_, k) =>
    [0.8191725134, 0.6710436067, 0.5497004779].map(
      (step, axis) => low[axis] + (((k + 1) * step) % 1) * (high[axis] - low[axis]),
    ),
  );

const stepsFor = (reach, spacing, order, shape) =>
  Math.ceil(
    ((order + 1) * (order + 2) * reach * { hex: 1, prism: 1.7, tet: 3, pyramid: 3, mixed: 5 }[shape]) / spacing,
  );

/**
 * Tam and Webb's pulse, of half width 3 m, in a Mach 0.5 stream. With a `wall`, that is at y = 0, and the pulse starts 9 m
 * above it. The errors are shares of the exact solution's.
 */
export async function pulse(
  directory,
  { order, spacing, shape = 'hex', dimensions = 2, reach = 15, wall, jitter, finer = 1, options },
) {
  const [width, mach, half] = [3, 0.5, reach + 13];
  const centre = [-mach * reach, wall ? 9 : 0, 0];
  const low = [-half, wall ? 0 : -half, dimensions === 3 ? -half : 0];
  const high = [half, half + centre[1], dimensions === 3 ? half : 1];
  const size = high.map((end, axis) => end - low[axis]);
  const cells = size.map((side, axis) => (axis < dimensions ? Math.round(side / spacing) : 1));
  const sides = `ff${wall ? 'w' : 'f'}f${dimensions === 3 ? 'ff' : 'ss'}`;
  const mesh = await writeBox(join(directory, 'pulse.h5'), { cells, size, origin: low, shape, sides, jitter });
  const inner = (corner) => corner.map((part) => Math.sign(part) * Math.max(Math.abs(part) - 8, 0.01) || 0.01);
  const line = Array.from({ length: 81 }, (_, k) => [((k - 40) / 40) * (half - 6), 0.01, 0.01]);
  const points = [...scattered(200, inner(low), inner(high)), ...line];
  const steps = finer * stepsFor((reach * dimensions) / 2, spacing, order, shape) + 1;
  const parameters = sound(order, {
    mach,
    time: reach / soundSpeed,
    steps,
    points,
    initial: pulseAt(centre, width, dimensions),
    keys: { 'microphone output frequency': steps },
  });
  const { last } = await solveHighOrder(mesh, directory, parameters, options);
  const exact = points.map(([x, y, z]) =>
    (wall ? [1, -1] : [1]).reduce(
      (sum, side) =>
        sum + exactPulse(dimensions, width, reach, Math.hypot(x, y - side * centre[1], dimensions === 3 ? z : 0)),
      0,
    ),
  );
  const errors = exact.map((value, k) => last[`m${k + 1}_p`] - value);
  const along = (valueOf) => line.map(([x], k) => [x, valueOf(points.length - line.length + k)]);
  return {
    worst: largest(errors) / largest(exact),
    rms: Math.hypot(...errors) / Math.hypot(...exact),
    ours: along((k) => last[`m${k + 1}_p`]),
    exact: along((k) => exact[k]),
  };
}

/**
 * What comes back to some points after a pulse has met the sides of a square at every angle, over what reached them. It is
 * a Gaussian's Laplacian, whose waves are about 11 m long.
 */
export async function echo(directory, { sponge, mach = 0, order = 3, spacing = 4 }) {
  const [alpha, inner, depth] = [Math.LN2 / 9, 20, 24];
  const func = ({ location: [x, y], pressure }) => {
    const spread = alpha * (x * x + y * y);
    return { pressure: pressure + (1 - spread) * Math.exp(-spread) };
  };
  const run = async (half, more) => {
    const cells = [(2 * half) / spacing, (2 * half) / spacing, 1];
    const box = { cells, size: [2 * half, 2 * half, 1], origin: [-half, -half, 0], sides: 'ffffss' };
    const points = [
      [0.1, 0.1],
      [18, 0.1],
      [18, 18],
      [-18, 9],
      [0.1, -18],
    ].map((point) => [...point, 0.5]);
    const timing = { time: 100 / soundSpeed, steps: stepsFor(100, spacing, order, 'hex') };
    const parameters = sound(order, { mach, ...timing, points, initial: { func }, ...more });
    await solveHighOrder(await writeBox(join(directory, 'square.h5'), box), directory, parameters);
    return points.map((_, k) => heard(directory, k + 1).p);
  };
  // The same cells, too far out for any echo to return in time.
  const free = await run(80 + 4 * Math.ceil(10 * mach));
  const bounded = await run(inner + depth, sponge && { 'sponge layer damping': { distance: depth, ...sponge } });
  const returned = largest(bounded.flatMap((signal, k) => signal.map((value, step) => value - free[k][step])));
  return returned / largest(free[1]);
}

/** A ball that pulsates, in an octant between three mirrors. Gives r p/(ρ f Q/2) at some distances, which should be 1. */
export async function monopole(directory, { order = 3, spacing = 0.5, distances = [0.8, 1.1, 1.4, 1.7, 2] } = {}) {
  const [frequency, radius, side] = [soundSpeed, 0.2, 4];
  const cells = Array(3).fill(side / spacing);
  const mesh = await writeBox(join(directory, 'octant.h5'), { cells, size: [side, side, side], sides: 'sfsfsf' });
  const func = (x, y, z, time) =>
    (Math.exp(-(x * x + y * y + z * z) / radius ** 2) / (Math.PI ** 1.5 * radius ** 3)) *
    rise((frequency * time) / 2) *
    Math.sin(2 * Math.PI * frequency * time);
  const parameters = sound(order, {
    time: 5.5 / frequency,
    steps: 11 * stepsFor(0.7, spacing, order, 'hex'),
    points: distances.map((distance) => [6, 3, 2].map((part) => (part * distance) / 7)),
    keys: {
      'volume source': {
        func,
        box: [
          [0, 0, 0],
          [1, 1, 1],
        ],
      },
    },
    'sponge layer damping': { distance: 1.9 },
  });
  await solveHighOrder(mesh, directory, parameters);
  // A Gaussian radiates as a point does, times its Fourier transform.
  const strength = ((density * frequency) / 2) * Math.exp(-((Math.PI * radius) ** 2));
  return distances.map((distance, k) => [
    distance,
    (distance * tone(heard(directory, k + 1), frequency).amplitude) / strength,
  ]);
}

/**
 * A wall sends a plane wave at 30° into air whose temperature a flow's result steps up by `heating`, over that `thickness`.
 * Gives the angle beyond the step with Snell's, and the amplitude with that of a thick step, which passes all the energy.
 */
export async function refraction(
  directory,
  { order = 3, heating = 2, thickness = 1e-6, shape = 'hex', spacing = 1 / 3 } = {},
) {
  const [frequency, incidence, size] = [soundSpeed, Math.PI / 6, [14, 2, 1]];
  const box = (name, cells, more) => writeBox(join(directory, name), { cells, size, sides: 'wfffss', ...more });
  const func = ({ location: [x] }) => ({
    temperature: air.temperature * (1 + (heating - 1) * rise(1 + (x - 3) / thickness)),
  });
  const flow = dictionary({ mach: 0, initial: { func }, 'time marching': unsteady(1e-20, 1), report: { page: false } });
  await solveHighOrder(await box('flow.h5', [70, 3, 1]), directory, flow, { name: 'step' });

  // A quicker start would ring in the waves that the step reflects whole.
  const push = (x, y, z, time) =>
    rise((frequency * time) / 10) * Math.sin(2 * Math.PI * (frequency * time - y * Math.sin(incidence)));
  const points = [
    [3.6, 0.3],
    [3.9, 0.3],
    [3.6, 0.6],
  ].map((point) => [...point, 0.5]);
  const parameters = sound(order, {
    time: 24 / frequency,
    steps: 48 * stepsFor(0.7, spacing, order, shape),
    points,
    keys: { 'map cfd to caa mesh': true, 'rans case name': 'step.py' },
    ...repeatsAlong('y', size),
    BC_2: { ref: 3, type: 'wall', 'normal velocity': push },
    'sponge layer damping': { distance: 10 },
  });
  await solveHighOrder(await box('strip.h5', [14 / spacing, 2 / spacing, 1], { shape }), directory, parameters);
  const [first, ...others] = points.map((_, k) => tone(heard(directory, k + 1), frequency, 6));
  const [along, across] = others.map(({ phase }) => (phase - first.phase + 2 * Math.PI) % (2 * Math.PI));
  const refracted = Math.asin(Math.sin(incidence) * Math.sqrt(heating));
  const [cold, hot] = [
    (density * soundSpeed) / Math.cos(incidence),
    (density * soundSpeed) / Math.sqrt(heating) / Math.cos(refracted),
  ];
  const degrees = (angle) => (180 * angle) / Math.PI;
  return {
    angle: [degrees(Math.atan2(across, along)), degrees(refracted)],
    amplitude: [first.amplitude, Math.sqrt(cold * hot)],
  };
}
