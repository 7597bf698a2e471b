/** Makes a section from listed points, whichever edge they start at and whichever way they run. */
import { InputError } from '../../support/errors.js';
import { brief } from '../../support/vector.js';
import { distance, findCrossing, leftness, type Point } from './planeCurve.js';
import type { Section } from './section.js';

export interface TabulatedSection {
  readonly section: Section;
  /** The extent in x of the given points, if they had to be scaled and moved to run from x = 0 to 1. */
  readonly originalChord?: number;
}

const fewestPoints = 9;
/** A table whose ends are this near to x = 0 and 1 is already in chords. */
const unitTolerance = 0.02;
/** In chords: points this close are one point, and surfaces that end this close in x end together. */
const samePoint = 1e-9;
const sameEnd = 2e-4;

export function sectionFromPoints(given: readonly Point[], file?: string): TabulatedSection {
  const refuse = (message: string, remedy: string): never => {
    throw new InputError({ file, message, remedy });
  };
  const [least, most] = rangeOf(given, 0);
  const [lowest, highest] = rangeOf(given, 1);
  const chord = most - least;
  if (given.length < fewestPoints) refuse(`${given.length} points are too few`, `Give at least ${fewestPoints}.`);
  if (!(chord >= highest - lowest && chord > 0))
    refuse('the section is taller than it is long', 'Give x first, then y, in the same units.');

  const inChords = Math.abs(least) < unitTolerance && Math.abs(most - 1) < unitTolerance;
  const [shift, scale] = inChords ? [0, 1] : [least, chord];
  const show = ([x, y]: Point): string => `(${brief(x * scale + shift)}, ${brief(y * scale)})`;
  const scaled = given.map(([x, y]): Point => [(x - shift) / scale, y / scale]);
  const [one, other] = splitSurfaces(withoutRepeats(scaled)).map(withoutBase);
  if (Math.max(one[0][0], other[0][0]) > 2 * unitTolerance || Math.min(one.length, other.length) < 2) {
    refuse('the points do not go right round the section', 'List both surfaces, each from edge to edge.');
  }
  const outline = withoutRepeats([...one.toReversed(), ...other]);

  const [start, end] = [outline[0], outline.at(-1)!];
  const reachesTail = Math.max(start[0], end[0]) > 1 - 2 * unitTolerance;
  if (!reachesTail || (!isSteep(start, end) && Math.abs(end[0] - start[0]) > sameEnd)) {
    refuse(
      `the surfaces end at ${show(start)} and ${show(end)}`,
      'List both in order, right up to the trailing edge, which has the largest x.',
    );
  }
  for (const surface of [one, other]) {
    const reversal = surface.find(([x], k) => k > 0 && x < surface[k - 1][0] - sameEnd && x > 2 * unitTolerance);
    if (reversal) refuse(`the surface doubles back at ${show(reversal)}`, 'Check the order of the points there.');
  }
  const crossing = findCrossing(outline);
  if (crossing)
    refuse(`the surfaces cross near ${show(crossing)}`, 'Check the signs and the order of the points there.');
  const area = outline.reduce((sum, point, k) => sum + leftness(start, outline.at(k - 1)!, point), 0) / 2;
  if (Math.abs(area) < 1e-6) refuse('the section has no thickness', 'Give an upper and a lower surface that differ.');

  const section = area < 0 ? outline : outline.reverse();
  return inChords ? { section } : { section, originalChord: chord };
}

function rangeOf(points: readonly Point[], axis: number): [number, number] {
  return points.reduce<[number, number]>(
    ([low, high], point) => [Math.min(low, point[axis]), Math.max(high, point[axis])],
    [Infinity, -Infinity],
  );
}

function withoutRepeats(points: readonly Point[]): Point[] {
  return points.filter((point, k) => k === 0 || distance(points[k - 1], point) > samePoint);
}

/** The two surfaces, each from the nose to the tail. */
function splitSurfaces(points: readonly Point[]): Point[][] {
  const fromNose = (surface: Point[]): Point[] => (surface[0][0] < surface.at(-1)![0] ? surface : surface.reverse());
  const startsAtNose = points[0][0] < 0.5;
  const endsAtNose = points.at(-1)![0] < 0.5;
  // Surfaces listed one after the other, as Lednicer does, have a jump of a whole chord between them.
  const jump = points.findIndex(([x], k) => k > 0 && Math.abs(x - points[k - 1][0]) > 1 - 2 * unitTolerance);
  if (startsAtNose !== endsAtNose && jump > 0) return [points.slice(0, jump), points.slice(jump)].map(fromNose);

  const farEnd = rangeOf(points, 0)[startsAtNose ? 1 : 0];
  const turn = points.findIndex(([x]) => x === farEnd);
  return [points.slice(0, turn + 1), points.slice(turn)].map(fromNose);
}

const isSteep = (a: Point, b: Point): boolean => 2 * Math.abs(b[0] - a[0]) < Math.abs(b[1] - a[1]);

/** Drops points that only draw the base of a blunt trailing edge, which the grid makes for itself. */
function withoutBase(surface: readonly Point[]): Point[] {
  let last = surface.length - 1;
  while (last > 1 && isSteep(surface[last - 1], surface[last])) last--;
  return surface.slice(0, last + 1);
}
