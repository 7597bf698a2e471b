/** Reads the values of `zcfd_extract`'s flags. */
import { describeUnknown } from '../config/schema/variableRequests.js';
import { findVariable, variables } from '../config/variables.js';
import type { CutPlane } from '../mesh/planeCut.js';
import { InputError } from '../support/errors.js';
import { norm, scale, unitAxes, type Vector, vectorAt } from '../support/vector.js';

export function refuse(where: string, message: string, remedy: string): never {
  throw new InputError({ where, message, remedy });
}

function numbersIn(given: string): number[] {
  const numbers = given
    .replace(/[[\]()]/g, '')
    .trim()
    .split(/[\s,]+/)
    .map((word) => (word === '' ? NaN : Number(word)));
  return numbers.every(Number.isFinite) ? numbers : [];
}

export function readPoint(flag: string, given?: string): Vector {
  const numbers = numbersIn(given ?? '');
  return numbers.length === 3
    ? vectorAt(numbers, 0)
    : refuse(flag, given === undefined ? 'it is missing' : `'${given}' is no point`, `Write ${flag}=0.5,0,0, say.`);
}

export function readDirection(given: string): Vector {
  const direction = unitAxes[['x', 'y', 'z'].indexOf(given.toLowerCase())] ?? readPoint('--span', given);
  return norm(direction) > 0 ? direction : refuse('--span', 'it has no length', 'Give x, y, z or three numbers.');
}

export function readPlanes(given: string): Partial<CutPlane>[] {
  const [, axis, places] = /^\s*([xyz])\s*=(.*)$/i.exec(given) ?? [];
  const numbers = numbersIn(places ?? given);
  if (axis && numbers.length > 0)
    return numbers.map((place) => ({ normal: readDirection(axis), point: scale(readDirection(axis), place) }));
  if (!axis && numbers.length === 6 && norm(vectorAt(numbers, 1)) > 0)
    return [{ point: vectorAt(numbers, 0), normal: vectorAt(numbers, 1) }];
  return refuse(
    '--plane',
    `'${given}' is no plane`,
    'Write y=0.5, y=0.2,0.4 for two, or a point and a normal as six numbers.',
  );
}

export function readCount(flag: string, given: number, least: number): number {
  return Number.isInteger(given) && given >= least && given <= 1e6
    ? given
    : refuse(flag, `${given} is not a usable count`, `Give a whole number from ${least} to a million.`);
}

export function readVariables(given: readonly string[], onSurface: boolean): string[] {
  return given
    .flatMap((words) => words.split(','))
    .map((spelt) => {
      const name = findVariable(spelt);
      if (name && variables[name].surfaceOnly && !onSurface)
        refuse('--variables', `'${spelt}' exists only on surfaces`, "Ask for it in a 'section'.");
      const fault = describeUnknown(spelt);
      return fault ? refuse('--variables', fault.message, fault.remedy) : spelt;
    });
}
