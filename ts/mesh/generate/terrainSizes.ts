/** The options of a terrain mesh, and the sizes that follow from those that are given. */
import { InputError } from '../../support/errors.js';
import { brief, briefCoordinate } from '../../support/vector.js';
import { rangeOf, type Terrain } from '../terrain/heightField.js';
import { mostCells, OptionChecks } from './checks.js';
import type { Point } from './planeCurve.js';
import { type FineRegion, fineRegion } from './terrainPlan.js';

export interface Site {
  readonly name: string;
  readonly easting: number;
  readonly northing: number;
}

/** Lengths are in metres. */
export interface TerrainOptions {
  /** Without it the ground is flat. */
  readonly terrain?: Terrain;
  readonly layout?: readonly Site[];
  /** The easting and northing to refine round, in place of a layout. */
  readonly centre?: readonly number[];
  readonly diameter?: number;
  readonly hubHeight?: number;
  readonly cellsAcross?: number;
  readonly cellSize?: number;
  /** How far the fine cells go beyond the sites. */
  readonly reach?: number;
  /** From the fine cells to the rim. */
  readonly margin?: number;
  /** The width of the band in which the ground comes to its level. */
  readonly blend?: number;
  readonly level?: number;
  /** Of the top, above the level. */
  readonly height?: number;
  readonly wallSpacing?: number;
  readonly growth?: number;
  /** The most that a cell of the margin may be, in plan. */
  readonly largestCell?: number;
  readonly maxCells?: number;
}

export const terrainDefaults = {
  cellsAcross: 8,
  growth: 1.3,
  maxCells: 3e7,
  /** A quarter of a cell, if that is less. */
  wallSpacing: 3,
  /** The side of flat ground that has no layout. */
  flatSide: 2000,
  /** Fine cells across half of a terrain that has no layout. */
  fineCells: 40,
  /** In diameters. Hills upwind shape the flow at a rotor, so they need more room than flat ground. */
  flat: { reach: 1, margin: 9 },
  hilly: { reach: 3, margin: 24 },
  height: 10,
  /** In fine cells, over terrain. */
  largestCell: 10,
  /** Over the range of the ground's height, to keep the blend gentle and the blockage small. */
  marginToRelief: 8,
  heightToRelief: 8,
} as const;

export interface Sizes extends Required<Pick<TerrainOptions, 'margin' | 'wallSpacing' | 'growth' | 'largestCell'>> {
  readonly region: FineRegion;
  readonly size: number;
  /** The height above the ground up to which cells are no taller than `size`. */
  readonly fineHeight: number;
  /** What the top needs, but for the ground's relief. */
  readonly leastHeight: number;
}

const mostNamed = 5;
const reliefSamples = 32;

export function terrainSizes(options: TerrainOptions): Sizes {
  checkOptions(options);
  const defaults = terrainDefaults;
  const { terrain, layout, cellsAcross = defaults.cellsAcross, growth = defaults.growth } = options;
  const half = defaults.flatSide / 2;
  const [low, high] = terrain?.bounds ?? [
    [-half, -half],
    [half, half],
  ];
  const side = Math.min(high[0] - low[0], high[1] - low[1]);
  const [easting, northing] = options.centre ?? [0, 1].map((axis) => (low[axis] + high[axis]) / 2);
  if (terrain && (layout || options.centre)) checkSites(terrain, layout ?? [{ name: '--centre', easting, northing }]);

  const size = options.cellSize ?? (options.diameter ? options.diameter / cellsAcross : side / 2 / defaults.fineCells);
  const diameter = options.diameter ?? cellsAcross * size;
  const { hubHeight = diameter } = options;
  const hasRotors = Boolean(layout ?? options.diameter ?? options.hubHeight);
  const inDiameters = terrain ? defaults.hilly : defaults.flat;
  const sites = (layout ?? [{ easting, northing }]).map((site): Point => [site.easting, site.northing]);
  const reach = options.reach ?? (layout ? inDiameters.reach * diameter : side / 4);
  const region = fineRegion(sites, reach, size);

  const breadth = size * Math.min(...region.cells);
  const leastMargin = Math.max(layout ? inDiameters.margin * diameter : 4 * size, breadth / 2);
  const margin =
    options.margin ??
    Math.max(leastMargin, terrain ? defaults.marginToRelief * reliefNear(terrain, region, size, leastMargin) : 0);
  const { wallSpacing = Math.min(defaults.wallSpacing, size / 4) } = options;
  const { largestCell = terrain ? defaults.largestCell * size : Infinity } = options;
  const cell = `cells of ${brief(size)} m`;
  new OptionChecks()
    .require(margin >= 4 * size, 'margin', `is too narrow for ${cell}`, `Give at least ${brief(4 * size)}.`)
    .require(wallSpacing <= size, 'wall-spacing', `is taller than the ${cell}`, `Give at most ${brief(size)}.`)
    .require(
      wallSpacing >= 1e-6 * size,
      'wall-spacing',
      `is too thin for ${cell}`,
      `Give at least ${brief(1e-6 * size)}.`,
    )
    .require(largestCell >= size, 'largest-cell', `is smaller than the ${cell}`, `Give at least ${brief(size)}.`)
    .require(
      !layout || reach >= diameter / 2,
      'reach',
      'leaves part of a rotor outside the fine cells',
      `Give at least ${brief(diameter / 2)}.`,
    )
    .require(
      hubHeight > diameter / 2 || !options.diameter,
      'hub-height',
      `puts a rotor of ${brief(diameter)} m into the ground`,
      `Give more than ${brief(diameter / 2)}, counted from the ground.`,
    )
    .finish();
  const fineHeight = hasRotors ? hubHeight + diameter / 2 : 0;
  const leastHeight = Math.max(hasRotors ? defaults.height * diameter : 4 * size, 4 * fineHeight, breadth / 2);
  return { region, size, margin, wallSpacing, growth, largestCell, fineHeight, leastHeight };
}

function checkOptions(options: TerrainOptions): void {
  const { layout, centre, diameter, cellSize, cellsAcross, level = 0, terrain, blend } = options;
  const checks = new OptionChecks();
  for (const key of lengths)
    checks.positive(
      key.replace(/[A-Z]/, (capital) => `-${capital.toLowerCase()}`),
      options[key],
    );
  checks
    .between('growth', options.growth ?? terrainDefaults.growth, 1.01, 2)
    .between('max-cells', options.maxCells ?? 1, 1, mostCells)
    .require(Number.isFinite(level), 'level', 'is not a height', 'Give a number.')
    .require(layout?.length !== 0, 'layout', 'has no turbines', 'List one, or leave it out.')
    .require(
      !layout || (diameter ?? cellSize) !== undefined,
      'layout',
      'does not say how large its rotors are',
      'Add --diameter and --hub-height, or --cell-size.',
    )
    .require(!layout || !centre, 'centre', 'cannot be used with --layout', 'Give one of the two.')
    .require(
      !centre || (centre.length === 2 && centre.every(Number.isFinite)),
      'centre',
      'is not a position',
      'Give an easting and a northing.',
    )
    .require(
      cellsAcross === undefined || (diameter !== undefined && cellSize === undefined),
      'cells-across',
      'needs --diameter, and cannot be used with --cell-size',
      'Give --diameter and --cells-across, or --cell-size.',
    )
    .require(blend === undefined || terrain !== undefined, 'blend', 'has no effect on flat ground', 'Add --terrain.')
    .finish();
}

const lengths = [
  ...(['diameter', 'hubHeight', 'cellsAcross', 'cellSize', 'reach', 'margin'] as const),
  ...(['blend', 'height', 'wallSpacing', 'largestCell'] as const),
];

function checkSites({ file, bounds: [low, high], heightAt }: Terrain, sites: readonly Site[]): void {
  const lost = sites.filter(({ easting, northing }) => heightAt(easting, northing) === undefined);
  if (lost.length === 0) return;
  const named = lost
    .slice(0, mostNamed)
    .map(({ name, easting, northing }) => `${name} (${briefCoordinate(easting)}, ${briefCoordinate(northing)})`);
  const more = lost.length > mostNamed ? ` and ${lost.length - mostNamed} more` : '';
  const [eastings, northings] = [0, 1].map((axis) => [low[axis], high[axis]].map(briefCoordinate).join(' to '));
  const within = (x: number, y: number): boolean => x >= low[0] && x <= high[0] && y >= low[1] && y <= high[1];
  throw new InputError({
    file,
    message: `there is no ground at ${named.join(', ')}${more}. The terrain spans eastings ${eastings} and northings ${northings}`,
    remedy: lost.every(({ easting, northing }) => within(easting, northing))
      ? 'It has no data there. Fill the gap, with the level of the sea if it is water.'
      : lost.every(({ easting, northing }) => within(northing, easting))
        ? 'Easting and northing seem to be swapped.'
        : 'Check that both are on the same map grid, in metres.',
  });
}

function reliefNear({ heightAt }: Terrain, { cells, onMap }: FineRegion, size: number, margin: number): number {
  const placeOf = (axis: number, k: number): number =>
    ((k + 0.5) / reliefSamples - 0.5) * (cells[axis] * size + 2 * margin);
  const [lowest, highest] = rangeOf(
    new Float64Array(reliefSamples ** 2).map(
      (_, k) => heightAt(...onMap(placeOf(0, k % reliefSamples), placeOf(1, Math.floor(k / reliefSamples)))) ?? NaN,
    ),
  );
  return Math.max(highest - lowest, 0);
}
