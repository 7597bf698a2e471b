/** A C-grid round an aerofoil. Behind a blunt trailing edge, a strip of cells fills the gap in the C. */
import { InputError } from '../../support/errors.js';
import { brief, radians } from '../../support/vector.js';
import type { ElementList, ElementMesh } from '../elementMesh.js';
import { boundaryCode } from '../faceMesh.js';
import { checkCellCount, OptionChecks } from './checks.js';
import { marchOutwards } from './marching.js';
import { between, distance, heading, leftness, type Point, stepFrom } from './planeCurve.js';
import { type Block, boundaryAlong, quadrilaterals } from './quadGrid.js';
import { closeTrailingEdge, isBlunt, type Section, surfaceNodes } from './section.js';
import { cellsToSpan, geometric, geometricFromBothEnds, wallLayers } from './spacing.js';

/** Lengths are in chords. */
export interface AerofoilOptions {
  /** The distance from the surface to the outer boundary, and the length of the wake. */
  readonly farfield?: number;
  readonly surfaceCells?: number;
  readonly wakeCells?: number;
  readonly normalCells?: number;
  readonly wallSpacing?: number;
  /** The direction that the wake settles to, in degrees above the x axis. */
  readonly wakeAngle?: number;
}

export const aerofoilDefaults = {
  farfield: 50,
  surfaceCells: 176,
  wallSpacing: 2e-3,
  wakeAngle: 0,
  growth: 1.2,
} as const;

/** Growth along the wake with the default surface; a finer surface gets a finer wake. */
const wakeGrowth = 1.3;
/** The distance over which the wake turns from the trailing edge's direction to its own. */
const wakeTurnLength = 0.5;
/** The layers fan out downstream over this slope, as the wake does, which bounds their aspect ratio. */
const wakeSpread = 0.05;
const baseGrowth = 1.3;

export function aerofoilMesh(section: Section, options: AerofoilOptions = {}): ElementMesh {
  const { farfield = aerofoilDefaults.farfield, surfaceCells = aerofoilDefaults.surfaceCells } = options;
  const { wallSpacing = aerofoilDefaults.wallSpacing, wakeAngle = aerofoilDefaults.wakeAngle } = options;
  new OptionChecks()
    .between('farfield', farfield, 1, 1e4)
    .count('surface-cells', surfaceCells, 16)
    .count('wake-cells', options.wakeCells, 4)
    .count('normal-cells', options.normalCells, 4)
    .positive('wall-spacing', wallSpacing)
    .between('wake-angle', wakeAngle, -30, 30)
    .finish();
  const layers = wallLayers(farfield, options.normalCells, wallSpacing, aerofoilDefaults.growth);
  const rows = layers.length - 1;
  checkCellCount((surfaceCells + 2 * (options.wakeCells ?? 0)) * rows);

  const blunt = isBlunt(section);
  const surface = surfaceNodes(blunt ? section : closeTrailingEdge(section), surfaceCells);
  const tailSpacing = (distance(surface[0], surface[1]) + distance(surface.at(-1)!, surface.at(-2)!)) / 2;
  const growth = wakeGrowth ** Math.min(1, aerofoilDefaults.surfaceCells / surfaceCells);
  const { wakeCells = Math.max(4, cellsToSpan(farfield, tailSpacing, growth)) } = options;
  const stations = geometric(farfield, wakeCells, tailSpacing);
  const [lowerWake, upperWake] = wakeLines(surface, stations, radians(wakeAngle));
  const lines = marchOutwards([...lowerWake.toReversed(), ...surface.slice(1, -1), ...upperWake], farfield);

  const columns = surfaceCells + 2 * wakeCells;
  const gap = distance(surface[0], surface[surfaceCells]);
  const baseCells = blunt ? 2 * cellsToSpan(gap / 2, wallSpacing, baseGrowth) : 0;
  // The strip has a row of nodes for each line across it. With no strip, its one row is both sides of the cut.
  const strip = (station: number, across: number): number => station + across * (wakeCells + 1);
  const firstOnSurface = strip(0, baseCells + 1);
  const firstOffSurface = firstOnSurface + surfaceCells - 1;
  const node = (column: number, row: number): number => {
    if (row > 0) return firstOffSurface + (row - 1) * (columns + 1) + column;
    if (column <= wakeCells) return strip(wakeCells - column, 0);
    if (column >= columns - wakeCells) return strip(column - (columns - wakeCells), baseCells);
    return firstOnSurface + column - wakeCells - 1;
  };

  const nodes = new Float64Array(3 * (node(columns, rows) + 1));
  const height = (station: number, row: number): number =>
    layers[row] + wakeSpread * stations[station] * (row / rows) * (1 - layers[row] / farfield);
  for (let column = 0; column <= columns; column++) {
    const station = Math.max(0, wakeCells - column, column - (columns - wakeCells));
    for (let row = 0; row <= rows; row++) nodes.set(lines(column, height(station, row)), 3 * node(column, row));
  }
  for (let station = 0; blunt && station <= wakeCells; station++) {
    geometricFromBothEnds(gap, baseCells, height(station, 1)).forEach((offset, across) =>
      nodes.set(between(lowerWake[station], upperWake[station], offset / gap), 3 * strip(station, across)),
    );
  }

  const blocks: Block[] = [
    { columns, rows, node },
    { columns: wakeCells, rows: baseCells, node: strip },
  ];
  const cells = quadrilaterals(...blocks);
  refuseFolds(nodes, cells);
  return {
    dimensions: 2,
    nodes,
    cells,
    boundaries: [
      boundaryAlong(
        'aerofoil',
        1,
        boundaryCode.wall,
        [surfaceCells, (step) => node(wakeCells + step, 0)],
        [baseCells, (across) => strip(0, across)],
      ),
      boundaryAlong(
        'farfield',
        2,
        boundaryCode.farfield,
        [columns, (column) => node(column, rows)],
        [rows, (row) => node(0, row)],
        [rows, (row) => node(columns, row)],
        [baseCells, (across) => strip(wakeCells, across)],
      ),
    ],
  };
}

/** Parallel lines from the two ends of the surface, which leave along the bisector of the trailing edge. */
function wakeLines(surface: readonly Point[], stations: Float64Array, finalAngle: number): Point[][] {
  const firstAngle = (heading(surface[1], surface[0]) + heading(surface.at(-2)!, surface.at(-1)!)) / 2;
  return [surface[0], surface.at(-1)!].map((start) => {
    const line = [start];
    for (let k = 1; k < stations.length; k++) {
      const remaining = Math.exp(-(stations[k - 1] + stations[k]) / 2 / wakeTurnLength);
      const angle = finalAngle + remaining * (firstAngle - finalAngle);
      line.push(stepFrom(line[k - 1], angle, stations[k] - stations[k - 1]));
    }
    return line;
  });
}

/** The face builder takes polygons either way round, so it would not notice one that is turned over. */
function refuseFolds(nodes: Float64Array, cells: ElementList): void {
  const corner = (first: number, k: number): Point => {
    const node = cells.nodes[first + (k % 4)];
    return [nodes[3 * node], nodes[3 * node + 1]];
  };
  for (let first = 0; first < cells.nodes.length; first += 4) {
    for (let k = 0; k < 4; k++) {
      if (leftness(corner(first, k), corner(first, k + 1), corner(first, k + 2)) > 0) continue;
      throw new InputError({
        message: `the grid folds near (${corner(first, k).map(brief).join(', ')})`,
        remedy:
          'Check the section there for a notch or a stray point, or raise --surface-cells, --wake-cells or --normal-cells.',
      });
    }
  }
}
