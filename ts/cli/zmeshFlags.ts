/** The flags of `zmesh`, and what they ask of the mesh. */
import type { InferredOptionTypes, Options } from 'yargs';
import { OptionChecks } from '../mesh/generate/checks.js';
import { type MeshBrief } from '../meshing/brief.js';
import { pointsPerWavelength } from '../meshing/resolution.js';
import { air } from '../run/trialStep.js';
import { type Box, boxRound } from '../support/box.js';
import { InputError } from '../support/errors.js';
import { byAxis, radians } from '../support/vector.js';
import { numberOption } from './generators/shared.js';
import { meshOptions } from './meshOutput.js';

const list = (describe: string) => ({ type: 'string', array: true, requiresArg: true, describe }) as const;

export const zmeshOptions = {
  frequency: { ...numberOption('The highest frequency to carry, in Hz'), demandOption: true },
  order: { ...numberOption("The solver's order P, from 0 to 4"), demandOption: true },
  mach: { ...numberOption('The highest Mach number of the mean flow'), default: 0 },
  temperature: numberOption('Of the air, in K', 288.15),
  'sound-speed': numberOption('In m/s, in place of --temperature'),
  zones: list('Ids or names of the zones to mesh round; by default the walls'),
  scale: { ...meshOptions.scale, describe: "Multiplies the input's coordinates. Other flags are in metres" },
  refine: list('A box of finer cells: x0 y0 z0 x1 y1 z1 size, or five numbers in a 2D plane. May be repeated'),
  'points-per-wavelength': numberOption('A cell counts as P + 1', 'by the order'),
  'min-size': numberOption('The smallest cell that curvature may ask for', 'to suit the waves and the bodies'),
  'feature-angle': { ...numberOption('A wall that turns by more degrees has a sharp edge'), default: 40 },
  'lowest-frequency': numberOption('Its wavelength sets the next two', '--frequency'),
  distance: numberOption('From the walls and refinement boxes to the sponge', '2 wavelengths'),
  sponge: numberOption("The sponge's depth", '2 wavelengths'),
  box: list('The outer boundary, in place of --distance: x0 y0 z0 x1 y1 z1, or four numbers in a 2D plane'),
  triangles: { type: 'boolean', describe: 'No quadrilaterals in a 2D mesh' },
  span: numberOption('Extrudes a 2D mesh this far, with periodic ends'),
  layers: numberOption('Cells across that span', 'as fine as the finest box'),
  'max-cells': { ...numberOption('A larger mesh is refused'), default: 3e6 },
} as const satisfies Record<string, Options>;

export type ZmeshFlags = InferredOptionTypes<typeof zmeshOptions>;

export function checkFlags(flags: ZmeshFlags): void {
  const checks = new OptionChecks();
  for (const [flag, option] of Object.entries<Options>(zmeshOptions)) {
    const isRepeated = Array.isArray(flags[flag as keyof ZmeshFlags]) && !option.array;
    checks.require(!isRepeated, flag, 'is given more than once', 'Give it once.');
  }
  checks.finish();
  const positives = [
    'frequency',
    'temperature',
    'sound-speed',
    'scale',
    'points-per-wavelength',
    'min-size',
    'lowest-frequency',
    'distance',
    'sponge',
    'span',
    'max-cells',
  ] as const;
  for (const flag of positives) checks.positive(flag, flags[flag]);
  const { order, mach, frequency, temperature, box, distance, span, layers } = flags;
  const either = 'Give one of the two.';
  checks
    .require(
      [0, 1, 2, 3, 4].includes(order),
      'order',
      `${order} is not an order of the solver`,
      'Give 0, 1, 2, 3 or 4.',
    )
    .require(mach >= 0 && mach < 1, 'mach', `${mach} is out of range`, 'Give a number from 0 to below 1.')
    .between('feature-angle', flags['feature-angle'], 1, 179)
    .count('layers', layers, 2)
    .require(!((flags['lowest-frequency'] ?? 0) > frequency), 'lowest-frequency', 'is above --frequency', 'Swap them.')
    .require(!temperature || !flags['sound-speed'], 'sound-speed', 'cannot be used with --temperature', either)
    .require(!box || !distance, 'box', 'cannot be used with --distance', either)
    .require(layers === undefined || span !== undefined, 'layers', 'has no effect by itself', 'Add --span.')
    .finish();
}

export function wavesOf(
  flags: ZmeshFlags,
): Record<'soundSpeed' | 'shortest' | 'points' | 'size' | 'distance' | 'sponge', number> {
  const soundSpeed = flags['sound-speed'] ?? Math.sqrt(air.gamma * air.gasConstant * (flags.temperature ?? 288.15));
  const shortest = (soundSpeed * (1 - flags.mach)) / flags.frequency;
  const usual = (2 * soundSpeed) / (flags['lowest-frequency'] ?? flags.frequency);
  const points = flags['points-per-wavelength'] ?? pointsPerWavelength(flags.order);
  const size = (shortest * (flags.order + 1)) / points;
  return { soundSpeed, shortest, points, size, distance: flags.distance ?? usual, sponge: flags.sponge ?? usual };
}

/** The words after each use of a flag. Commas part them too. */
export function wordsOf(given: readonly (string | string[])[] = []): string[][] {
  const uses = given.some(Array.isArray) ? given : given.length > 0 ? [given.flat()] : [];
  return uses.map((use) => [use].flat().flatMap((word) => String(word).split(',').filter(Boolean)));
}

export function briefOf(flags: ZmeshFlags, depthAxis?: number): MeshBrief {
  const { size, distance, sponge } = wavesOf(flags);
  const axes = [0, 1, 2].filter((axis) => axis !== depthAxis);
  const readBox = (flag: string, words: readonly string[], last: readonly string[]): Box => {
    const [numbers, count] = [words.map(Number), (words.length - last.length) / 2];
    const refuse = (message: string): InputError => {
      const names = [0, 1].flatMap((end) => axes.map((axis) => `${'xyz'[axis]}${end}`));
      return new InputError({
        where: `--${flag} ${words.join(' ')}`,
        message,
        remedy: `Give ${[...names, ...last].join(' ')}.`,
      });
    };
    if (!numbers.every(Number.isFinite)) throw refuse('these are not all numbers');
    if (count !== 3 && count !== axes.length) throw refuse(`${words.length} numbers do not describe it`);
    if (last.length > 0 && numbers.at(-1)! <= 0) throw refuse('its size is not above 0');
    const cornerAt = (first: number): Box[0] =>
      byAxis((axis) => (axis === depthAxis ? 0 : numbers[first + (count === 3 ? axis : axes.indexOf(axis))]));
    const box = boxRound([cornerAt(0), cornerAt(count)]);
    if (axes.some((axis) => box[0][axis] === box[1][axis])) throw refuse('it has no thickness');
    return box;
  };
  const solid = depthAxis === undefined;
  new OptionChecks()
    .require(!solid || !flags.span, 'span', 'is for meshes that are one cell thick in z or y', 'Leave it out.')
    .require(
      !solid || !flags.triangles,
      'triangles',
      'is for meshes that are one cell thick in z or y',
      'Leave it out.',
    )
    .finish();
  return {
    size,
    floor: flags['min-size'],
    featureAngle: radians(flags['feature-angle']),
    refinements: wordsOf(flags.refine).map((words) => ({
      box: readBox('refine', words, ['size']),
      size: Number(words.at(-1)),
    })),
    margin: distance + sponge,
    box: flags.box && readBox('box', wordsOf(flags.box).flat(), []),
    mostCells: flags['max-cells'],
    trianglesOnly: flags.triangles ?? false,
    note: (text) => console.log(text),
  };
}
