/** A far field's `turbulence`: synthetic eddies. */
import * as z from 'zod';
import { squareRoot, tensorOf } from '../../support/tensors.js';
import type { Stirring } from '../case.js';
import { gather } from '../findings.js';
import type { Context } from './context.js';
import { at } from './places.js';
import { block, setting, withRules } from './rules.js';
import { either, fileName, positive, real, vector, whole } from './values.js';

const numbers = withRules(
  z.union([real.transform((value) => [value]), z.array(real), z.array(vector).transform((rows) => rows.flat())]),
  { expects: 'a tensor' },
);

export const stirringBlock = block({
  'length scale': setting(
    either(positive, fileName),
    "The eddies' integral length in m, or a surface file with 'LengthScale'.",
  ),
  'reynolds tensor': setting(
    either(numbers, fileName),
    "The mean of u'u' in m²/s²: one number for the diagonal, its three, six as xx, yy, zz, xy, yz, xz, or all nine. Or a surface file with 'ReynoldsTensor'.",
  ),
  seed: setting(whole.prefault(1), 'Ours: another seed gives other eddies.'),
});

export function resolveStirring(
  given: z.output<typeof stirringBlock> | undefined,
  { flow, findings }: Context,
): Stirring | undefined {
  if (!given) return undefined;
  if (flow.marching.stepping.kind === 'steady')
    return void findings.warn(at(given), 'not used, since the run is steady');
  return gather<Stirring>({
    key: () => at(given),
    length: () => {
      const length = given['length scale'];
      return typeof length === 'number'
        ? length
        : { file: length, key: at(given, 'length scale'), array: 'LengthScale' };
    },
    stress: () => {
      const [stress, key] = [given['reynolds tensor'], at(given, 'reynolds tensor')];
      if (typeof stress === 'string') return { file: stress, key };
      const tensor = tensorOf(stress) ?? findings.reject(key, `it has ${stress.length} numbers`, 'Give 1, 3, 6 or 9.');
      if (!squareRoot(tensor))
        findings.reject(
          key,
          'no fluctuations have these stresses',
          'It must be symmetric, with no negative eigenvalue. Six numbers are xx, yy, zz, xy, yz, xz.',
        );
      return tensor;
    },
    seed: () => given.seed,
  });
}
