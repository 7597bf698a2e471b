/** How often the wind comes from each direction, and how hard it blows. */
import { brief } from '../../support/vector.js';
import { isNumeral } from '../typed/numerals.js';
import { type Line, looksLikeData, plainWords, type TableKind, TypedTable } from '../typed/table.js';
import { metresPerSecondIn, speedHeadings } from './windSpeeds.js';

export interface Weibull {
  /** A, in m/s. */
  readonly scale: number;
  /** k. */
  readonly shape: number;
}

export interface RoseSector {
  /** Where the wind comes from, in degrees clockwise from north, below 360. */
  readonly direction: number;
  /** As a share of the year. */
  readonly frequency: number;
  /** In m/s, or their distribution. */
  readonly speed: number | Weibull;
}

type Role = 'direction' | 'frequency' | 'scale' | 'shape' | 'speed';
type Table = TypedTable<Role>;

/** Of 365.25 days. */
export const hoursInYear = 8766;

const roseTable: TableKind<Role> = {
  headings: {
    direction: [/\b(direction|dir|wd|bearing|azimuth)\b|richtung/, /\b(angle|deg|degrees|cent(re|er))\b/, /\bsector\b/],
    frequency: [/\b(freq(uency)?|prob(ability)?|share|occurrence|haufigkeit|weight)\b/, /^(f|hours|percent|%)( |$)/],
    scale: [/^(weibull )?(a|scale)\b|^weibull c\b/],
    shape: [/^(weibull )?(k|shape)\b/],
    speed: speedHeadings,
  },
  isHeader: ({ direction, frequency }) => direction !== undefined && frequency !== undefined,
  remedy:
    "Give a direction in degrees, a speed in m/s and a frequency on each line, or head the table 'direction, A, k, frequency'. Start a title with #.",
};

const compass = 'N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW'.split(' ');
/** Rounded frequencies may add up to this much more or less than a year. */
export const roundingShare = 0.015;

export function readWindRose(path: string): RoseSector[] {
  const table: Table = new TypedTable(path, roseTable);
  const { header } = table;
  const columns = header?.columns ?? { direction: 0, speed: 1, frequency: 2 };
  const isWeibull = columns.scale !== undefined && columns.shape !== undefined;
  if (!isWeibull && columns.speed === undefined) table.refuse(header?.line, 'names no speed, and not both A and k');
  if (/\brad(ians?)?\b/.test(plainWords(table.headingOf('direction'))))
    table.refuse(header?.line, 'gives its directions in radians', "Give them in degrees, under 'direction (deg)'.");
  const startsWithDirection = ({ fields: [first] }: Line): boolean =>
    isNumeral(first.replace('°', '')) || compass.includes(first.toUpperCase());
  for (const line of table.titles.filter(startsWithDirection).filter(looksLikeData))
    table.refuse(line, 'has numbers, but is above the headings');
  const first = header ? 0 : table.lines.findIndex((line) => startsWithDirection(line) || looksLikeData(line));
  const lines = first < 0 ? [] : table.lines.slice(first);
  if (lines.length === 0) table.refuse(undefined, 'no line holds a sector');

  const speedUnit = metresPerSecondIn(table.headingOf(isWeibull ? 'scale' : 'speed'));
  const sectors = lines.map((line): RoseSector => {
    const fields = table.rowOf(line, header?.headings ?? ['direction', 'speed', 'frequency']);
    const valueOf = (role: Role, least: number, most: number): number => {
      const value = table.numberIn(line, fields[columns[role]!]?.replace(/\s*[°%]$/, ''), role);
      if (value < least || value > most) table.refuse(line, `has a ${role} that is not from ${least} to ${most}`);
      return value;
    };
    const point = compass.indexOf(fields[columns.direction!]?.toUpperCase());
    return {
      direction: point < 0 ? Number(((valueOf('direction', -180, 360) + 360) % 360).toFixed(9)) : 22.5 * point,
      frequency: valueOf('frequency', 0, Infinity),
      speed: isWeibull
        ? { scale: speedUnit * valueOf('scale', 0.1, 200), shape: valueOf('shape', 0.5, 10) }
        : speedUnit * valueOf('speed', 0, 200),
    };
  });
  refuseRepeats(table, lines, sectors);
  refuseCounting(table, sectors);
  const year = wholeYearIn(
    table,
    lines,
    sectors.reduce((sum, { frequency }) => sum + frequency, 0),
  );
  return sectors.map((sector) => ({ ...sector, frequency: sector.frequency / year }));
}

function refuseRepeats(table: Table, lines: readonly Line[], sectors: readonly RoseSector[]): void {
  const seen = new Map<string, Line>();
  sectors.forEach(({ direction, speed }, k) => {
    const key = `${direction} ${typeof speed === 'number' ? speed : ''}`;
    if (seen.has(key)) table.refuse(lines[k], `has the wind of line ${seen.get(key)!.number}`, 'Give each wind once.');
    seen.set(key, lines[k]);
  });
}

function refuseCounting(table: Table, sectors: readonly RoseSector[]): void {
  const directions = [...new Set(sectors.map(({ direction }) => direction))].sort((a, b) => a - b);
  const counts =
    directions.length > 1 && directions[0] <= 1 && directions.every((each, k) => each === directions[0] + k);
  if (counts && directions.length <= 72 && !/\bdeg|°/i.test(table.headingOf('direction')))
    table.refuse(
      undefined,
      'its directions seem to be the numbers of sectors',
      "Give each sector's middle, under 'direction (deg)'.",
    );
}

/** What the frequencies would add up to if they covered the year. */
function wholeYearIn(table: Table, lines: readonly Line[], total: number): number {
  const heading = plainWords(table.headingOf('frequency'));
  const isPercent = /%|per ?cent|\bpct\b/.test(heading) || lines.some(({ text }) => /\d\s*%/.test(text));
  const stated = isPercent ? 100 : /\b(h|hrs?|hours)\b/.test(heading) ? hoursInYear : undefined;
  const year = stated ?? (Math.abs(total / 100 - 1) <= roundingShare ? 100 : 1);
  if (total > 0 && total <= (1 + roundingShare) * year) return year;
  return table.refuse(
    undefined,
    `its frequencies add up to ${brief(total)}, and a year is ${stated ?? '1, or 100 per cent'}`,
    "Check them. For a rose that leaves out part of the year, head the column 'frequency (%)' or 'hours'.",
  );
}
