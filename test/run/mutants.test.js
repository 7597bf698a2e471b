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

t.test("what HDF5's checksums miss is noticed, and an edit is allowed", async (t) => {
  await loadHdf5();
  const path = join(scratch(t), 'values.h5');
  const values = new Float64Array(3 * 2 ** 16).fill(1, 2 ** 17 + 10);
  const write = (edit) => {
    writeHdf5(path, (file) => {
      const dataset = file.createDataset('a', 'float64', [values.length], { checksum: true });
      dataset.withSums(() =>
        [0, 1.5 * 2 ** 16].forEach((first) => dataset.writeRows(first, values.subarray(first, first + 1.5 * 2 ** 16))),
      );
      edit?.(dataset);
    });
    return readFileSync(path);
  };
  const read = (...rows) => readHdf5(path, (file) => file.dataset('a').readFloat64(...rows));
  write((dataset) => dataset.writeRows(2 ** 17, Float64Array.of(0.3)));
  t.same([read()[2 ** 17], ...read(2 ** 17 - 1, 3)], [0.3, 0, 0.3, 0]);

  const damages = {
    'a lost chunk': (bytes) => (bytes[bytes.indexOf('TREE') + 6] = 2),
    'ones for zeros': (bytes) =>
      bytes.writeUInt16LE(0xffff, bytes.indexOf(Buffer.from(Float64Array.of(1, 1).buffer)) + 4),
  };
  for (const [name, damage] of Object.entries(damages)) {
    const bytes = write();
    damage(bytes);
    writeFileSync(path, bytes);
    for (const rows of [[], [2 ** 17 + 20, 5]]) t.throws(() => read(...rows), /damaged in the rows from 131072/, name);
  }
});
