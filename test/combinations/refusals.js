// Every combination of features.js that is refused: the levels that make it, and the words that name it.
import { factors } from './features.js';

const highOrder = factors.equations.filter((name) => name.startsWith('dg'));
const unsteady = factors.marching.filter((name) => /dual|global/.test(name));
const [frames, sources] = [
  ['rotating', 'translating'],
  ['porous', 'canopy', 'disc'],
];
const sound = ['dgcaa'];

export const refusals = [
  [{ equations: highOrder, motion: ['deforming'] }, /TR_1: a transform that takes the time with the high-order/],
  [{ equations: highOrder, motion: ['rigid'] }, /moving mesh: a moving mesh with the high-order/],
  [{ equations: highOrder, motion: ['overset', 'sliding overset'] }, /an overset boundary with the high-order/],
  [{ equations: highOrder, motion: ['modes', 'hooks'] }, /(modal model|coupled structure) with the high-order/],
  [
    { equations: sound, marching: factors.marching.filter((name) => name !== 'global') },
    /scheme: .* with the acoustic/,
  ],
  [{ equations: sound, zones: [...frames, ...sources] }, /FZ_1: a \w+ (frame|zone) with the acoustic solver/],
  [{ equations: sound, boundaries: ['eddies', 'driven'] }, /(synthetic inflow|driven condition) with the acoustic/],
  [{ marching: unsteady, motion: ['rigid'], zones: sources }, /FZ_1: a \w+ zone cannot be on a mesh that FZ_2 moves/],
  [
    { marching: unsteady, motion: ['rigid'], boundaries: ['profile', 'eddies'] },
    /BC_1: .* cannot be on a mesh that FZ_1/,
  ],
  [{ marching: unsteady, motion: ['deforming'], zones: frames }, /TR_1: a mesh that deforms .* the frame FZ_1/],
  [{ boundaries: ['2D'], zones: ['disc'] }, /FZ_1: the disc has only/],
  [{ motion: ['modes', 'hooks'], zones: frames }, /(MM_1|fsi): a mesh that deforms .* the frame FZ_1/],
];

export const isAllowed = (row) =>
  !refusals.some(([levels]) => Object.entries(levels).every(([factor, names]) => names.includes(row[factor])));
