// Flat plates for the models that go beyond plain RANS: hybrids, and transition.
import { join } from 'node:path';
import { command } from '../../test/helpers/environment.js';
import { plateCase } from '../../test/helpers/turbulent.js';
import { solveOn } from './shapedBoxes.js';
import { skinFriction, wallOutput } from './surfaces.js';

export function plateMesh(directory, options) {
  const mesh = join(directory, 'plate.h5');
  command('make_mesh', ['plate', mesh, ...Object.entries(options).flatMap(([name, value]) => [`--${name}`, value])]);
  return mesh;
}

/** Adds `friction`, as `[x, Cf]`, and `frictionAt(x)`. */
async function solvePlate(mesh, directory, settings, options) {
  const parameters = plateCase({ report: { forces: undefined }, 'write output': wallOutput('cf'), ...settings });
  const result = await solveOn(mesh, directory, parameters, options);
  const friction = skinFriction(directory);
  const frictionAt = (x) => {
    const k = friction.findIndex(([at]) => at > x);
    const [[from, before], [to, after]] = [friction[k - 1], friction[k]];
    return before + ((after - before) * (x - from)) / (to - from);
  };
  return { ...result, friction, frictionAt };
}

/** A plate at Re 1e6 whose cells are shorter than its layer is thick, which tempts DES into it. */
export function ambiguousPlate(directory, columns = 208) {
  const lengths = { 'surface-cells': columns, 'leading-edge-spacing': 1 / columns, 'wall-spacing': 4e-5, height: 0.3 };
  const mesh = plateMesh(directory, lengths);
  return (model, les) => solvePlate(mesh, directory, { model, turbulence: { les }, reynolds: 1e6 });
}

export const t3a = { reynolds: 3.6e5, intensity: 0.033 };

/** SST's free stream decays as a power of the distance from a point `origin` ahead of the plate. The inlet is `runUp` ahead. */
export async function bypassTransition(directory, mesh, { runUp, origin, ...more }, options) {
  const [beta, betaStar] = [0.0828, 0.09];
  const intensity = t3a.intensity * (origin / (origin - runUp)) ** (betaStar / beta / 2);
  const ratio = 1.5 * intensity ** 2 * beta * (origin - runUp) * t3a.reynolds;
  const stream = { 'turbulence intensity': 100 * intensity, 'eddy viscosity ratio': ratio };
  const settings = { model: 'sst-transition', reynolds: t3a.reynolds, stream, scheme: { order: 'second' }, ...more };
  const result = await solvePlate(mesh, directory, settings, options);
  const beforePeak = result.friction.filter(([x]) => x < 1);
  const [onset] = beforePeak.reduce((least, point) => (point[1] < least[1] ? point : least));
  return { ...result, onset: onset * t3a.reynolds, atReynolds: (value) => result.frictionAt(value / t3a.reynolds) };
}
