/** Tells the user where a structure and the surface that it should move do not fit. */
import type { ModalModel } from '../../config/case.js';
import { InputError } from '../../support/errors.js';
import { brief, describePoint, type Vector } from '../../support/vector.js';
import type { DeformerContext } from '../deformation/deformer.js';
import { longest } from '../deformation/points.js';
import type { ModeCarrier } from './carryModes.js';
import type { ChosenModes } from './chosenModes.js';

export interface Mapping {
  readonly carrier: ModeCarrier;
  readonly sizes: Readonly<Record<'surface' | 'structure', number>>;
  /** Of `forcing`. */
  readonly location?: Vector;
  /** For each mode: the share of it that other boundaries hold back somewhere, and its greatest displacement. */
  readonly held: readonly number[];
  readonly reaches: readonly number[];
}

export function reviewMapping(
  { note, source }: DeformerContext,
  { key, farthest }: ModalModel,
  { modes, numbers }: ChosenModes,
  { carrier, sizes, location, held, reaches }: Mapping,
): void {
  const { distances, untwisted } = carrier;
  const [least, most] = [Math.min, Math.max].map((pick) => distances.reduce((a, b) => pick(a, b)));
  const check = "Check 'scale', and that the structure lies where the mesh does.";
  const refuse = (where: string, message: string, remedy: string): never => {
    throw new InputError({ file: source, where: `${key} > ${where}`, message, remedy });
  };
  if (least > farthest)
    refuse(
      'mode mapping max distance',
      `no node of the surface is that near the structure; the nearest is ${brief(least)} m away`,
      check,
    );
  if (location && carrier.distanceTo(location) > sizes.surface + sizes.structure)
    refuse(
      'forcing > location',
      `it is ${brief(carrier.distanceTo(location))} m from the structure`,
      "Give it in metres, after 'scale'.",
    );
  note(
    'info',
    `${key}: the surface's ${distances.length} nodes lie up to ${brief(most)} m from the structure's points`,
  );

  const left = distances.filter((distance) => distance > farthest).length;
  const isMisplaced =
    sizes.structure > 0 &&
    (least > sizes.surface || sizes.structure > 30 * sizes.surface || most > 30 * sizes.structure);
  const pinned = held.findIndex((share) => share > 0.2);
  const swollen = modes.findIndex(
    ({ shape, rotations }, k) => reaches[k] > 5 * (longest(shape) + most * (rotations ? longest(rotations) : 0)),
  );
  const doubts = [
    left > 0 && `${left} nodes are beyond 'mode mapping max distance'. They stay still, and their loads are lost.`,
    isMisplaced &&
      `the structure is ${brief(sizes.structure)} m across, and the surface ${brief(sizes.surface)} m; they are ${brief(least)} m apart. ${check}`,
    untwisted &&
      `the structure is a line of points along ${describePoint(untwisted)} without rotations, so the surface cannot twist about it.`,
    pinned >= 0 &&
      `mode ${numbers[pinned]} moves nodes that a symmetry plane or a fixed zone holds, so the surface does not follow it there.`,
    swollen >= 0 &&
      `mode ${numbers[swollen]} moves the surface many times further than any point of the structure. Give points nearer to the surface, or rotations.`,
    reaches.every((reach) => reach === 0) && 'no mode moves the surface.',
  ];
  for (const doubt of doubts) if (doubt) note('warning', `${key}: ${doubt}`);
}
