/** `create_profile`: a neutral surface layer, as a file for a condition's `profile`. */
import { dirname, resolve } from 'node:path';
import { fraction, name, notNegative, numberWhere, positive, real } from '../config/schema/values.js';
import { makeFolder } from '../support/files.js';
import { scale } from '../support/vector.js';
import { checked, type Written } from './arguments.js';
import { pointCloud, publishSurface } from './shapes.js';
import { upwindOf } from './wind.js';

/** The arguments of `zutil.farm.create_profile`, in SI units. */
export interface WindProfile {
  readonly name: string;
  readonly hubHeight: number;
  readonly hubSpeed: number;
  readonly direction: number;
  /** The roughness length. */
  readonly z0: number;
  /** The least turbulence intensity, as a fraction, and the least eddy viscosity ratio. */
  readonly minTi?: number;
  readonly minMut?: number;
  readonly kappa?: number;
  readonly rho?: number;
  readonly cmu?: number;
  readonly mu?: number;
}

/** From one height to the next. The solver takes the nearest point, so they lie close. */
const growth = 1.005;
const top = 2e4;

export function createProfile(given: WindProfile): Written {
  const path = resolve(`${checked('name', given.name, name).replace(/\.vtp$/i, '')}.vtp`);
  const roughness = checked('z0', given.z0, positive);
  const aboveRoughness = numberWhere('a height of more than twice the roughness length', (z) => z > 2 * roughness);
  const hubHeight = checked('hub_height', given.hubHeight, aboveRoughness);
  const kappa = checked('kappa', given.kappa ?? 0.41, positive);
  const friction = (kappa * checked('hub_speed', given.hubSpeed, positive)) / Math.log(hubHeight / roughness);
  const energy = friction ** 2 / Math.sqrt(checked('cmu', given.cmu ?? 0.03, positive));
  const viscosity = checked('mu', given.mu ?? 1.789e-5, positive) / checked('rho', given.rho ?? 1.225, positive);
  const leastIntensity = checked('min_ti', given.minTi ?? 0, fraction);
  const leastRatio = checked('min_mut', given.minMut ?? 0, notNegative);
  const upwind = upwindOf(checked('direction', given.direction, real));

  // One point is at the hub, and the lowest has some wind, since the intensity is a share of that.
  const stepsTo = (height: number): number => Math.round(Math.log(height / hubHeight) / Math.log(growth));
  const [lowest, highest] = [stepsTo(1.1 * roughness), Math.max(stepsTo(top), 0)];
  const heights = Array.from({ length: highest - lowest + 1 }, (_, k) => hubHeight * growth ** (lowest + k));
  const speeds = heights.map((z) => (friction / kappa) * Math.log(z / roughness));
  const arrays = {
    Velocity: speeds.flatMap((speed) => scale(upwind, -speed)),
    TI: speeds.map((speed) => Math.max(Math.sqrt((2 * energy) / 3) / speed, leastIntensity)),
    EddyViscosity: heights.map((z) => Math.max((kappa * friction * (z + roughness)) / viscosity, leastRatio)),
  };
  makeFolder(dirname(path));
  publishSurface(
    path,
    pointCloud(
      heights.map((z) => [0, 0, z]),
      arrays,
    ),
  );
  return { files: [path], notes: [] };
}
