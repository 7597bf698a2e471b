// Kernels are compiled with -fsanitize=thread, which calls a function before each load and store. Those functions are
// here, in the place of the sanitizer's library.
#include "threads.hpp"

#include <algorithm>
#include <csetjmp>
#include <cstdio>
#include <cstring>
#include <numeric>

namespace zcfd::emulated {
namespace {

// A kernel's own variables lie within this much of the stack.
constexpr uintptr_t mostStackBytes = 1 << 20;

struct Running {
  Memory& memory;
  Census* census;
  // No thread has the launch's own stamp, which marks a word that several have read.
  Stamp launch, own;
  unsigned block, thread;
  uintptr_t stackTop;
  std::jmp_buf escape;
  char fault[200];
};

__attribute__((tls_model("initial-exec"))) thread_local Running* running = nullptr;

[[noreturn]] __attribute__((noinline)) void fail(bool writes, const void* address, const char* reason) {
  std::snprintf(running->fault, sizeof running->fault, "thread %u of block %u %s %p, %s", running->thread,
                running->block, writes ? "writes" : "reads", address, reason);
  std::longjmp(running->escape, 1);
}

template <bool writes>
inline __attribute__((always_inline)) void watch(const void* address, size_t bytes, size_t alignment,
                                                 const void* site) {
  Running* const now = running;
  if (!now || now->stackTop - uintptr_t(address) < mostStackBytes) return;
  if (!now->memory.contains(address)) fail(writes, address, "which is a host pointer or null");
  if (uintptr_t(address) % alignment != 0) fail(writes, address, "which is misaligned");
  const Stamp launch = now->launch, own = now->own;
  size_t fresh = 0;
  for (Word *word = now->memory.wordAt(address), *end = word + (bytes + wordBytes - 1) / wordBytes; word < end;
       ++word) {
    if (word->writer == unallocated) fail(writes, address, "which is outside every array");
    if (word->writer >= launch && word->writer != own) fail(writes, address, "which another thread writes");
    const bool othersRead = word->reader >= launch && word->reader != own;
    if (writes && othersRead) fail(writes, address, "which another thread reads");
    fresh += (writes ? word->writer : std::max(word->reader, word->writer)) < launch;
    if (writes)
      word->writer = own;
    else
      word->reader = othersRead ? launch : own;
  }
  if (now->census) now->census->note(now->thread, site, uintptr_t(address), bytes, fresh * wordBytes);
}

std::vector<unsigned> shuffled(unsigned count, std::minstd_rand& random) {
  std::vector<unsigned> order(count);
  std::iota(order.begin(), order.end(), 0u);
  std::shuffle(order.begin(), order.end(), random);
  return order;
}

__attribute__((noinline)) void runThreads(const Grid& grid, const std::vector<unsigned>& blocks,
                                          const std::vector<unsigned>& threads) {
  alignas(16) char parameter[mostParameterBytes];
  std::memcpy(parameter, grid.parameter.data(), grid.parameter.size());
  Running& now = *running;
  now.stackTop = uintptr_t(__builtin_frame_address(0));
  for (const unsigned block : blocks) {
    now.block = block;
    for (const unsigned thread : threads) {
      now.thread = thread;
      ++now.own;
      grid.function->call(grid.function->address, parameter);
    }
    if (now.census) now.census->endBlock(grid.function->name);
  }
}

}  // namespace

dim3 blockIndex() { return dim3(running->block); }
dim3 threadIndex() { return dim3(running->thread); }

std::string runGrid(const Grid& grid, Memory& memory, std::minstd_rand& random, Census* census) {
  const std::vector<unsigned> blocks = shuffled(grid.blocks, random), threads = shuffled(grid.threads, random);
  const Stamp launch = memory.takeStamps(size_t(grid.blocks) * grid.threads + 1);
  Running now{memory, census, launch, launch, 0, 0, 0, {}, {}};
  running = &now;
  if (setjmp(now.escape) == 0) runThreads(grid, blocks, threads);
  running = nullptr;
  return now.fault[0] ? std::string("in ") + grid.function->name + ", " + now.fault : std::string();
}

#define HOOK(name, writes, bytes, alignment)                               \
  extern "C" void __tsan_##name(void* address) {                           \
    watch<writes>(address, bytes, alignment, __builtin_return_address(0)); \
  }
// The host's compiler may join two doubles into one access, so no more than their own alignment can be asked.
#define HOOKS(bytes)                                  \
  HOOK(read##bytes, false, bytes, std::min(bytes, 8)) \
  HOOK(write##bytes, true, bytes, std::min(bytes, 8)) \
  HOOK(unaligned_read##bytes, false, bytes, 1)        \
  HOOK(unaligned_write##bytes, true, bytes, 1)

HOOKS(1)
HOOKS(2)
HOOKS(4)
HOOKS(8)
HOOKS(16)

extern "C" {
void __tsan_read_range(void* address, size_t bytes) { watch<false>(address, bytes, 1, __builtin_return_address(0)); }
void __tsan_write_range(void* address, size_t bytes) { watch<true>(address, bytes, 1, __builtin_return_address(0)); }
void* __tsan_memcpy(void* to, const void* from, size_t bytes) { return std::memcpy(to, from, bytes); }
void* __tsan_memmove(void* to, const void* from, size_t bytes) { return std::memmove(to, from, bytes); }
void* __tsan_memset(void* to, int value, size_t bytes) { return std::memset(to, value, bytes); }
void __tsan_init() {}
void __tsan_func_entry(void*) {}
void __tsan_func_exit() {}
}

}  // namespace zcfd::emulated
