/** An O-grid round a circular cylinder at the origin. */
import type { ElementMesh } from '../elementMesh.js';
import { boundaryCode } from '../faceMesh.js';
import { checkCellCount, OptionChecks } from './checks.js';
import { boundaryAlong, quadrilaterals } from './quadGrid.js';
import { wallLayers } from './spacing.js';

export interface CylinderOptions {
  readonly diameter?: number;
  /** The radius of the outer boundary. */
  readonly farfield?: number;
  readonly surfaceCells?: number;
  readonly normalCells?: number;
  readonly wallSpacing?: number;
}

export const cylinderDefaults = { diameter: 1, farfieldDiameters: 50, surfaceCells: 128, growth: 1.1 } as const;

export function cylinderMesh(options: CylinderOptions = {}): ElementMesh {
  const { diameter = cylinderDefaults.diameter, surfaceCells = cylinderDefaults.surfaceCells, normalCells } = options;
  const { farfield = cylinderDefaults.farfieldDiameters * diameter } = options;
  const radius = diameter / 2;
  new OptionChecks()
    .positive('diameter', diameter)
    .positive('farfield', options.farfield)
    .require(
      !(farfield > 0 && farfield <= radius),
      'farfield',
      `${farfield} is not outside the cylinder`,
      `Give a radius above ${radius}.`,
    )
    .count('surface-cells', surfaceCells, 4)
    .count('normal-cells', normalCells, 1)
    .positive('wall-spacing', options.wallSpacing)
    .finish();

  const gap = farfield - radius;
  const { wallSpacing = Math.min((Math.PI * diameter) / surfaceCells, gap / (normalCells ?? 1)) } = options;
  const heights = wallLayers(gap, normalCells, wallSpacing, cylinderDefaults.growth);
  const rows = heights.length - 1;
  checkCellCount(surfaceCells * rows);

  const node = (column: number, row: number): number => row * surfaceCells + (column % surfaceCells);
  const nodes = new Float64Array(3 * surfaceCells * (rows + 1));
  for (let column = 0; column < surfaceCells; column++) {
    const angle = (2 * Math.PI * column) / surfaceCells;
    heights.forEach((height, row) => {
      nodes[3 * node(column, row)] = (radius + height) * Math.cos(angle);
      nodes[3 * node(column, row) + 1] = (radius + height) * Math.sin(angle);
    });
  }
  return {
    dimensions: 2,
    nodes,
    cells: quadrilaterals({ columns: surfaceCells, rows, node }),
    boundaries: [
      boundaryAlong('cylinder', 1, boundaryCode.wall, [surfaceCells, (column) => node(column, 0)]),
      boundaryAlong('farfield', 2, boundaryCode.farfield, [surfaceCells, (column) => node(column, rows)]),
    ],
  };
}
