/** A terrain mesh from above: a rectangle of square cells round some sites, in a margin of growing ones. */
import { concatenated } from '../../support/arrays.js';
import { rangeOf } from '../terrain/heightField.js';
import { convexHull } from '../terrain/plan.js';
import type { Point } from './planeCurve.js';
import { solve } from './spacing.js';

/** The map's own axes are kept unless others save this share of the cells. */
const worthTurning = 0.02;
/** Of a cell, so that round-off in map coordinates never adds one. */
const slack = 1e-6;

export interface FineRegion {
  /** Of its first axis, in radians from east towards north. */
  readonly angle: number;
  readonly cells: readonly number[];
  /** The easting and northing of a place that is counted from its middle, along its axes. */
  readonly onMap: (along: number, across: number) => Point;
}

export const cellsOver = (length: number, size: number): number => Math.max(1, Math.ceil(length / size - slack));

/** The smallest that reaches `reach` beyond every site. One side of it lies along an edge of their convex hull. */
export function fineRegion(sites: readonly Point[], reach: number, size: number): FineRegion {
  const [east, north] = sites[0];
  const points = Float64Array.from(sites.flatMap(([x, y]) => [x - east, y - north, 0]));
  const hull = convexHull(points);
  const turnedBy = (angle: number): FineRegion => {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const turned = Float64Array.from(
      sites.flatMap((_, k) => [
        cos * points[3 * k] + sin * points[3 * k + 1],
        cos * points[3 * k + 1] - sin * points[3 * k],
      ]),
    );
    const ranges = [0, 1].map((axis) => rangeOf(turned, axis, 2));
    const [u, v] = ranges.map(([low, high]) => (low + high) / 2);
    return {
      angle,
      cells: ranges.map(([low, high]) => cellsOver(high - low + 2 * reach, size)),
      onMap: (along, across) => [
        east + (cos * (u + along) - sin * (v + across)),
        north + (sin * (u + along) + cos * (v + across)),
      ],
    };
  };
  const cost = ({ angle, cells }: FineRegion): number => cells[0] * cells[1] * (angle === 0 ? 1 - worthTurning : 1);
  return hull
    .map((from, k) => {
      const to = hull[(k + 1) % hull.length];
      const angle = Math.atan2(points[3 * to + 1] - points[3 * from + 1], points[3 * to] - points[3 * from]);
      return turnedBy(angle - (Math.PI / 2) * Math.round(angle / (Math.PI / 2)));
    })
    .reduce((best, each) => (cost(each) < cost(best) ? each : best), turnedBy(0));
}

/** Cells that follow one of `size`, each `growth` times the last until they are `largest`. */
export class Growth {
  readonly count: number;

  constructor(
    private readonly length: number,
    private readonly size: number,
    private readonly growth: number,
    private readonly largest = Infinity,
  ) {
    let [count, left, cell] = [0, length, size * growth];
    for (; left > slack * size && cell < largest; cell *= growth, count++) left -= cell;
    this.count = count + (left > slack * size ? cellsOver(left, largest) : 0);
  }

  /** Where each cell ends. The ratio is eased so that the last ends at the length. */
  ends(): Float64Array {
    const endsFor = (ratio: number): Float64Array => {
      let end = 0;
      return new Float64Array(this.count).map((_, k) => (end += Math.min(this.size * ratio ** (k + 1), this.largest)));
    };
    const ends = endsFor(solve((ratio) => endsFor(ratio).at(-1)!, this.length, 0, this.growth));
    return ends.map((end) => this.length * (end / ends.at(-1)!));
  }
}

/** From one rim to the other, counted from the middle. */
export function gridLines(fineCells: number, size: number, margin: Float64Array): Float64Array {
  const half = (fineCells * size) / 2;
  const outer = margin.map((end) => half + end);
  const fine = new Float64Array(fineCells + 1).map((_, line) => line * size - half);
  return concatenated([outer.map((place) => -place).reverse(), fine, outer]);
}
