// Runs the library many times in this process, and prints what the process holds after each run.
import { run } from '../../dist/index.js';
import { usageOf } from './processUsage.js';

const [directory, count] = process.argv.slice(2);
const usages = [];
for (let k = 0; k < Number(count); k++) {
  await run({
    mesh: 'box',
    parameters: 'short.py',
    directory,
    device: 'cpu',
    ranks: 1 + (k % 2),
    threads: 2 - (k % 2),
  });
  globalThis.gc();
  usages.push(usageOf(process.pid));
}
console.log(JSON.stringify(usages));
