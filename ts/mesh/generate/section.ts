/** The outline of an aerofoil, and the nodes along it. */
import { between, distance, intervalOf, type Point } from './planeCurve.js';
import { clusteredAtEnds } from './spacing.js';
import { type Spline, splineThrough } from './spline.js';

/** Points of about unit chord, from the trailing edge along the lower surface and back along the upper. */
export type Section = readonly Point[];

/** A smaller gap at the trailing edge is taken for rounding in the coordinates. */
const leastGap = 2e-5;
/** Spacings as fractions of the mean. The nose gets less, down to the limit, if its cells would turn too far. */
const spacing = { trailingEdge: 0.3, nose: 0.2, finestNose: 0.01 };
/** The nose's spacing follows its radius, as if it were a circle with this share of the surface's cells. */
const noseCircleShare = 0.4;

export const isBlunt = (section: Section): boolean => distance(section[0], section.at(-1)!) > leastGap;

const trailingEdgeOf = (section: Section): Point => between(section[0], section.at(-1)!, 0.5);

/** Draws both surfaces to the middle of the trailing edge, moving them mostly over the last third of the chord. */
export function closeTrailingEdge(section: Section): Section {
  const tail = trailingEdgeOf(section);
  const reaches = section.map((point) => distance(point, tail));
  const nose = reaches.reduce((best, reach, k) => (reach > reaches[best] ? k : best), 0);
  return section.map(([x, y], k): Point => {
    if (k === 0 || k === section.length - 1) return tail;
    const end = section[k < nose ? 0 : section.length - 1];
    const weight = ((x - section[nose][0]) / (end[0] - section[nose][0])) ** 4;
    return [x + weight * (tail[0] - end[0]), y + weight * (tail[1] - end[1])];
  });
}

/** The `cells + 1` nodes of the surface, clustered at both edges, with one on the nose and on each corner. */
export function surfaceNodes(section: Section, cells: number): Point[] {
  const spline = splineThrough(section);
  const nose = farthestFrom(trailingEdgeOf(section), spline);
  const mean = spline.length / cells;
  const byRadius = (2 * Math.PI * radiusAt(spline, nose)) / (noseCircleShare * cells);
  const noseSpacing = mean * Math.max(spacing.finestNose, Math.min(spacing.nose, byRadius / mean));
  const side = (length: number, count: number): number[] =>
    [...clusteredAtEnds(count, (noseSpacing * count) / length, (spacing.trailingEdge * mean * count) / length)].map(
      (fraction) => fraction * length,
    );

  const lowerCells = Math.floor(cells / 2);
  const parameters = [
    ...side(nose, lowerCells)
      .reverse()
      .map((along) => nose - along),
    ...side(spline.length - nose, cells - lowerCells)
      .slice(1)
      .map((along) => nose + along),
  ];
  for (const corner of spline.corners) {
    const before = intervalOf(parameters, corner);
    parameters[corner - parameters[before] < parameters[before + 1] - corner ? before : before + 1] = corner;
  }
  return [section[0], ...parameters.slice(1, -1).map(spline.at), section.at(-1)!];
}

function farthestFrom(point: Point, spline: Spline): number {
  const samples = 32;
  let best = spline.length / 2;
  // Nearer than this, round-off would decide, and a symmetric section would get an unsymmetric grid.
  for (let reach = best; reach > 1e-6; reach /= samples / 2) {
    const trials = Array.from({ length: 2 * samples - 1 }, (_, k) => best + (reach * (k + 1 - samples)) / samples);
    const distances = trials.map((trial) => distance(point, spline.at(trial)));
    best = trials[distances.indexOf(Math.max(...distances))];
  }
  return best;
}

function radiusAt(spline: Spline, parameter: number): number {
  const step = 1e-4;
  const [before, here, after] = [-step, 0, step].map((offset) => spline.at(parameter + offset));
  return distance(before, after) ** 2 / (8 * distance(here, between(before, after, 0.5)));
}
