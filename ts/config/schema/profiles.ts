/** `profile`: a condition that varies with height, or from place to place. */
import type { z } from 'zod';
import type { Profile, SurfaceLayer } from '../case.js';
import { type Findings, gather } from '../findings.js';
import { unitVector } from './motions.js';
import { at, fileAt } from './places.js';
import { block, setting } from './rules.js';
import { fileName, flag, positive, real, vector } from './values.js';

const layerBlock = block({
  'roughness length': setting(positive, "The ground's roughness length, in m."),
  'friction velocity': setting(positive, "In m/s. It sets the speed, and 'V' only the direction."),
  'surface layer height': setting(real.optional(), 'In m; above it the profile is uniform. A negative one is none.'),
  'monin-obukhov length': setting(
    real.optional(),
    'In m. A negative one gives an unstable profile; as in zCFD, any other a neutral one.',
  ),
  tke: setting(positive.optional(), "k over the squared friction velocity; by default SST's own, 3.33."),
  z0: setting(real.optional(), 'The level of the ground, in m; by default that of the wall below each point.'),
  up: setting(vector.prefault([0, 0, 1]), 'The direction of height.'),
});

export const profileBlock = block({
  abl: setting(layerBlock.optional(), 'An atmospheric boundary layer.'),
  field: setting(
    fileName.optional(),
    "A surface file, whose nearest point gives any of 'Pressure', 'Temperature', 'Velocity', 'TI' (a fraction) and 'EddyViscosity' (a ratio).",
  ),
  'use wall distance': setting(
    flag.prefault(false),
    "The distance to the nearest wall stands for z, or for an 'abl' without 'z0' the height.",
  ),
});

export function resolveProfile(
  given: z.output<typeof profileBlock> | undefined,
  findings: Findings,
): Profile | undefined {
  if (!given?.abl && !given?.field) return undefined;
  return gather<Profile>({
    key: () => at(given),
    layer: () => given.abl && resolveLayer(given.abl, findings),
    field: () => fileAt(given, 'field'),
    usesWallDistance: () => given['use wall distance'],
  });
}

function resolveLayer(given: z.output<typeof layerBlock>, findings: Findings): SurfaceLayer {
  return gather<SurfaceLayer>({
    roughnessLength: () => given['roughness length'],
    frictionVelocity: () => given['friction velocity'],
    height: () => {
      const height = given['surface layer height'] ?? 0;
      return height > 0 ? height : undefined;
    },
    obukhovLength: () => {
      const length = given['monin-obukhov length'] ?? 0;
      if (length > 0)
        findings.warn(
          at(given, 'monin-obukhov length'),
          "as in zCFD, only a negative length has an effect, so the profile is neutral. Give a stable one as a 'field'",
        );
      return length < 0 ? length : undefined;
    },
    energyRatio: () => given.tke,
    groundLevel: () => given.z0,
    up: () => unitVector(given.up, at(given, 'up'), findings),
  });
}
