import type { Argv } from 'yargs';
import { boundaryCode } from '../../mesh/faceMesh.js';
import {
  boxDefaults as defaults,
  boxMesh,
  boxShapes,
  type BoxSide,
  boxSides,
  mostJitter,
} from '../../mesh/generate/box.js';
import { OptionChecks } from '../../mesh/generate/checks.js';
import { meshOptions } from '../meshOutput.js';
import { addKind, numberOption, wallOptions, wallSpacingFrom } from './shared.js';

const sideKinds = new Map<string, number>(Object.entries(boundaryCode).filter(([name]) => name !== 'interior'));
const kindNames = [...sideKinds.keys()].join(', ');

const sideOption = {
  type: 'string',
  requiresArg: true,
  group: `Sides (${kindNames}, or a code; default farfield):`,
} as const;
const sideOptions = Object.fromEntries(
  boxSides.map((side, k) => [side, { ...sideOption, describe: `Zone ${k + 1}` }]),
) as Record<BoxSide, typeof sideOption & { describe: string }>;

const tripleOption = (describe: string, fallback: readonly number[]) =>
  ({ type: 'number', array: true, nargs: 3, describe, defaultDescription: fallback.join(' ') }) as const;

export function addBox(parser: Argv): void {
  addKind(parser, {
    names: ['box'],
    summary: 'A box of hexahedra, prisms, tetrahedra or pyramids',
    zones: `${boxSides.map((side, k) => `${k + 1} ${side}`).join(', ')}.`,
    options: {
      cells: tripleOption('Blocks along x, y and z', defaults.cells),
      size: tripleOption('Lengths along x, y and z', defaults.size),
      origin: tripleOption('The lowest corner', defaults.origin),
      shape: { choices: boxShapes, default: defaults.shape, requiresArg: true, describe: 'What fills each block' },
      jitter: numberOption(`Moves nodes at random by up to this many spacings, at most ${mostJitter}`, defaults.jitter),
      seed: numberOption('Picks the random moves', defaults.seed),
      ...wallOptions('the length along x', 'uniform'),
      cluster: {
        choices: boxSides,
        array: true,
        requiresArg: true,
        defaultDescription: 'the walls',
        describe: 'The sides that get the wall spacing',
      },
      scale: meshOptions.scale,
      ...sideOptions,
    },
    examples: [
      ['mixed.h5 --shape mixed --jitter 0.2', 'Warped cells of all four shapes'],
      ['channel.h5 --cells 8 40 8 --ymin wall --ymax wall --wall-spacing 1e-3', 'A channel, clustered at both walls'],
    ],
    generate(flags) {
      const { cells, size, origin, shape, jitter, seed, cluster } = flags;
      const wallSpacing = wallSpacingFrom(flags, (size ?? defaults.size)[0]);
      return boxMesh({ cells, size, origin, shape, jitter, seed, cluster, wallSpacing, codes: sideCodes(flags) });
    },
  });
}

function sideCodes(flags: Partial<Record<BoxSide, string>>): Partial<Record<BoxSide, number>> {
  // Codes up to 2 mean an interior face.
  const [leastCode, mostCode] = [3, 2 ** 31 - 1];
  const checks = new OptionChecks();
  const codes: Partial<Record<BoxSide, number>> = {};
  for (const side of boxSides) {
    const word = flags[side];
    if (word === undefined) continue;
    const code = (codes[side] = sideKinds.get(word.toLowerCase()) ?? Number(word));
    const valid = Number.isInteger(code) && code >= leastCode && code <= mostCode;
    checks.require(valid, side, `'${word}' is no kind of boundary`, `Give ${kindNames}, or a code from ${leastCode}.`);
  }
  checks.finish();
  return codes;
}
