import { type Transferable, Worker } from 'node:worker_threads';
import { packagePath } from './installation.js';

/** Our threads keep their data in typed arrays, and the default nursery would cost each some 30 MB. */
const resourceLimits = { maxYoungGenerationSizeMb: 4 };

/** Starts a thread without the host program's Node options, some of which (`--input-type`, loaders) would break it. */
export function startWorker(
  entry: 'rankThread' | 'member' | 'scribeThread',
  workerData: unknown,
  transferList: Transferable[] = [],
): Worker {
  return new Worker(packagePath('dist/bundles/threadEntry.cjs'), {
    argv: [packagePath(`dist/bundles/${entry}.js`)],
    workerData,
    transferList,
    execArgv: [],
    resourceLimits,
  });
}
