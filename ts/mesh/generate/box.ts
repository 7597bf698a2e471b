/** A box of hexahedra, prisms, tetrahedra, pyramids or all four. */
import type { ElementMesh } from '../elementMesh.js';
import { boundaryCode } from '../faceMesh.js';
import { type BlockPattern, blockPatterns } from './blockPatterns.js';
import { fillBlocks } from './boxElements.js';
import { placeCorners, randomAt } from './boxNodes.js';
import { checkCellCount, OptionChecks } from './checks.js';
import { checkStretching, geometric, geometricFromBothEnds, uniform } from './spacing.js';

/** In the order of their zones, from 1. */
export const boxSides = ['xmin', 'xmax', 'ymin', 'ymax', 'zmin', 'zmax'] as const;
export const boxShapes = ['hex', 'prism', 'tet', 'pyramid', 'mixed'] as const;

export type BoxSide = (typeof boxSides)[number];
export type BoxShape = (typeof boxShapes)[number];

export interface BoxOptions {
  /** Blocks along x, y and z. Each is one hexahedron, or several cells of another shape. */
  readonly cells?: readonly number[];
  readonly size?: readonly number[];
  readonly origin?: readonly number[];
  readonly shape?: BoxShape;
  /** How far nodes move at random, in local spacings. */
  readonly jitter?: number;
  readonly seed?: number;
  /** The `boundaryCode` of each side that is not a far field. */
  readonly codes?: Partial<Record<BoxSide, number>>;
  readonly wallSpacing?: number;
  /** The sides that get `wallSpacing`; by default, the walls. */
  readonly cluster?: readonly BoxSide[];
}

export const boxDefaults = {
  cells: [16, 16, 16],
  size: [1, 1, 1],
  origin: [0, 0, 0],
  shape: 'hex',
  jitter: 0,
  seed: 1,
} as const;

/** Much more could turn a tetrahedron inside out. */
export const mostJitter = 0.3;

const mixedPatterns = [blockPatterns.hexahedron, blockPatterns.prisms, blockPatterns.pyramidsAndTetrahedra];
const cellsPerBlock: Record<BoxShape, number> = { hex: 1, prism: 2, tet: 6, pyramid: 6, mixed: 11 / 3 };

export function boxMesh(options: BoxOptions = {}): ElementMesh {
  const { cells: counts = boxDefaults.cells, size = boxDefaults.size, origin = boxDefaults.origin } = options;
  const { shape = boxDefaults.shape, jitter = boxDefaults.jitter, seed = boxDefaults.seed, codes = {} } = options;
  const { wallSpacing, cluster = boxSides.filter((side) => codes[side] === boundaryCode.wall) } = options;
  // Prisms stand along the thin axis of a box one cell thick, and otherwise along z.
  const columnAxis = counts.includes(1) ? counts.lastIndexOf(1) : 2;
  const axes = [1, 2, 3].map((turn) => (columnAxis + turn) % 3);

  const checks = new OptionChecks()
    .between('jitter', jitter, 0, mostJitter)
    .count('seed', seed, 0)
    .positive('wall-spacing', wallSpacing);
  for (const [flag, values] of Object.entries({ cells: counts, size, origin })) {
    checks.require(values.length === 3, flag, `needs 3 numbers, not ${values.length}`, 'Give one each for x, y and z.');
  }
  for (const count of new Set(counts)) checks.count('cells', count, 1);
  for (const length of new Set(size)) checks.positive('size', length);
  checks
    .require(origin.every(Number.isFinite), 'origin', 'is not a position', 'Give three numbers.')
    .require(
      wallSpacing === undefined || cluster.length > 0,
      'wall-spacing',
      'no side is a wall',
      'Add one, as in --ymin wall, or name sides with --cluster.',
    )
    .require(
      wallSpacing !== undefined || !options.cluster,
      'cluster',
      'has no spacing to apply',
      'Add --wall-spacing, or --yplus and --reynolds.',
    )
    .require(
      shape !== 'mixed' || !(counts[axes[0]] * counts[axes[1]] < mixedPatterns.length),
      'cells',
      'too few for all four shapes',
      'Give at least 2 along two axes.',
    )
    .finish();
  checkCellCount(Math.round(counts[0] * counts[1] * counts[2] * cellsPerBlock[shape]));

  const lines = [0, 1, 2].map((axis) => {
    const [atLow, atHigh] = [0, 1].map((end) => cluster.includes(boxSides[2 * axis + end]));
    return spaceAxis(size[axis], counts[axis], wallSpacing, atLow, atHigh).map((position) => origin[axis] + position);
  });
  const patterns: Record<BoxShape, (u: number, v: number) => BlockPattern> = {
    hex: () => blockPatterns.hexahedron,
    prism: (u, v) => (jitter > 0 && randomAt(seed, u, -1 - v) < 0.5 ? blockPatterns.otherPrisms : blockPatterns.prisms),
    tet: () => blockPatterns.tetrahedra,
    pyramid: () => blockPatterns.pyramids,
    mixed: (u, v) => mixedPatterns[(u + 2 * v) % mixedPatterns.length],
  };
  const { nodes, cells, sides } = fillBlocks({ counts, axes, patternAt: patterns[shape] }, (corners) =>
    placeCorners(corners, lines, jitter, seed),
  );
  const boundaries = boxSides.map((name, side) => ({
    name,
    zone: side + 1,
    code: codes[name] ?? boundaryCode.farfield,
    faces: sides[side],
  }));
  return { dimensions: 3, nodes, cells, boundaries };
}

function spaceAxis(
  length: number,
  cells: number,
  first: number | undefined,
  atLow: boolean,
  atHigh: boolean,
): Float64Array {
  if (first === undefined || !(atLow || atHigh)) return uniform(length, cells);
  checkStretching(length, cells, first, { spacing: 'wall-spacing', cells: 'cells' }, atLow && atHigh ? 2 : 1);
  if (atLow && atHigh) return geometricFromBothEnds(length, cells, first);
  const fromWall = geometric(length, cells, first);
  return atLow ? fromWall : fromWall.reverse().map((distance) => length - distance);
}
