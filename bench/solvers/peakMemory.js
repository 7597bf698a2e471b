// Loaded into the solver's process, to print the system's own record of its peak memory, all threads included.
import { writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

if (isMainThread) {
  process.on('exit', () => writeSync(2, `\nPeak resident bytes: ${1024 * process.resourceUsage().maxRSS}\n`));
}
