/** The entry point of a scribe. Its rank cannot see it crash, so it reports every failure itself. */
import { parentPort, workerData } from 'node:worker_threads';
import type { VolumePart } from '../../formats/series/frame.js';
import { loadHdf5 } from '../../formats/hdf5.js';
import { messageOf } from '../../support/errors.js';
import { perform } from './jobs.js';
import { type Assignment, type ScribeData, unpack } from './scribe.js';

const { done, failures, needsHdf5 } = workerData as ScribeData;
let mesh: VolumePart | undefined;
let failed = false;

function report(error: unknown): void {
  failed = true;
  failures.postMessage(messageOf(error));
}

function endJob(): void {
  Atomics.add(done, 0, 1);
  Atomics.notify(done, 0);
}

function take({ job, mesh: given }: Assignment): void {
  if (given) mesh = unpack(given);
  try {
    // A step that lacks a part must not be listed.
    if (!failed)
      perform(job.kind === 'volume' ? { ...job, values: job.values.map((batches) => () => batches) } : job, mesh!);
  } catch (error) {
    report(error);
  }
  endJob();
}

void (needsHdf5 ? loadHdf5().catch(report) : Promise.resolve()).then(() => {
  parentPort!.on('messageerror', (error) => (report(error), endJob()));
  parentPort!.on('message', take);
});
