/** The wind of the base case, and the same case in another wind. */
import { surfaceLayerAt } from '../../conditions/atmosphere.js';
import type { FieldFiles } from '../../conditions/fieldFiles.js';
import type { Case } from '../../config/case.js';
import { type Dictionary, isDictionary } from '../../config/data.js';
import { lineOf } from '../../config/schema/context.js';
import { fold } from '../../config/spelling.js';
import type { Surface } from '../../mesh/surface.js';
import { InputError } from '../../support/errors.js';
import { byAxis, scale, type Vector, vectorAt } from '../../support/vector.js';
import { pointCloud } from '../shapes.js';
import type { Ground } from '../turbines.js';
import { directionOf, veered } from '../wind.js';

export interface Wind {
  readonly direction: number;
  readonly speed: number;
}

/** Clockwise in degrees, and a factor on the speed. */
export interface Change {
  readonly angle: number;
  readonly factor: number;
}

/** That of the far field, `height` above the ground. */
export function windOf(settings: Case, files: FieldFiles, ground: Ground, height: number): Wind {
  const refuse = (where: string, message: string, remedy: string): never => {
    throw new InputError({ file: settings.source, where, message, remedy });
  };
  for (const { handle } of settings.driven)
    refuse(handle.key, 'a condition that is a function cannot be turned to another wind', 'Make it a dictionary.');
  const farFields = settings.boundaries.flatMap(({ boundary }) =>
    boundary.type === 'farfield' ? boundary.condition : [],
  );
  const condition =
    farFields.find((each) => lineOf(each).some(({ profile }) => profile)) ?? farFields.at(0) ?? settings.reference;
  const profiles = lineOf(condition).flatMap(({ profile }) => profile ?? []);
  let { velocity } = condition;
  for (const { key, layer, field, usesWallDistance } of profiles.reverse()) {
    if (layer && layer.up[2] !== 1) refuse(key, "a wind rose turns about z, and 'up' is not z", 'Make z the height.');
    if (layer) {
      const { speed } = surfaceLayerAt(layer, height, NaN);
      velocity = scale(condition.velocity, speed / Math.hypot(condition.velocity[0], condition.velocity[1]));
    }
    const velocities = field && files.profile(field).Velocity;
    if (!velocities) continue;
    const { points } = files.surface(field);
    if (!points.every((value, k) => k % 3 === 2 || value === points[k % 3]))
      refuse(
        key,
        `'${field.file}' varies from place to place, so it cannot be turned`,
        'Give points on one upright line.',
      );
    const level = usesWallDistance ? 0 : ground.heightAt(ground.bounds[0][0], ground.bounds[0][1])!;
    velocity = vectorAt(velocities, files.search(field)([0, 0, level + height]));
  }
  const speed = Math.hypot(velocity[0], velocity[1]);
  if (!(speed > 0)) refuse(condition.key, 'it has no wind to turn and scale', "Give it a level 'V'.");
  return { direction: directionOf(velocity), speed };
}

/** They grow with the speed, so that the viscosity and the size of the eddies stay. */
const proportional = [
  'mach',
  'friction velocity',
  'reynolds no',
  'eddy viscosity ratio',
  'ambient eddy viscosity ratio',
];

/** Every condition and profile is changed alike. `fieldFor` gives the file that stands for a profile's. */
export function inOtherWind(parameters: Dictionary, change: Change, fieldFor: (file: string) => string): Dictionary {
  const changed = (within: Dictionary, parent: string): Dictionary =>
    Object.fromEntries(Object.entries(within).map(([key, value]) => [key, valueFor(parent, fold(key), value)]));
  const valueFor = (parent: string, key: string, value: unknown): unknown => {
    const isCondition = parent.startsWith('ic_');
    if (value === null || (parent === '' && !/^[ib]c_\d+$/.test(key))) return value;
    if (parent.startsWith('bc_') && key !== 'profile') return value;
    if (isDictionary(value)) return changed(value, key);
    if (proportional.includes(key)) return Number(value) * change.factor;
    if (parent === 'profile' && key === 'field') return fieldFor(value as string);
    const isVelocity = isCondition ? key === 'v' : parent === 'v' && key === 'vector';
    return isVelocity
      ? turned(
          byAxis((axis) => Number((value as unknown[])[axis])),
          change,
        )
      : value;
  };
  return changed(parameters, '');
}

const turned = (velocity: Vector, { angle, factor }: Change): Vector => scale(veered(velocity, angle), factor);

export function profileInOtherWind(files: FieldFiles, file: string, change: Change): Surface {
  const reference = { file, key: 'profile > field' };
  const rowsOf = (values: Float64Array): Vector[] =>
    Array.from({ length: values.length / 3 }, (_, k) => vectorAt(values, k));
  const arrays = Object.entries(files.profile(reference)).flatMap(([name, values]): [string, number[]][] => {
    if (!values) return [];
    if (name === 'Velocity') return [[name, rowsOf(values).flatMap((velocity) => turned(velocity, change))]];
    return [[name, Array.from(values, (value) => (name === 'EddyViscosity' ? change.factor * value : value))]];
  });
  return pointCloud(rowsOf(files.surface(reference).points), Object.fromEntries(arrays));
}
