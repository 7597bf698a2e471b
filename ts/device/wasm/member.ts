/** A thread of the team. It stays inside the module until the team stops. */
import { workerData } from 'node:worker_threads';
import { instantiate, type MemberData } from './module.js';

const { module, memory, thread, threads, stackTop } = workerData as MemberData;
const exports = instantiate(module, memory);
exports.__stack_pointer.value = stackTop;
try {
  exports.serveJobs(thread, threads);
} finally {
  // After a trap the leader would otherwise wait for this thread's block for ever.
  exports.stopTeam();
}
