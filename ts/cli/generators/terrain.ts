import type { Argv } from 'yargs';
import { readTerrain } from '../../formats/terrain.js';
import { readLayout } from '../../formats/turbines/layout.js';
import { terrainMesh } from '../../mesh/generate/terrain.js';
import { terrainDefaults as defaults } from '../../mesh/generate/terrainSizes.js';
import { describeProblem } from '../../support/errors.js';
import { addKind, numberOption } from './shared.js';

const fileOption = (describe: string) => ({ type: 'string', requiresArg: true, describe }) as const;
const inDiameters = (key: 'reach' | 'margin'): string =>
  `${defaults.flat[key]} D, or ${defaults.hilly[key]} D over terrain`;

export function addTerrain(parser: Argv): void {
  addKind(parser, {
    names: ['terrain'],
    summary: 'Hexahedra over terrain or flat ground, for wind from any direction',
    zones: '1 ground (wall), 2 sides and 3 top (far field). Lengths are in metres, and z is up.',
    options: {
      terrain: fileOption('An STL, VTK or PLY surface, or an ESRI ASCII or XYZ raster; without it the ground is flat'),
      layout: fileOption('The turbines to refine round: name, easting and northing'),
      centre: {
        type: 'number',
        array: true,
        nargs: 2,
        describe: 'The easting and northing to refine round instead',
        defaultDescription: "the terrain's middle",
      },
      diameter: numberOption('Of the rotors, D'),
      'hub-height': numberOption('Above the ground', 'D'),
      'cells-across': numberOption('Fine cells across a rotor', defaults.cellsAcross),
      'cell-size': numberOption('The size of the fine cells instead', `1/${2 * defaults.fineCells} of the terrain`),
      reach: numberOption('How far the fine cells go beyond the turbines or the centre', inDiameters('reach')),
      margin: numberOption('From the fine cells to the rim', `at least ${inDiameters('margin')}`),
      blend: numberOption('Width of the band in which the ground is brought to one level', 'half the margin'),
      level: numberOption('Height of the ground at the rim', "the band's mean, or 0"),
      height: numberOption('Of the top, above that level', `at least ${defaults.height} D`),
      'wall-spacing': numberOption('Height of the first cell', `a quarter of a cell, at most ${defaults.wallSpacing}`),
      growth: numberOption('The most that a cell is larger than its neighbour', defaults.growth),
      'largest-cell': numberOption('In plan', `${defaults.largestCell} fine cells over terrain`),
      'max-cells': numberOption('A mesh with more is refused', defaults.maxCells),
    },
    examples: [
      ['sea.h5 --layout farm.csv --diameter 80 --hub-height 70', 'An offshore farm'],
      ['hill.h5 --terrain hill.asc', 'Refined round the middle of a raster'],
    ],
    generate(flags) {
      const { centre, diameter, reach, margin, blend, level, height, growth } = flags;
      const terrain = flags.terrain === undefined ? undefined : readTerrain(flags.terrain);
      const mesh = terrainMesh({
        ...{ terrain, centre, diameter, reach, margin, blend, level, height, growth },
        layout: flags.layout === undefined ? undefined : readLayout(flags.layout),
        hubHeight: flags['hub-height'],
        cellsAcross: flags['cells-across'],
        cellSize: flags['cell-size'],
        wallSpacing: flags['wall-spacing'],
        largestCell: flags['largest-cell'],
        maxCells: flags['max-cells'],
      });
      for (const doubt of [...(terrain?.warnings ?? []), ...mesh.doubts])
        console.error(`Warning: ${describeProblem(doubt)}`);
      console.log(`${mesh.summary.join('\n')}\n`);
      return mesh;
    },
  });
}
