/** What the columns of a checkpoint's solution are: the flow's conserved variables, and then a turbulence model's. */
import { flowWidth } from '../fv/finiteVolume.js';

export const modelFlags = { sst: 'TurbModelSST', sa: 'TurbModelSANEG' } as const;
export const otherFlags = { transition: 'TurbModelSSTTrans', logOmega: 'TurbSSTModelLnOmega' } as const;

export type Model = keyof typeof modelFlags;

export const column = { density: 0, momentum: 1, energy: 4, k: flowWidth, omega: flowWidth + 1 };

export function columnsOf(model?: Model): number {
  return flowWidth + (model ? { sa: 1, sst: 2 }[model] : 0);
}
