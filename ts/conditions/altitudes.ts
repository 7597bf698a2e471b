/** Checks that the mesh lies at the heights that gravity and surface layers assume. All of it is collective. */
import type { Profile } from '../config/case.js';
import { lineOf } from '../config/schema/context.js';
import { extent } from '../parallel/extent.js';
import { InputError } from '../support/errors.js';
import { brief, dot, vectorAt } from '../support/vector.js';
import type { Site } from './site.js';

/** In scale heights from the origin. Beyond it the gas is next to a vacuum, or crushed. */
const farthestLevel = 10;

export function checkAltitudes(site: Site): void {
  const { settings, conditions } = site;
  const used = [
    settings.initial.condition,
    ...conditions.flatMap((each) => ('condition' in each ? each.condition : [])),
  ];
  for (const profile of new Set(used.flatMap(lineOf).map((each) => each.profile)))
    if (profile) checkGround(site, profile);
  checkWeight(site);
}

function checkGround(site: Site, { key, layer }: Profile): void {
  if (layer?.groundLevel === undefined) return;
  const [low, high] = extent(site.communicator, site.mesh.nodes, layer.up).map(
    (along) => along + dot(site.units.origin, layer.up),
  );
  if (layer.groundLevel <= (low + high) / 2) return;
  const part = layer.groundLevel < high ? 'most' : 'all';
  const message = `'z0' puts the ground at ${brief(layer.groundLevel)}, above ${part} of the mesh, which spans ${brief(low)} to ${brief(high)}`;
  const remedy = "Correct it, or remove it to count from the wall below. There is no wind under 'z0'.";
  if (part === 'all') throw new InputError({ file: site.settings.source, where: key, message, remedy });
  site.note('warning', `${key}: ${message}. ${remedy}`);
}

function checkWeight(site: Site): void {
  if (!site.gravity) return;
  const { slope, offset } = site.gravity.atmosphere;
  const exponents = extent(site.communicator, site.mesh.nodes, vectorAt(slope, 0)).map((along) => along + offset);
  const [least, most] = exponents.map((exponent) =>
    brief(site.settings.initial.condition.pressure * Math.exp(exponent)),
  );
  const message = `pressures hold at the origin, so over this mesh the gas at rest has ${least} to ${most} Pa`;
  if (exponents.some((exponent) => Math.abs(exponent) > farthestLevel)) {
    const remedy = "Check the direction of 'gravity' and the mesh's 'scale', or move the mesh nearer the origin.";
    throw new InputError({ file: site.settings.source, where: 'gravity', message, remedy });
  }
  site.note('info', `gravity: ${message}`);
}
