/** The variables that each kind of turbulence model adds to the flow's. */
import type { Turbulence } from './case.js';

export const eddyVariables = {
  sa: ['nuTilde'],
  sst: ['k', 'omega'],
  transition: ['k', 'omega', 'gamma', 'ReTheta'],
} as const;

export type ModelKind = keyof typeof eddyVariables;
export type EddyVariable = (typeof eddyVariables)[ModelKind][number];

export function kindOf(turbulence: Turbulence | undefined): ModelKind | undefined {
  return turbulence && (turbulence.transition ? 'transition' : turbulence.model === 'sst' ? 'sst' : 'sa');
}

export function variablesOf(kind: ModelKind | undefined): readonly EddyVariable[] {
  return kind ? eddyVariables[kind] : [];
}
