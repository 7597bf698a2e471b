// Damaged meshes, checkpoints and dictionaries are refused with a message, or run.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { loadHdf5, readHdf5, writeHdf5 } from '../../dist/formats/hdf5.js';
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

t.test("a chunk that a checkpoint's index has lost is not read as zeros", async (t) => {
  await loadHdf5();
  const path = join(scratch(t), 'values.h5');
  const values = new Float64Array(3 * 2 ** 16).fill(1, 2 ** 17 + 10);
  writeHdf5(path, (file) => file.writeDataset('a', values, [values.length], { checksum: true }).recordBlanks());
  const read = (...rows) => readHdf5(path, (file) => file.dataset('a').readFloat64(...rows));
  t.ok(
    read().every((value, k) => value === values[k]),
    'blank chunks',
  );
  t.same([...read(2 ** 17 - 1, 3)], [0, 0, 0], 'the blank start of a chunk');
  const bytes = readFileSync(path);
  bytes[bytes.indexOf('TREE') + 6] = 2;
  writeFileSync(path, bytes);
  for (const rows of [[], [2 ** 17 + 20, 5]]) t.throws(() => read(...rows), /damaged: the rows from 131072 are lost/);
});
