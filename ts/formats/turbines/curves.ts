/** A turbine's power and thrust against the wind speed, as a table whose headings give the units. */
import { brief } from '../../support/vector.js';
import { looksLikeData, plainWords, type TableKind, TypedTable } from '../typed/table.js';
import { metresPerSecondIn, speedHeadings } from './windSpeeds.js';

export interface CurvePoint {
  /** In m/s. */
  readonly speed: number;
  /** In W. */
  readonly power: number;
  readonly thrustCoefficient: number;
  readonly rpm?: number;
  readonly tipSpeedRatio?: number;
}

type Role = keyof CurvePoint;

const curveTable: TableKind<Role> = {
  headings: {
    tipSpeedRatio: [/\b(tip speed ratio|tsr|lambda)\b/],
    rpm: [/\b(rpm|rotor speed)\b/],
    thrustCoefficient: [/\bc ?t\b|thrust.*\bco ?ef/, /^thrust$/],
    power: [/^(?!.*\b(co ?ef|sound))(.*\b(power|leistung)|p\b|output\b)/],
    speed: speedHeadings,
  },
  isHeader: ({ speed, power }) => speed !== undefined && power !== undefined,
  remedy: "Head the table 'wind speed (m/s), power (kW), thrust coefficient', and give those numbers on each line.",
};

/** Measured curves pass 1 at low speeds, but no rotor comes near this. */
const mostThrust = 2.5;

/** In rpm. A number before Hz is the grid's frequency. */
const rotorSpeedUnits: readonly (readonly [RegExp, number])[] = [
  [/\brad(ians?)?\b/, 30 / Math.PI],
  [/\b(rps|(?<!\d )hz|(1|r|revs?|revolutions) (per )?(s|sec|second))\b/, 60],
  [/\bdeg(rees)? (per )?(s|sec|second)\b/, 1 / 6],
];

const rpmIn = (heading: string): number => rotorSpeedUnits.find(([unit]) => unit.test(plainWords(heading)))?.[1] ?? 1;

export function readCurves(path: string): CurvePoint[] {
  const table: TypedTable<Role> = new TypedTable(path, curveTable);
  const { header, lines } = table;
  if (!header) table.refuse(lines.at(0), 'comes before any line that names the wind speed and the power');
  if (header.columns.thrustCoefficient === undefined) table.refuse(header.line, 'names no thrust coefficient');
  for (const line of table.titles.filter(({ fields }) => /^\d/.test(fields[0])).filter(looksLikeData))
    table.refuse(line, 'has numbers, but is above the headings');
  const unit = /(?:power|[^a-z])(kilo|mega|[km]|)[ _.-]?w(?:atts?)?(?![a-z])/i.exec(table.headingOf('power'))?.[1];
  if (unit === undefined)
    table.refuse(header.line, 'gives the power no unit', "Head it 'power (W)', 'power (kW)' or 'power (MW)'.");
  const factors: Record<Role, number> = {
    speed: metresPerSecondIn(table.headingOf('speed')),
    power: /^k/i.test(unit) ? 1e3 : /^m/i.test(unit) ? 1e6 : 1,
    thrustCoefficient: table.headingOf('thrustCoefficient').includes('%') ? 0.01 : 1,
    rpm: rpmIn(table.headingOf('rpm')),
    tipSpeedRatio: 1,
  };
  const points = lines.map((line) => {
    const fields = table.rowOf(line);
    const values = (Object.entries(header.columns) as [Role, number][]).map(([role, column]) => [
      role,
      Number((table.numberIn(line, fields[column], plainWords(role)) * factors[role]).toPrecision(15)),
    ]);
    return Object.fromEntries(values) as CurvePoint;
  });
  return inOrder(points, (point, message) => table.refuse(lines[point ?? -1], message));
}

/** From the lowest speed, once checked. `refuse` is told the place of the point at fault, if one is. */
export function inOrder(
  points: readonly CurvePoint[],
  refuse: (point: number | undefined, message: string) => never,
): CurvePoint[] {
  if (points.length < 2) refuse(undefined, 'a curve needs two or more wind speeds');
  const sense = Math.sign(points[points.length - 1].speed - points[0].speed);
  points.forEach(({ speed, thrustCoefficient, rpm = 0, tipSpeedRatio = 0 }, k) => {
    if (Math.min(speed, rpm, tipSpeedRatio) < 0) refuse(k, 'has a negative speed');
    if (k > 0 && !(sense * (speed - points[k - 1].speed) > 0))
      refuse(k, `repeats a wind speed or is out of order, after ${brief(points[k - 1].speed)} m/s`);
    if (thrustCoefficient < 0 || thrustCoefficient > mostThrust)
      refuse(k, `has a thrust coefficient of ${brief(thrustCoefficient)}, which is not from 0 to ${mostThrust}`);
  });
  return sense > 0 ? [...points] : points.toReversed();
}
