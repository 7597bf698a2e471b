/** A flat plate along y = 0 from the origin, with a symmetry plane ahead of it. */
import type { ElementMesh } from '../elementMesh.js';
import { boundaryCode } from '../faceMesh.js';
import { checkCellCount, OptionChecks } from './checks.js';
import { boundaryAlong, quadrilaterals } from './quadGrid.js';
import { cellsToSpan, checkStretching, geometric, wallLayers } from './spacing.js';

export interface PlateOptions {
  readonly length?: number;
  readonly runUp?: number;
  readonly height?: number;
  readonly surfaceCells?: number;
  readonly runUpCells?: number;
  readonly normalCells?: number;
  readonly leadingEdgeSpacing?: number;
  readonly wallSpacing?: number;
}

/** Other lengths are fractions of the plate's. */
export const plateDefaults = {
  length: 1,
  runUp: 0.25,
  height: 0.5,
  wallSpacing: 1e-4,
  surfaceCells: 64,
  growth: 1.15,
} as const;

export function plateMesh(options: PlateOptions = {}): ElementMesh {
  const { length = plateDefaults.length, surfaceCells = plateDefaults.surfaceCells } = options;
  new OptionChecks()
    .positive('length', length)
    .positive('run-up', options.runUp)
    .positive('height', options.height)
    .count('surface-cells', surfaceCells, 2)
    .count('run-up-cells', options.runUpCells, 1)
    .count('normal-cells', options.normalCells, 1)
    .positive('leading-edge-spacing', options.leadingEdgeSpacing)
    .positive('wall-spacing', options.wallSpacing)
    .finish();
  const {
    runUp = plateDefaults.runUp * length,
    height = plateDefaults.height * length,
    wallSpacing = plateDefaults.wallSpacing * length,
    leadingEdgeSpacing = Math.min(length / surfaceCells / Math.min(8, surfaceCells), runUp / (options.runUpCells ?? 1)),
    runUpCells = cellsToSpan(runUp, leadingEdgeSpacing, plateDefaults.growth),
  } = options;

  const fromLeadingEdge = (distance: number, cells: number, flag: string): Float64Array => {
    checkStretching(distance, cells, leadingEdgeSpacing, { spacing: 'leading-edge-spacing', cells: flag });
    return geometric(distance, cells, leadingEdgeSpacing);
  };
  const behind = fromLeadingEdge(length, surfaceCells, 'surface-cells');
  const ahead = fromLeadingEdge(runUp, runUpCells, 'run-up-cells');
  const heights = wallLayers(height, options.normalCells, wallSpacing, plateDefaults.growth);
  const columns = runUpCells + surfaceCells;
  const rows = heights.length - 1;
  checkCellCount(columns * rows);

  const node = (column: number, row: number): number => row * (columns + 1) + column;
  const nodes = new Float64Array(3 * (columns + 1) * (rows + 1));
  for (let column = 0; column <= columns; column++) {
    const x = column < runUpCells ? -ahead[runUpCells - column] : behind[column - runUpCells];
    heights.forEach((y, row) => {
      nodes[3 * node(column, row)] = x;
      nodes[3 * node(column, row) + 1] = y;
    });
  }
  return {
    dimensions: 2,
    nodes,
    cells: quadrilaterals({ columns, rows, node }),
    boundaries: [
      boundaryAlong('plate', 1, boundaryCode.wall, [surfaceCells, (step) => node(runUpCells + step, 0)]),
      boundaryAlong('run_up', 2, boundaryCode.symmetry, [runUpCells, (column) => node(column, 0)]),
      boundaryAlong('inlet', 3, boundaryCode.farfield, [rows, (row) => node(0, row)]),
      boundaryAlong('outlet', 4, boundaryCode.farfield, [rows, (row) => node(columns, row)]),
      boundaryAlong('top', 5, boundaryCode.farfield, [columns, (column) => node(column, rows)]),
    ],
  };
}
