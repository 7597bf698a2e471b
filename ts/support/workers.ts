import { type Transferable, Worker } from 'node:worker_threads';

/** Starts a thread without the host program's Node options, some of which (`--input-type`, loaders) would break it. */
export function startWorker(entry: URL, workerData: unknown, transferList: Transferable[] = []): Worker {
  return new Worker(entry, { workerData, transferList, execArgv: [] });
}
