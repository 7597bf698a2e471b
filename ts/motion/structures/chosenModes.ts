/** Reads a `modal model`'s file, and matches its lists to the modes. */
import type { FieldFiles } from '../../conditions/fieldFiles.js';
import type { Case, ModalModel } from '../../config/case.js';
import { readJsonModes } from '../../formats/modes/json.js';
import type { ModeSet } from '../../formats/modes/modeSet.js';
import { readNastranModes } from '../../formats/modes/nastran.js';
import { InputError } from '../../support/errors.js';

/** In SI units. Each list has an item for each chosen mode. */
export interface ChosenModes extends ModeSet {
  /** Their places in the file. */
  readonly numbers: readonly number[];
  readonly damping: readonly number[];
  /** At the start. */
  readonly displacement: readonly number[];
  readonly velocity: readonly number[];
}

/** In Hz. Round-off gives the rigid modes of a free body frequencies below it. */
const leastFrequency = 0.01;

export const modalColumns = ({ key }: ModalModel, { numbers }: ChosenModes): string[] =>
  numbers.flatMap((number) => [`${key}_q${number}`, `${key}_f${number}`]);

export function chooseModes(model: ModalModel, { source, marching }: Case, files: FieldFiles): ChosenModes {
  const refuse = (key: string, message: string, remedy: string): never => {
    throw new InputError({ file: source, where: `modal model > ${model.key} > ${key}`, message, remedy });
  };
  const all =
    model.format === 'json'
      ? readJsonModes(files.pathOf(model.file))
      : readNastranModes(files.stemOf(model.file, '.op2'));
  const numbers = model.modeList.length > 0 ? model.modeList : all.modes.map((_, k) => k);
  const missing = numbers.find((number) => number >= all.modes.length);
  if (missing !== undefined)
    refuse('mode list', `there is no mode ${missing}, since the file has ${all.modes.length}`, 'Count them from 0.');
  const free = numbers.find((number) => all.modes[number].frequency < leastFrequency);
  if (free !== undefined && marching.stepping.kind === 'steady')
    refuse('mode list', `mode ${free} has no stiffness, and so no static shape`, 'Leave it out, or run in time.');

  const forModes = (key: string, given: number | readonly number[]): number[] => {
    if (typeof given === 'number') return numbers.map(() => given);
    if (given.length === 0 || (given.length === 1 && key === 'modal damping'))
      return numbers.map(() => given.at(0) ?? 0);
    if (given.length === numbers.length) return [...given];
    if (given.length === all.modes.length) return numbers.map((number) => given[number]);
    return refuse(
      key,
      `it has ${given.length} values for ${numbers.length} modes`,
      "Give one for each mode of 'mode list', or one number for all.",
    );
  };
  const [perMass, { scale }] = [1 / Math.sqrt(model.massScale), model];
  const meanScale = Math.cbrt(scale[0] * scale[1] * scale[2]);
  return {
    points: all.points.map((value, k) => value * scale[k % 3]),
    modes: numbers.map((number) => {
      const { frequency, shape, rotations } = all.modes[number];
      return {
        frequency,
        shape: shape.map((part) => part * perMass),
        rotations: rotations?.map((part) => (part * perMass) / meanScale),
      };
    }),
    warnings: all.warnings,
    numbers,
    damping: forModes('modal damping', model.damping),
    displacement: forModes('initial displacement', model.displacement),
    velocity: forModes('initial velocity', model.velocity),
  };
}
