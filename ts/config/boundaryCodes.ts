/** What the boundary codes of a mesh stand for. */
import type { BoundaryCondition } from './case.js';

export const boundaryCodes = { wall: 3, inflow: 4, outflow: 5, symmetry: 7, farfield: 9 } as const;

const otherCodes: Readonly<Record<number, string>> = {
  0: 'interior',
  2: 'interior',
  10: 'overset',
  12: 'periodic',
  13: 'acoustic source',
  18: 'periodic',
  20: 'overset',
};

export function meaningOfCode(code: number): string {
  return Object.entries(boundaryCodes).find(([, value]) => value === code)?.[0] ?? otherCodes[code] ?? 'unknown';
}

export function defaultWall(viscous: boolean): BoundaryCondition {
  return { type: 'wall', kind: viscous ? 'noslip' : 'slip' };
}
