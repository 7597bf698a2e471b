import { atLeast, atMost, within } from '../checks.js';
import { echo, monopole, pulse, refraction } from '../problems/sound.js';

export const description =
  "The acoustic solver against exact waves. Tam and Webb's Gaussian pulse, of half width 3, is in a Mach 0.5 stream; its error is the largest at 281 points, over the exact solution's peak, and its order is that of their rms between cells of 3 and 1.5. The harmonic source has two cells to a wavelength. The echo is that of a pulse with waves of about 11 m, which meets a sponge 24 m deep at all angles, against a run whose sides are too far to be heard.";

export async function validate(directory) {
  const checks = [];
  const far = await pulse(directory, { order: 3, spacing: 2, reach: 30 });
  checks.push(atMost('Pulse at c t = 30, P3, cells of 2', far.worst, 0.01));
  checks.push(
    atMost(
      'Pulse in 3D at c t = 12, P3, cells of 2.5',
      (await pulse(directory, { order: 3, spacing: 2.5, dimensions: 3, reach: 12 })).worst,
      0.01,
    ),
  );
  for (const [shape, name] of [
    ['hex', 'squares'],
    ['prism', 'triangles'],
  ]) {
    for (const order of [1, 2, 3, 4]) {
      const errorOn = async (spacing) =>
        (await pulse(directory, { order, spacing, shape, reach: 8, finer: order > 3 ? 2 : 1 })).rms;
      checks.push(
        atLeast(
          `Order of P${order} on ${name}`,
          Math.log2((await errorOn(3)) / (await errorOn(1.5))),
          order + 1,
          order + 0.6,
        ),
      );
    }
  }
  checks.push(
    atMost(
      'Pulse over a wall, against its image',
      (await pulse(directory, { order: 3, spacing: 2, wall: true, reach: 20 })).worst,
      0.01,
    ),
  );
  for (const mach of [0, 0.3])
    checks.push(atMost(`Echo from the sponge, Mach ${mach}`, await echo(directory, { sponge: {}, mach }), 0.01));
  for (const [distance, share] of await monopole(directory))
    checks.push(within(`r p of a harmonic source, at ${distance} wavelengths`, share, 1, 0.02));
  const [sharp, thick] = [await refraction(directory), await refraction(directory, { thickness: 2.5 })];
  checks.push(
    within('Angle beyond a sharp step to twice the temperature', ...sharp.angle, 0.02),
    within('Angle beyond a thick step', ...thick.angle, 0.02),
    within('Pressure beyond it, in Pa', ...thick.amplitude, 0.02),
  );
  const series = [
    { label: 'P3', points: far.ours },
    { label: 'Exact', reference: true, points: far.exact },
  ];
  return { checks, figure: { x: { label: 'x' }, y: { label: 'Pressure of the pulse at c t = 30' }, series } };
}
