// Sound that a Ffowcs Williams-Hawkings surface carries to far microphones, beside what theory gives there.
import { join } from 'node:path';
import { FarMicrophone } from '../../dist/acoustics/farMicrophone.js';
import { panelsOn, sidesOf } from '../../dist/acoustics/panels.js';
import { sourcesOf } from '../../dist/output/acoustics/farField/sources.js';
import { air, density, difference, largest, soundSpeed, writeBox } from '../../test/helpers/cases.js';
import { solveHighOrder } from './polynomials.js';
import { readSignal, rise, sound, tone } from './sound.js';
import { cylinderWake } from './unsteadyFlows.js';

/** So that a wave in still air is 1 m long. */
const frequency = soundSpeed;
const omega = 2 * Math.PI * frequency;

export const cube = (half) => [Array(3).fill(-half), Array(3).fill(half)];

/** The `report` block of one surface, named `far`. */
export const farReport = (surface, more) => ({
  frequency: 1e6,
  page: false,
  fwh: { FWH_1: { name: 'far', ...surface } },
  ...more,
});

export const heardFar = (directory, number, options) => readSignal(directory, `far_MP${number}_mic`, options);

/** At those angles from the stream, in a plane that is tilted about it. */
export const arc = (radius, degrees, tilt = 0.5) =>
  degrees.map((angle) => {
    const [along, across] = [Math.cos, Math.sin].map((part) => radius * part((Math.PI * angle) / 180));
    return [along, across * Math.cos(tilt), across * Math.sin(tilt)];
  });

/** Garrick's two distances in a stream along x, and their gradients. */
function distances([x, y, z], mach) {
  const squeeze = 1 - mach * mach;
  const reach = Math.sqrt(x * x + squeeze * (y * y + z * z));
  const reachSlope = [x, squeeze * y, squeeze * z].map((part) => part / reach);
  const pathSlope = reachSlope.map((part, axis) => (part - (axis === 0 ? mach : 0)) / squeeze);
  return { reach, path: (reach - mach * x) / squeeze, reachSlope, pathSlope };
}

/** Of a point that adds sin(ω t) m³/s at the origin. */
export function exactMonopole(place, time, mach) {
  const { reach, path, reachSlope, pathSlope } = distances(place, mach);
  const [sine, cosine] = [Math.sin, Math.cos].map(
    (wave) => wave(omega * (time - path / soundSpeed)) / (4 * Math.PI * reach),
  );
  const velocity = reachSlope.map(
    (slope, axis) => (sine * slope) / reach + (omega * cosine * pathSlope[axis]) / soundSpeed,
  );
  return { velocity, pressure: density * (omega * cosine - mach * soundSpeed * velocity[0]) };
}

/** The integral alone, given a weak monopole's exact flow on a cube. The greatest error at each place, over the amplitude. */
export function integralErrors(places, { mach, samples = 32, spacing = 0.04 }) {
  const stream = { velocity: [mach * soundSpeed, 0, 0], soundSpeed, density, pressure: air.pressure };
  const [panels, interval, strength] = [panelsOn(sidesOf(cube(0.3)), spacing), 1 / (samples * frequency), 1e-3];
  const points = Float64Array.from(panels.flatMap(({ position }) => position));
  const period = Array.from({ length: samples }, (_, sample) =>
    sourcesOf(panels, stream, (k) => {
      const { pressure, velocity } = exactMonopole(panels[k].position, sample * interval, mach);
      return {
        pressure: air.pressure + strength * pressure,
        velocity: velocity.map((part, axis) => stream.velocity[axis] + strength * part),
      };
    }),
  );
  return places.map((position) => {
    const microphone = new FarMicrophone(points, [{ position, weight: 1 }], stream, interval);
    const [ours, exact] = [[], []];
    for (let sample = 0; ours.length < samples; sample++) {
      const pressure = microphone.hear(period[sample % samples]);
      if (sample < microphone.pending.length - 1) continue;
      ours.push(pressure);
      exact.push(strength * exactMonopole(position, (sample + microphone.lead) * interval, mach).pressure);
    }
    return difference(ours, exact) / largest(exact);
  });
}

/** Amplitudes of a signal's last period and of the `exact` one, and their greatest difference over the second. */
function compareTones({ Time, p }, exact) {
  const count = Math.round(1 / frequency / (Time[1] - Time[0]));
  const wanted = Time.slice(-count).map(exact);
  const { amplitude } = tone({ Time: Time.slice(-count), p: wanted }, frequency);
  return {
    ours: tone({ Time, p }, frequency).amplitude,
    exact: amplitude,
    error: difference(p.slice(-count), wanted) / amplitude,
  };
}

/** A Gaussian ball that pulsates in a stream, in a quadrant between two mirrors, with a cube round it. */
export async function monopoleInStream(directory, places, mach) {
  const [order, spacing, periods, stepsInPeriod] = [4, 0.25, 5, 260];
  const [radius, size] = [0.15, [3.5, 1.75, 1.75]];
  const ball = (x, y, z) => Math.exp(-(x * x + y * y + z * z) / radius ** 2) / (Math.PI ** 1.5 * radius ** 3);
  const func = (x, y, z, time) => ball(x, y, z) * rise((frequency * time) / 2) * Math.sin(omega * time);
  const box = { cells: size.map((side) => side / spacing), size, origin: [-1.75, 0, 0], sides: 'ffsfsf' };
  const parameters = sound(order, {
    mach,
    time: periods / frequency,
    steps: periods * stepsInPeriod,
    keys: { 'volume source': { func, box: cube(0.5) } },
    'sponge layer damping': { distance: 1 },
    report: farReport({ box: cube(0.6), microphones: places, frequency: stepsInPeriod / 20 }),
  });
  await solveHighOrder(await writeBox(join(directory, 'quadrant.h5'), box), directory, parameters);
  const step = radius / 2;
  const line = Array.from({ length: 15 }, (_, k) => (k - 7) * step);
  const parts = line.flatMap((x) => line.flatMap((y) => line.map((z) => [x, y, z])));
  return places.map((place, k) =>
    compareTones(heardFar(directory, k + 1), (time) =>
      parts.reduce((sum, part) => {
        const way = place.map((end, axis) => end - part[axis]);
        return sum + ball(...part) * step ** 3 * exactMonopole(way, time, mach).pressure;
      }, 0),
    ),
  );
}

/**
 * A cylinder of 1 m in a Mach 0.2 stream, heard across the stream through its wall, for 1 m of span. Beside it, as `compact`,
 * is the sound of the lift that the run reports, as if it acted at one point.
 */
export async function aeolianTone(directory, wake, options) {
  const [mach, distance] = [0.2, 200];
  const speed = mach * soundSpeed;
  const microphones = [1, -1].map((side) => [0, side * distance, 0]);
  const { fwh } = farReport({ zone: ['cylinder'], span: 1, microphones });
  const { lift } = await cylinderWake(directory, { ...wake, report: { fwh } }, options);
  const [above, below] = [1, 2].map((number) => heardFar(directory, number, options));
  const { reach, path, reachSlope, pathSlope } = distances(microphones[0], mach);
  const interval = wake.step / speed;
  const force = (time) => {
    const place = time / interval - 1;
    const [first, nodes] = [Math.floor(place), [-1, 0, 1, 2]];
    const weight = (node) =>
      nodes.reduce((all, other) => (other === node ? all : (all * (place - first - other)) / (node - other)), 1);
    return -0.5 * density * speed ** 2 * nodes.reduce((sum, node) => sum + weight(node) * lift[first + node]?.[1], 0);
  };
  const rows = above.Time.map((time, k) => {
    const sent = time - path / soundSpeed;
    const rate = (force(sent + interval / 2) - force(sent - interval / 2)) / interval;
    const compact =
      ((rate * pathSlope[1]) / soundSpeed + (force(sent) * reachSlope[1]) / reach) / (4 * Math.PI * reach);
    // The drag's sound is the same on both sides.
    return { time, ours: (above.p[k] - below.p[k]) / 2, compact };
  });
  return rows.filter(({ compact }) => Number.isFinite(compact));
}
