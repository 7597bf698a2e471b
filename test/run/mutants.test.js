// Damaged meshes, checkpoints and dictionaries are refused with a message, or run.
import t from 'tap';
import { tryMutants } from '../../validation/problems/mutantWatch.js';
import { scratch } from '../helpers/environment.js';

const { DAMAGE_SEED = 2, DAMAGE_RUNS = 250 } = process.env;

t.test('no mutant crashes, hangs or goes unnoticed in a checkpoint', async (t) => {
  const results = await tryMutants(scratch(t), Number(DAMAGE_SEED), Number(DAMAGE_RUNS));
  t.same(
    results.filter(({ outcome }) => outcome === 'fault'),
    [],
  );
  for (const outcome of ['refused', 'unharmed', 'completed'])
    t.ok(
      results.some((result) => result.outcome === outcome),
      outcome,
    );
});
