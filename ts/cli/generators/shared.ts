/** What the kinds of `make_mesh` share. */
import type { Argv, InferredOptionTypes, Options } from 'yargs';
import { buildFaceMesh, type BuildOptions } from '../../mesh/buildFaces.js';
import type { ElementMesh } from '../../mesh/elementMesh.js';
import { OptionChecks } from '../../mesh/generate/checks.js';
import { spacingForYPlus } from '../../mesh/generate/spacing.js';
import { brief } from '../../support/vector.js';
import { saveMesh } from '../meshOutput.js';

type NumberOption = { type: 'number'; requiresArg: true; describe: string; defaultDescription?: string };

/** The generator supplies the default, which the help only describes. */
export function numberOption(describe: string, fallback?: string | number): NumberOption {
  return {
    type: 'number',
    requiresArg: true,
    describe,
    ...(fallback === undefined ? {} : { defaultDescription: String(fallback) }),
  };
}

export function normalCellsOption(growth: number): NumberOption {
  return numberOption('Cells from the wall to the outer boundary', `enough to grow by ${growth}`);
}

type WallFlag = 'wall-spacing' | 'yplus' | 'reynolds';

export function wallOptions(lengthName: string, fallback: string | number): Record<WallFlag, NumberOption> {
  return {
    'wall-spacing': numberOption('Height of the first cell on a wall', fallback),
    yplus: numberOption('That height in wall units instead, estimated from --reynolds'),
    reynolds: numberOption(`Reynolds number based on ${lengthName}`),
  };
}

export function wallSpacingFrom(flags: Partial<Record<WallFlag, number>>, length: number): number | undefined {
  const { 'wall-spacing': spacing, yplus, reynolds } = flags;
  new OptionChecks()
    .require(
      spacing === undefined || yplus === undefined,
      'yplus',
      'cannot be used with --wall-spacing',
      'Give one of the two.',
    )
    .require(yplus === undefined || reynolds !== undefined, 'yplus', 'needs a Reynolds number', 'Add --reynolds.')
    .require(reynolds === undefined || yplus !== undefined, 'reynolds', 'has no effect by itself', 'Add --yplus.')
    .finish();
  // A bad length is for the generator to report.
  if (yplus === undefined || reynolds === undefined || !(length > 0)) return spacing;
  const estimate = spacingForYPlus(yplus, reynolds, length);
  console.log(`Wall spacing ${brief(estimate)}, for y+ ${yplus} at Reynolds number ${reynolds}\n`);
  return estimate;
}

export interface Kind<Flags extends Record<string, Options>> {
  readonly names: readonly string[];
  readonly summary: string;
  readonly zones: string;
  readonly options: Flags;
  /** What follows the kind on a command line, and what it makes. */
  readonly examples: readonly (readonly [string, string])[];
  readonly generate: (flags: InferredOptionTypes<Flags>) => ElementMesh;
}

export function addKind<const Flags extends Record<string, Options>>(parser: Argv, kind: Kind<Flags>): void {
  const [name, ...aliases] = kind.names;
  parser.command(
    [`${name} <output>`, ...aliases],
    kind.summary,
    (command) =>
      command
        .positional('output', { type: 'string', demandOption: true, describe: 'The .h5 file to write' })
        .options(kind.options)
        .example(kind.examples.map(([words, result]) => [`$0 ${name} ${words}`, result]))
        .epilogue(`Zones: ${kind.zones}`),
    async (parsed) => {
      const flags: Record<string, unknown> = parsed;
      const checks = new OptionChecks();
      for (const [flag, { array }] of Object.entries(kind.options)) {
        checks.require(array === true || !Array.isArray(flags[flag]), flag, 'is given more than once', 'Give it once.');
      }
      checks.finish();
      const { plane, depth, layers, scale } = flags as BuildOptions;
      const elements = kind.generate(flags as InferredOptionTypes<Flags>);
      await saveMesh(String(flags.output), buildFaceMesh(elements, { plane, depth, layers, scale }));
    },
  );
}
