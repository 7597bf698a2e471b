import { type Transferable, Worker } from 'node:worker_threads';

/** Our threads keep their data in typed arrays, and the default nursery would cost each some 30 MB. */
const resourceLimits = { maxYoungGenerationSizeMb: 4 };

/** Starts a thread without the host program's Node options, some of which (`--input-type`, loaders) would break it. */
export function startWorker(entry: URL, workerData: unknown, transferList: Transferable[] = []): Worker {
  return new Worker(entry, { workerData, transferList, execArgv: [], resourceLimits });
}
