// Small acoustic cases, and what they leave.
import { join } from 'node:path';
import { loadHdf5, readHdf5 } from '../../dist/formats/hdf5.js';
import { sound } from '../../validation/problems/sound.js';
import { difference, largest, soundSpeed } from '../helpers/cases.js';

export const gap = (found, wanted) => difference(found, wanted) / largest(wanted);

export const step = 2 ** -17;

/** A pulse in a unit box. `keys` go into the `dgcaa` block. */
export const small = (order, steps, more) =>
  sound(order, {
    mach: 0.2,
    time: steps * step,
    steps,
    points: [[0.45, 0.4, 0.55]],
    initial: {
      func: ({ location: [x, y], pressure }) => ({
        pressure: pressure + Math.exp(-20 * ((x - 0.5) ** 2 + (y - 0.4) ** 2)),
      }),
    },
    ...more,
  });

export const humming = (x, y, z, time) => (1 + x + y * z) * Math.sin((20 * soundSpeed * time) / 3);

/** Eddies over most of that box. */
export const eddies = (more) => ({
  'map cfd to frpm mesh': false,
  'frpm spacing': 0.1,
  'frpm turbulence integral length scale': 0.25,
  'frpm cart num mesh cells': [6, 6, 6],
  'frpm domain translate': [0.2, 0.1, 0.2],
  'frpm march frequency': 3,
  ...more,
});

/** The velocity and pressure at every node, as the checkpoint has them. */
export async function storedWaves(folder, name = 'case') {
  await loadHdf5();
  return readHdf5(join(folder, `${name}_results.h5`), (file) =>
    file.group('zcfd_ts').group('waves').dataset('state nodes').readFloat64(),
  );
}
