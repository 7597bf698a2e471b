// Fork and join over the threads that share one memory.
//
// A job is cut into blocks at fixed row numbers, so results do not depend on who runs what. Each thread is dealt a run
// of blocks, the same from job to job for the sake of its cache, and then takes from the far end of the others' runs.
// The leader therefore never waits for a thread that is asleep, descheduled or still starting.
#include "team.hpp"

#include <stdint.h>

namespace zcfd {
namespace {

constexpr int maxThreads = 256;
// Some tens of microseconds: longer than the gap between two launches, and short enough not to hog a busy machine.
constexpr int spinsBeforeSleep = 100000;

struct Job {
  BlockFunction function;
  const void* arguments;
  unsigned begin, end, blockRows;
  double* partials;
  unsigned partialWidth;
};

template <class T>
struct alignas(64) OwnLine {
  T value;
};

Job job;
// The next block of a run in the low half, and its end in the high half. Claiming a block is what makes `job` safe to
// read: the leader cannot move on until that block is done.
OwnLine<uint64_t> runs[maxThreads];
OwnLine<int32_t> jobsPosted, blocksDone, sleepers, stopped;

template <class T>
T load(OwnLine<T>& word) {
  return __atomic_load_n(&word.value, __ATOMIC_SEQ_CST);
}

void add(OwnLine<int32_t>& word, int32_t amount) { __atomic_fetch_add(&word.value, amount, __ATOMIC_SEQ_CST); }

bool claim(OwnLine<uint64_t>& run, bool fromFront, unsigned& block) {
  uint64_t seen = load(run);
  for (;;) {
    const unsigned next = unsigned(seen), end = unsigned(seen >> 32);
    if (next >= end) return false;
    block = fromFront ? next : end - 1;
    const uint64_t rest = fromFront ? seen + 1 : seen - (uint64_t(1) << 32);
    if (__atomic_compare_exchange_n(&run.value, &seen, rest, false, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST)) return true;
  }
}

void runBlock(unsigned block) {
  const unsigned start = (job.begin / job.blockRows + block) * job.blockRows;
  const unsigned stop = start + job.blockRows;
  job.function(job.arguments, start < job.begin ? job.begin : start, stop > job.end ? job.end : stop,
               job.partials + block * job.partialWidth);
}

void work(int thread, int threads) {
  int32_t done = 0;
  for (int step = 0; step < threads; ++step) {
    for (unsigned block; claim(runs[(thread + step) % threads], step == 0, block); ++done) runBlock(block);
  }
  if (done > 0) add(blocksDone, done);
}

void post() {
  add(jobsPosted, 1);
  if (load(sleepers) > 0) __builtin_wasm_memory_atomic_notify(&jobsPosted.value, maxThreads);
}

}  // namespace

// Gives the number of blocks, or -1 if a thread has failed.
WASM_EXPORT("runJob")
int runJob(int threads, BlockFunction function, const void* arguments, unsigned begin, unsigned end, unsigned blockRows,
           double* partials, unsigned partialWidth) {
  job = {function, arguments, begin, end, blockRows, partials, partialWidth};
  const int32_t blocks = (end + blockRows - 1) / blockRows - begin / blockRows;
  if (threads == 1 || blocks == 1) {
    for (int32_t block = 0; block < blocks; ++block) runBlock(block);
    return blocks;
  }
  __atomic_store_n(&blocksDone.value, 0, __ATOMIC_SEQ_CST);
  for (int thread = 0; thread < threads; ++thread) {
    const uint64_t first = uint64_t(blocks) * thread / threads, last = uint64_t(blocks) * (thread + 1) / threads;
    __atomic_store_n(&runs[thread].value, first | last << 32, __ATOMIC_SEQ_CST);
  }
  post();
  work(0, threads);
  constexpr int64_t napNanoseconds = 50000;
  for (int32_t spins = 0, done; (done = load(blocksDone)) < blocks;) {
    if (load(stopped)) return -1;
    if (spins < spinsBeforeSleep) {
      ++spins;
    } else {
      __builtin_wasm_memory_atomic_wait32(&blocksDone.value, done, napNanoseconds);
    }
  }
  return blocks;
}

WASM_EXPORT("serveJobs") void serveJobs(int thread, int threads) {
  for (;;) {
    const int32_t seen = load(jobsPosted);
    if (load(stopped)) return;
    work(thread, threads);
    for (int spins = 0; spins < spinsBeforeSleep && load(jobsPosted) == seen;) ++spins;
    if (load(jobsPosted) != seen) continue;
    add(sleepers, 1);
    __builtin_wasm_memory_atomic_wait32(&jobsPosted.value, seen, -1);
    add(sleepers, -1);
  }
}

WASM_EXPORT("stopTeam") void stopTeam() {
  add(stopped, 1);
  post();
}

WASM_EXPORT("threadLimit") int threadLimit() { return maxThreads; }

}  // namespace zcfd
