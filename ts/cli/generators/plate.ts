import type { Argv } from 'yargs';
import { plateDefaults as defaults, plateMesh } from '../../mesh/generate/plate.js';
import { meshOptions } from '../meshOutput.js';
import { addKind, normalCellsOption, numberOption, wallOptions, wallSpacingFrom } from './shared.js';

export function addPlate(parser: Argv): void {
  addKind(parser, {
    names: ['plate'],
    summary: 'A flat plate with a symmetry plane ahead of it',
    zones: '1 plate (wall), 2 run_up (symmetry), 3 inlet, 4 outlet and 5 top (far field), 6 and 7 symmetry planes.',
    options: {
      length: numberOption('Length of the plate', defaults.length),
      'run-up': numberOption('Distance from the inlet to the plate', `${defaults.runUp} lengths`),
      height: numberOption('Height of the domain', `${defaults.height} lengths`),
      'surface-cells': numberOption('Cells along the plate', defaults.surfaceCells),
      'run-up-cells': numberOption('Cells ahead of the plate', `enough to grow by ${defaults.growth}`),
      'normal-cells': normalCellsOption(defaults.growth),
      'leading-edge-spacing': numberOption('Length of the cells at the leading edge', 'an eighth of the mean'),
      ...wallOptions("the plate's length", `${defaults.wallSpacing} lengths`),
      ...meshOptions,
    },
    examples: [['plate.h5 --length 2 --yplus 1 --reynolds 1e7', 'For turbulent flow']],
    generate: (flags) =>
      plateMesh({
        length: flags.length,
        runUp: flags['run-up'],
        height: flags.height,
        surfaceCells: flags['surface-cells'],
        runUpCells: flags['run-up-cells'],
        normalCells: flags['normal-cells'],
        leadingEdgeSpacing: flags['leading-edge-spacing'],
        wallSpacing: wallSpacingFrom(flags, flags.length ?? defaults.length),
      }),
  });
}
