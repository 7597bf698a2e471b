import { availableParallelism } from 'node:os';
import { atLeast, shown, skipped } from '../checks.js';
import { boxParameters, makeBox, stages } from '../laminarBox.js';
import { hasMpi, rankLogs, runZcfd } from '../solvers/zcfd.js';
import { interleaved, median, secondsPerStep } from '../timing.js';

export const description = 'Two ranks against one, each of one thread: the case of `residual`';

/** @type {import('../checks.js').Case['measure']} */
export async function measure({ directory, scale, repeats }) {
  const side = Math.round(64 * scale);
  const names = ['two local ranks faster than one', 'two MPI ranks faster than one'];
  if (availableParallelism() < 2) return names.map((name) => skipped(name, 'there is only one core'));
  await makeBox(directory, side);
  /** @type {(...flags: string[]) => () => Promise<number>} */
  const timed =
    (...flags) =>
    () =>
      secondsPerStep(
        (cycles) => runZcfd(directory, 'box.h5', boxParameters(cycles, 'none'), 1, flags),
        Math.ceil(30 / scale ** 2),
      );
  const mpi = hasMpi();
  const samples = await interleaved(
    { one: timed(), local: timed('-n', '2'), ...(mpi && { MPI: timed('-n', '2', '--mpi') }) },
    repeats,
  );
  for (const [name, values] of Object.entries(samples)) {
    console.log(`      ${name}: ${shown((1e9 * median(values)) / (stages * side ** 3))} ns per cell and residual`);
  }
  console.log(`      rank 0 of 2: ${rankLogs(directory, 2)[0].split('\n').slice(1, 3).join('. ')}`);
  return ['local', 'MPI'].map((kind, k) =>
    samples[kind]
      ? atLeast(names[k], median(samples.one) / median(samples[kind]), 1.6, 'times')
      : skipped(names[k], 'there is no MPI'),
  );
}
