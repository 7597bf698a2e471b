import type { Argv } from 'yargs';
import { readAerofoilTable } from '../../formats/aerofoilTable.js';
import { aerofoilDefaults as defaults, aerofoilMesh } from '../../mesh/generate/aerofoil.js';
import { OptionChecks } from '../../mesh/generate/checks.js';
import { nacaSection } from '../../mesh/generate/naca.js';
import { distance } from '../../mesh/generate/planeCurve.js';
import { closeTrailingEdge, isBlunt, type Section } from '../../mesh/generate/section.js';
import { sectionFromPoints } from '../../mesh/generate/tabulatedSection.js';
import { brief } from '../../support/vector.js';
import { meshOptions } from '../meshOutput.js';
import { addKind, normalCellsOption, numberOption, wallOptions, wallSpacingFrom } from './shared.js';

const defaultNaca = '0012';

export function addAerofoil(parser: Argv): void {
  addKind(parser, {
    names: ['aerofoil', 'airfoil'],
    summary: 'A C-grid round an aerofoil of unit chord',
    zones: '1 aerofoil (wall), 2 farfield, 3 and 4 symmetry planes.',
    options: {
      naca: {
        type: 'string',
        requiresArg: true,
        conflicts: 'coordinates',
        defaultDescription: defaultNaca,
        describe: 'The four or five digits of a NACA section',
      },
      coordinates: { type: 'string', requiresArg: true, describe: "A file of x and y, in Selig's or Lednicer's form" },
      'trailing-edge': {
        choices: ['closed', 'open'],
        requiresArg: true,
        defaultDescription: 'closed for --naca, open for a file',
        describe: 'Whether a blunt trailing edge is drawn to a point or kept',
      },
      farfield: numberOption('Distance to the outer boundary, in chords', defaults.farfield),
      'surface-cells': numberOption('Cells round the aerofoil', defaults.surfaceCells),
      'wake-cells': numberOption('Cells along the wake', 'to suit the surface'),
      'normal-cells': normalCellsOption(defaults.growth),
      'wake-angle': numberOption('Direction of the wake in degrees, best the angle of attack', defaults.wakeAngle),
      ...wallOptions('the chord', defaults.wallSpacing),
      ...meshOptions,
    },
    examples: [
      ['wing.h5 --naca 2412', 'For inviscid flow'],
      ['wing.h5 --coordinates wing.dat --yplus 1 --reynolds 6e6', 'For turbulent flow'],
    ],
    generate(flags) {
      const { naca = defaultNaca, coordinates, 'trailing-edge': trailingEdge } = flags;
      new OptionChecks().require(coordinates !== '', 'coordinates', 'is empty', 'Name a file.').finish();
      const section = coordinates
        ? readSection(coordinates, trailingEdge === 'closed')
        : nacaSection(naca, trailingEdge);
      return aerofoilMesh(section, {
        farfield: flags.farfield,
        surfaceCells: flags['surface-cells'],
        wakeCells: flags['wake-cells'],
        normalCells: flags['normal-cells'],
        wakeAngle: flags['wake-angle'],
        wallSpacing: wallSpacingFrom(flags, 1),
      });
    },
  });
}

function readSection(file: string, close: boolean): Section {
  const { section, originalChord } = sectionFromPoints(readAerofoilTable(file), file);
  console.log(`Read ${section.length} points from ${file}.`);
  if (originalChord)
    console.log(`Its chord of ${brief(originalChord)} now runs from x = 0 to 1; --scale sets another size.`);
  if (isBlunt(section)) {
    const outcome = close ? 'has been closed' : "is kept; for inviscid flow, add '--trailing-edge closed'";
    console.log(`Its trailing edge, ${brief(distance(section[0], section.at(-1)!))} chords thick, ${outcome}.`);
  }
  console.log();
  return close ? closeTrailingEdge(section) : section;
}
