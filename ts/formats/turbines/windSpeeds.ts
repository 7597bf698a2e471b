/** A table's column of wind speeds. */
import { plainWords } from '../typed/table.js';

export const speedHeadings = [/\b(wind ?)?(speed|velocity)\b|geschwindigkeit/, /^(wind|ws|u|v)\b/];

const units: readonly (readonly [RegExp, number])[] = [
  [/\b(km ?h|kph)\b/, 1 / 3.6],
  [/\bmph\b/, 0.44704],
  [/\b(kn|kts?|knots?)\b/, 1852 / 3600],
  [/\b(ft s|fps)\b/, 0.3048],
];

/** A heading without a unit means m/s. */
export function metresPerSecondIn(heading: string): number {
  return units.find(([unit]) => unit.test(plainWords(heading)))?.[1] ?? 1;
}
