// Runs mutants in a process of their own, under caps on time and memory.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { usageOf } from './processUsage.js';

export const caps = { seconds: 30, megabytes: 2000 };

/** Gives each one's kind and outcome. One that ends its process, or is ended for passing a cap, is a 'fault'. */
export async function tryMutants(directory, seed, count, first = 0) {
  const results = [];
  while (results.length < count) {
    const words = [directory, seed, first + results.length, first + count].map(String);
    const child = fork(new URL('mutantProcess.js', import.meta.url), words, {
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    let [heard, cause, said] = [Date.now(), 'it crashed', ''];
    child.stderr.on('data', (data) => (said += data));
    child.on('message', (result) => {
      results.push({ ...result, index: first + results.length });
      [heard, said] = [Date.now(), ''];
    });
    const watch = setInterval(() => {
      const hangs = Date.now() - heard > 1000 * caps.seconds;
      if (!hangs && !(usageOf(child.pid)?.megabytes > caps.megabytes)) return;
      cause = hangs ? 'it hung' : 'it took too much memory';
      child.kill('SIGKILL');
    }, 200);
    await once(child, 'close');
    clearInterval(watch);
    if (results.length < count)
      results.push({ outcome: 'fault', detail: `${cause}\n${said}`, index: first + results.length });
  }
  return results;
}
