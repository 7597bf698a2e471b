// Carrying mode shapes to places off the structure.
import t from 'tap';
import { ModeCarrier } from '../../dist/motion/structures/carryModes.js';
import { largest } from '../helpers/cases.js';
import { below } from './support.js';

const spaced = (count) => Array.from({ length: count }, (_, k) => k / (count - 1));
const lattice = (xs, ys, zs) => xs.flatMap((x) => ys.flatMap((y) => zs.map((z) => [x, y, z])));
const strip = lattice(spaced(38), [-0.02, 0.02], [-0.15, -0.04, 0.15]);

/** The greatest error on `places`, for a mode whose displacement and rotation are known everywhere. */
function errorOf(points, places, move, turn) {
  const flat = (f, among) => Float64Array.from(among.flatMap(f));
  const mode = { frequency: 1, shape: flat(move, points), rotations: turn && flat(turn, points) };
  const carrier = new ModeCarrier(
    flat((point) => point, points),
    [mode],
    flat((place) => place, places),
    false,
  );
  return {
    carrier,
    error: largest(places.flatMap((place) => carrier.at(place)[0].map((part, k) => part - move(place)[k]))),
  };
}

const wave = 2 * Math.PI;
/** A beam along x that bends in a sine wave, and twists evenly. */
const bend = ([x, y, z]) => [-y * wave * Math.cos(wave * x), Math.sin(wave * x) - z * x, y * x];
const turn = ([x]) => [x, 0, wave * Math.cos(wave * x)];

t.test('a beam carries its sections stiffly, to second order in the spacing of its stations', async (t) => {
  const [coarse, fine] = [11, 41].map((count) => errorOf(lattice(spaced(count), [0], [0]), strip, bend, turn).error);
  below(t, coarse, 0.12, '11 stations to a wave');
  below(t, fine, coarse / 9, '41');
  below(
    t,
    errorOf(
      lattice(spaced(9), [0], [0]),
      [
        [0.25, 0, 0.15],
        [0.5, 0, -0.15],
      ],
      bend,
      turn,
    ).error,
    0.005,
    'abreast of a station',
  );
});

t.test('a stick without rotations that is bowed or kinked gets no false twist', async (t) => {
  const sticks = {
    bowed: (x) => 0.008 * x * (1 - x),
    'more bowed': (x) => 0.04 * x * (1 - x),
    kinked: (x) => 0.05 * Math.max(x - 0.5, 0),
  };
  for (const [name, aside] of Object.entries(sticks)) {
    const { carrier, error } = errorOf(
      spaced(21).map((x) => [x, 0, aside(x)]),
      strip,
      ([x, y]) => [-2 * x * y, x * x, 0],
    );
    below(t, error, 0.02, name);
    t.ok(carrier.untwisted);
  }
});

t.test('a plate turns its normals, and a solid keeps its strain', async (t) => {
  const plate = lattice(
    spaced(21),
    [0],
    spaced(7).map((z) => 0.3 * z - 0.15),
  );
  below(t, errorOf(plate, strip, ([x, y, z]) => [-y * (2 * x + z), x * x + x * z, -y * x]).error, 0.005, 'plate');
  const solid = lattice(spaced(11), [-0.1, 0, 0.1], [-0.2, -0.1, 0, 0.1, 0.2]);
  below(t, errorOf(solid, strip, ([x, y, z]) => [x + y, -0.3 * y + z, 0.5 * z]).error, 3e-3, 'solid');
});
