/** A table's column of wind speeds. */
import { plainWords } from '../typed/table.js';

export const speedHeadings = [/\b(wind ?)?(speed|velocity)\b|geschwindigkeit/, /^(wind|ws|u|v)\b/];

const units: readonly (readonly [RegExp, number])[] = [
  [/\b((km|kilomet(re|er)s?) ?(p|per)? ?(h|hr|hour|std)|kph)\b/, 1 / 3.6],
  [/\b(mph|(mi|miles?) (per )?(h|hr|hour))\b/, 0.44704],
  [/\b(kn|kts?|knots?|knoten)\b/, 1852 / 3600],
  [/\b((ft|feet) (per )?(s|sec|second)|fps)\b/, 0.3048],
  [/\bcm (per )?(s|sec|second)\b/, 0.01],
];

/** A heading without a unit means m/s. */
export function metresPerSecondIn(heading: string): number {
  return units.find(([unit]) => unit.test(plainWords(heading)))?.[1] ?? 1;
}
