/** A farm's turbines, each on its ground, and their discs in one wind. */
import { type Dictionary, showValue } from '../config/data.js';
import { fileName } from '../config/schema/values.js';
import { fold } from '../config/spelling.js';
import { readLayout } from '../formats/turbines/layout.js';
import type { Box } from '../support/box.js';
import { InputError, type Problem, throwIfAny } from '../support/errors.js';
import { add, brief, norm, scale, subtract, type Vector } from '../support/vector.js';
import { checked, without } from './arguments.js';
import { type TurbineType, turbineTypeOf, type TypeContext } from './turbineType.js';
import { upwindOf } from './wind.js';

export interface Turbine {
  readonly name: string;
  readonly type: TurbineType;
  readonly hub: Vector;
}

/** A layout, and the file or dictionary of the turbine that stands at each of its sites. */
export type TurbineFiles = readonly (readonly [layout: string, turbine: string | Dictionary])[];

export interface Ground {
  readonly file: string;
  readonly bounds: Box;
  /** Undefined outside it. */
  heightAt(easting: number, northing: number): number | undefined;
}

export interface DiscSettings {
  readonly model: string;
  readonly direction: number;
  readonly speed: number;
  /** In diameters upwind. */
  readonly referenceOffset: number;
  /** Further keys, which a turbine's own replace. */
  readonly keys: Dictionary;
}

/** As it starts the names of report columns, which spaces separate. */
export const columnStem = (name: string): string => name.trim().replace(/\s+/g, '_');

/** Without `ground`, it is level at 0. */
export function placeTurbines(files: TurbineFiles, ground: Ground | undefined, context: TypeContext): Turbine[] {
  const isPair = (pair: unknown): boolean => Array.isArray(pair) && pair.length === 2;
  if (!(files instanceof Array) || files.length === 0 || !files.every(isPair)) {
    const remedy = "Write [['layout.txt', 'turbine.trbx'], ...].";
    throw new InputError({ where: context.where, message: `${showValue(files)} is not a list of pairs`, remedy });
  }
  const problems: Problem[] = [];
  const turbines: Turbine[] = [];
  files.forEach(([layout, source], k) => {
    const where = files.length > 1 ? `${context.where}[${k}]` : context.where;
    const type = turbineTypeOf(source, { ...context, where });
    const file = context.locate(checked(where, layout, fileName));
    const refuse = (name: string, message: string, remedy: string): void =>
      void problems.push({ file, where: name, message, remedy });
    const sites = readLayout(file);
    const outside = sites.filter(({ easting, northing }) => ground && ground.heightAt(easting, northing) === undefined);
    if (ground && outside.length > 0) {
      const [[west, south], [east, north]] = ground.bounds.map((corner) => corner.map(Math.round));
      const { name, easting, northing } = outside[0];
      const others = outside.length > 1 ? `, nor under ${outside.length - 1} more turbines` : '';
      const remedy = `It spans ${west} to ${east} in easting and ${south} to ${north} in northing. Use the same coordinates for both.`;
      return refuse(name, `${ground.file} has no ground at (${easting}, ${northing})${others}`, remedy);
    }
    for (const { name, easting, northing } of sites) {
      const hub: Vector = [easting, northing, (ground?.heightAt(easting, northing) ?? 0) + type.hubHeight];
      const distanceTo = (other: Turbine): number => norm(subtract(other.hub, hub));
      const neighbour = turbines.find((other) => distanceTo(other) < Math.max(type.radius, other.type.radius));
      if (turbines.some((other) => columnStem(other.name) === columnStem(name)))
        refuse(name, 'an earlier layout has this name too', 'Give each turbine its own name.');
      else if (neighbour)
        refuse(
          name,
          `its hub is ${brief(distanceTo(neighbour))} m from that of ${neighbour.name}, within the rotor`,
          'Give positions in metres, with no mark for thousands.',
        );
      turbines.push({ name, type, hub });
    }
  });
  throwIfAny(problems.slice(0, 5));
  return turbines;
}

export function discOf({ name, type, hub }: Turbine, settings: DiscSettings): Dictionary {
  const normal = upwindOf(settings.direction);
  const placed = { type: 'disc', name, model: settings.model, centre: hub, normal };
  const own = without(type.keysAt(settings.speed), ...Object.keys(placed), 'def', 'reference point');
  const reference = add(hub, scale(normal, 2 * type.radius * settings.referenceOffset));
  const usual = { up: [0, 0, 1], ...(type.power && { 'reference point': reference }), ...settings.keys };
  return { ...placed, ...without(usual, ...Object.keys(own).map(fold)), ...own };
}
