/** What the columns of a checkpoint's solution are: the flow's conserved variables, and then a turbulence model's. */
import { type ModelKind, variablesOf } from '../config/eddyVariables.js';
import { flowWidth } from '../fv/finiteVolume.js';

export const modelFlags = { sst: 'TurbModelSST', sa: 'TurbModelSANEG', transition: 'TurbModelSSTTrans' } as const;
export const logOmegaFlag = 'TurbSSTModelLnOmega';

export const column = { density: 0, momentum: 1, energy: 4, k: flowWidth, omega: flowWidth + 1 };

export function columnsOf(model?: ModelKind): number {
  return flowWidth + variablesOf(model).length;
}
