/** Distributions of nodes along a line. */
import { brief } from '../../support/vector.js';
import { OptionChecks } from './checks.js';

/** No solver is accurate where a cell is more than this many times as long as its neighbour. */
const steepestGrowth = 3;
/** A cell thinner than this fraction of its line is lost in the round-off of the coordinates. */
const finestSpacing = 1e-12;

/** Solves `rising(x) = target` between two bounds, by bisection. */
export function solve(rising: (x: number) => number, target: number, low: number, high: number): number {
  for (let step = 0; step < 64; step++) {
    const middle = (low + high) / 2;
    if (rising(middle) < target) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/** The length of `cells` cells, of which the first has length 1 and each is exp(`rate`) times the last. */
const seriesSum = (rate: number, cells: number): number => Math.expm1(rate * cells) / Math.expm1(rate);

export function uniform(length: number, cells: number): Float64Array {
  return new Float64Array(cells + 1).map((_, node) => length * (node / cells));
}

/** Nodes from 0 to `length`, with cells that grow from `first` by a constant ratio. They never shrink. */
export function geometric(length: number, cells: number, first: number): Float64Array {
  if (cells < 2 || first * cells >= length) return uniform(length, cells);
  const rate = solve((trial) => seriesSum(trial, cells), length / first, 0, Math.log(length / first));
  return new Float64Array(cells + 1).map((_, node) => length * (seriesSum(rate, node) / seriesSum(rate, cells)));
}

/** As `geometric`, from both ends towards the middle. */
export function geometricFromBothEnds(length: number, cells: number, first: number): Float64Array {
  if (cells < 3 || first * cells >= length) return uniform(length, cells);
  const total = (rate: number): number =>
    seriesSum(rate, Math.floor(cells / 2)) + seriesSum(rate, Math.ceil(cells / 2));
  const rate = solve(total, length / first, 0, Math.log(length / first));
  const fromEnd = (node: number): number => length * (seriesSum(rate, node) / total(rate));
  return new Float64Array(cells + 1).map((_, node) =>
    2 * node <= cells ? fromEnd(node) : length - fromEnd(cells - node),
  );
}

/**
 * Nodes from 0 to 1 by Vinokur's hyperbolic tangent, whose cells change size smoothly. `first` and `last` are the
 * spacings at the ends, as fractions below 1 of the mean spacing.
 */
export function clusteredAtEnds(cells: number, first: number, last: number): Float64Array {
  const steepness = solve((x) => Math.sinh(x) / x, 1 / Math.sqrt(first * last), 0, 50);
  const bias = Math.sqrt(last / first);
  return uniform(1, cells).map((fraction) => {
    const symmetric = (1 + Math.tanh(steepness * (fraction - 0.5)) / Math.tanh(steepness / 2)) / 2;
    return symmetric / (bias + (1 - bias) * symmetric);
  });
}

/** The fewest cells that span `length` from `first`, growing by at most `growth`, but never so many that they shrink. */
export function cellsToSpan(length: number, first: number, growth: number): number {
  const cells = Math.ceil(Math.log1p((length / first) * (growth - 1)) / Math.log(growth));
  return Math.max(1, Math.min(cells, Math.floor(length / first)));
}

/** Refuses a first spacing that so many cells cannot honour. `flags` are the options that gave those two. */
export function checkStretching(
  length: number,
  cells: number,
  first: number,
  flags: Readonly<{ spacing: string; cells: string }>,
  ends: 1 | 2 = 1,
): void {
  const finest = finestSpacing * length;
  new OptionChecks()
    .require(
      first >= finest,
      flags.spacing,
      `${brief(first)} would be lost in round-off`,
      `Give at least ${brief(finest)}.`,
    )
    .finish();
  const enough =
    ends * Math.ceil(Math.log1p((length / ends / first) * (steepestGrowth - 1)) / Math.log(steepestGrowth) - 1e-9);
  new OptionChecks()
    .require(
      first * cells <= length * (1 + 1e-12),
      flags.spacing,
      `${cells} cells of ${brief(first)} or more do not fit in a length of ${brief(length)}`,
      `Give at most ${brief(length / cells)}, or lower --${flags.cells}.`,
    )
    .require(
      cells >= enough || first * cells >= length,
      flags.cells,
      `${cells} cells cannot grow smoothly from ${brief(first)} to fill a length of ${brief(length)}`,
      `Give at least ${enough} (${ends * cellsToSpan(length / ends, first, 1.2)} would be good), or raise --${flags.spacing}.`,
    )
    .finish();
}

/** Distances from a wall out to `length`. Without a count, there are enough cells to keep to `growth`. */
export function wallLayers(length: number, cells: number | undefined, first: number, growth: number): Float64Array {
  const count = cells ?? cellsToSpan(length, first, growth);
  checkStretching(length, count, first, { spacing: 'wall-spacing', cells: 'normal-cells' });
  return geometric(length, count, first);
}

/**
 * The height that is `yPlus` wall units at the end of a flat plate, with `reynolds` based on its length. The skin
 * friction is the larger of the turbulent one-seventh-power estimate and Blasius's.
 */
export function spacingForYPlus(yPlus: number, reynolds: number, length: number): number {
  new OptionChecks().positive('yplus', yPlus).positive('reynolds', reynolds).finish();
  const friction = Math.max(0.026 / reynolds ** (1 / 7), 0.664 / Math.sqrt(reynolds));
  return (yPlus * length) / (reynolds * Math.sqrt(friction / 2));
}
