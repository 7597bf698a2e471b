/** Where a mesh has been lately, and how a checkpoint holds that. */
import type { Difference } from '../discretisation/discretisation.js';
import { type PartReader, type PartWriter, saveNumbers } from '../discretisation/stateful.js';
import { vectorAt } from '../support/vector.js';
import type { Pose } from './rigidPath.js';
import type { Mover, Forms } from './shape.js';

export interface Stance {
  readonly pose: Pose;
  readonly forms: Forms;
}

export interface Track {
  /** At the ends of the latest steps, oldest first. */
  readonly stances: readonly Stance[];
  /** Of the last of those steps. */
  readonly difference: Difference;
}

const poseNames = ['time', 'angle', 'x', 'y', 'z', 'u', 'v', 'w'];

const formName = ({ deformation }: Mover, stance: number): string => `${deformation.key} ${stance}`;

/** A function's forms are left out, since it can be asked again. */
export function saveTrack(part: PartWriter, { stances, difference }: Track, movers: readonly Mover[]): void {
  saveNumbers(part, { ...difference });
  stances.forEach(({ pose: { time, angle, shift, velocity }, forms }, k) => {
    [time, angle, ...shift, ...velocity].forEach((value, place) => part.number(poseNames[place] + k, value));
    movers.forEach((mover, place) => mover.isPrescribed || part.list(formName(mover, k), forms[place]));
  });
}

/** A form that it lacks is empty. */
export function restoreTrack(part: PartReader, movers: readonly Mover[]): Track {
  const stances: Stance[] = [];
  for (let k = 0; part.has(`time${k}`); k++) {
    const [time, angle, ...vectors] = poseNames.map((name) => part.number(name + k));
    stances.push({
      pose: { time, angle, shift: vectorAt(vectors, 0), velocity: vectorAt(vectors, 1) },
      forms: movers.map((mover) => (part.has(formName(mover, k)) ? part.list(formName(mover, k)) : new Float64Array())),
    });
  }
  return { stances, difference: { rate: part.number('rate'), lead: part.number('lead') } };
}
