import type { Argv } from 'yargs';
import { cylinderDefaults as defaults, cylinderMesh } from '../../mesh/generate/cylinder.js';
import { meshOptions } from '../meshOutput.js';
import { addKind, normalCellsOption, numberOption, wallOptions, wallSpacingFrom } from './shared.js';

export function addCylinder(parser: Argv): void {
  addKind(parser, {
    names: ['cylinder'],
    summary: 'An O-grid round a circular cylinder',
    zones: '1 cylinder (wall), 2 farfield, 3 and 4 symmetry planes.',
    options: {
      diameter: numberOption('Diameter of the cylinder', defaults.diameter),
      farfield: numberOption('Radius of the outer boundary', `${defaults.farfieldDiameters} diameters`),
      'surface-cells': numberOption('Cells round the cylinder', defaults.surfaceCells),
      'normal-cells': normalCellsOption(defaults.growth),
      ...wallOptions('the diameter', 'square cells'),
      ...meshOptions,
    },
    examples: [['cylinder.h5 --wall-spacing 0.005', 'For laminar flow']],
    generate: (flags) =>
      cylinderMesh({
        diameter: flags.diameter,
        farfield: flags.farfield,
        surfaceCells: flags['surface-cells'],
        normalCells: flags['normal-cells'],
        wallSpacing: wallSpacingFrom(flags, flags.diameter ?? defaults.diameter),
      }),
  });
}
