// The acoustic solver against exact solutions. `npm run validate sound` has more of them.
import t from 'tap';
import { echo, exactPulse, heard, monopole, pulse, refraction, sound } from '../../validation/problems/sound.js';
import { below } from '../dg/support.js';
import { density, largest, soundSpeed } from '../helpers/cases.js';
import { scratch } from '../helpers/environment.js';
import { within } from '../helpers/turbulent.js';
import { workspace } from '../run/support.js';

t.test("a Gaussian pulse in a Mach 0.5 stream is Tam and Webb's, and a wall gives it an image", async (t) => {
  within(t, exactPulse(2, 3, 30, 30), 0.0829139, 1e-6, 'the exact solution');
  const [coarse, fine] = [
    await pulse(scratch(t), { order: 3, spacing: 4, reach: 9 }),
    await pulse(scratch(t), { order: 3, spacing: 2, reach: 9 }),
  ];
  below(t, fine.worst, 0.01, 'at order 3');
  below(t, 3.6, Math.log2(coarse.rms / fine.rms), 'the order is above');
  const wall = { order: 3, spacing: 2.5, shape: 'prism', jitter: 0.1, wall: true, reach: 12 };
  below(t, (await pulse(scratch(t), wall)).worst, 0.01, 'over a wall, on triangles');
});

t.test('a piston sends out ρ c times its speed, at every order and on every shape', async (t) => {
  const w = await workspace(t, { cells: [6, 1, 2], size: [6, 1, 1], shape: 'mixed', jitter: 0.1, sides: 'wfssss' });
  const push = (x, y, z, time) => 1 - Math.exp(-(((soundSpeed * time) / 4) ** 2));
  for (const [order, bound] of [0.1, 0.01, 2e-3, 1e-3, 1e-3].entries()) {
    const timing = { time: 5 / soundSpeed, steps: 40 * (order + 1) * (order + 2) };
    await w.solve(
      sound(order, { ...timing, points: [[1, 0.4, 0.3]], BC_1: { ref: 3, type: 'wall', 'normal velocity': push } }),
    );
    const { Time, p } = heard(w.directory, 1);
    const errors = Time.map(
      (time, k) => p[k] / (density * soundSpeed) - push(0, 0, 0, Math.max(time - 1 / soundSpeed, 0)),
    );
    below(t, largest(errors), bound, `order ${order}`);
  }
});

t.test('a harmonic source falls as 1/r', async (t) => {
  for (const [distance, share] of await monopole(scratch(t))) within(t, share, 1, 0.02, `at ${distance} wavelengths`);
});

t.test("a mapped step in temperature bends a wave by Snell's law", async (t) => {
  const { angle, amplitude } = await refraction(scratch(t), { thickness: 2.5 });
  within(t, ...angle, 0.01, 'angle');
  within(t, ...amplitude, 0.02, 'amplitude');
});

t.test('the sponge returns under 1 % of a pulse', async (t) => {
  below(t, await echo(scratch(t), { sponge: {} }), 0.01, 'echo');
});
