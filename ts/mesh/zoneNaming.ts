/** What a boundary's name says about its kind. */
import { boundaryCode } from './faceMesh.js';

/** The first match wins, so `inlet_wall` is a wall and `wing_symmetry` a symmetry plane. */
const tellingWords: readonly (readonly [RegExp, number])[] = [
  [/wall|\bno ?slip/, boundaryCode.wall],
  [/(?<!\b(a|un|non|axi|anti) ?)symmetr|\bsymm?(plane|[pxyz])?\b/, boundaryCode.symmetry],
  [/periodic|cyclic|\bper\b/, boundaryCode.periodic],
  [/far ?field|free ?stream|\bfar\b/, boundaryCode.farfield],
  [/inlet|inflow|\binle\b/, boundaryCode.inflow],
  [/outlet|outflow|\b(exit|outl)\b/, boundaryCode.outflow],
  [/(air|aero|hydro)foil|fuselage|nacelle|\b(wing|blade|body|plate|flap|slat|hub|shroud)s?\b/, boundaryCode.wall],
];

export function codeFromName(name: string): number | undefined {
  const words = name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .replace(/\P{L}+/gu, ' ');
  return tellingWords.find(([pattern]) => pattern.test(words))?.[1];
}

/** `name`, with a number after it if it is taken. */
export function unusedName(name: string, taken: Iterable<string>): string {
  const names = taken instanceof Set ? taken : new Set(taken);
  let candidate = name;
  for (let suffix = 2; names.has(candidate); suffix++) candidate = `${name}_${suffix}`;
  return candidate;
}

export function nextZone(zones: Iterable<number>): number {
  return [...zones].reduce((highest, zone) => Math.max(highest, zone), 0) + 1;
}
