#include "session.hpp"

#include <algorithm>
#include <cstring>
#include <exception>
#include <utility>

#include "failure.hpp"

namespace zcfd::gpu {
namespace {

constexpr size_t stagingBytes = size_t(8) << 20;
// Changing either of these changes the last bits of reductions. Neither depends on the card.
constexpr unsigned mostReducingThreads = 1 << 17, joinedAtOnce = 64;
// The least that every runtime allows.
constexpr size_t mostParameterBytes = 4096;

constexpr unsigned groupsOf(unsigned size, unsigned count) { return (count + size - 1) / size; }

// Counted from the start of the first tile.
unsigned threadsFor(unsigned begin, unsigned end) { return end - begin + begin % warpThreads; }

}  // namespace

Session::Session(const Options& options) : options_(options) {
  try {
    open();
  } catch (...) {
    closeQuietly();
    throw;
  }
}

Session::~Session() { closeQuietly(); }

void Session::open() {
  CHECK(SetDevice, options_.ordinal);
  CHECK(StreamCreateWithFlags, &stream_, GPU(StreamNonBlocking));
  releases_.push_back([this] { CHECK(StreamDestroy, stream_); });
  if (options_.pinned) {
    check(allocatePinned(reinterpret_cast<void**>(&staging_), stagingBytes),
          "pinning host memory, which ZCFD_DISABLE_PINNED avoids");
    releases_.push_back([this] { check(freePinned(staging_), "FreeHost"); });
  } else {
    staging_ = new char[stagingBytes];
    releases_.push_back([this] { delete[] staging_; });
  }
  size_t widest = 1;
  for (const Entry& entry : entries()) widest = std::max<size_t>(widest, entry.width);
  partials_[0] = static_cast<double*>(allocate(sizeof(double) * widest * mostReducingThreads));
  partials_[1] = static_cast<double*>(allocate(sizeof(double) * widest * mostReducingThreads / joinedAtOnce));
  if (!partials_[0] || !partials_[1]) throw std::runtime_error("its memory is full");
}

void Session::close() {
  if (releases_.empty()) return;
  if (recording_) releases_.push_back([this] { endRecording(); });
  releases_.insert(releases_.end() - recording_, [this] { synchronise(); });
  std::exception_ptr firstFailure;
  while (!releases_.empty()) {
    const auto release = std::move(releases_.back());
    releases_.pop_back();
    try {
      release();
    } catch (...) {
      if (!firstFailure) firstFailure = std::current_exception();
    }
  }
  if (firstFailure) std::rethrow_exception(firstFailure);
}

void Session::closeQuietly() noexcept {
  try {
    close();
  } catch (...) {
    // Nobody is left to tell, or an earlier failure is on its way.
  }
}

size_t Session::freeBytes() const {
  size_t free = 0, total = 0;
  CHECK(MemGetInfo, &free, &total);
  return free;
}

void* Session::allocate(size_t bytes) {
  // An empty array still needs an address, since null means an absent one.
  bytes = std::max<size_t>(bytes, 1);
  void* memory = nullptr;
  const Error result = GPU(Malloc)(&memory, bytes);
  if (result == GPU(ErrorMemoryAllocation)) {
    static_cast<void>(GPU(GetLastError)());
    return nullptr;
  }
  check(result, "Malloc");
  releases_.push_back([memory] { CHECK(Free, memory); });
  CHECK(MemsetAsync, memory, 0, bytes, stream_);
  return memory;
}

char* Session::stage(size_t bytes) {
  if (staged_ + bytes > stagingBytes) synchronise();
  return staging_ + std::exchange(staged_, staged_ + (bytes + 63) / 64 * 64);
}

void Session::upload(void* to, const void* from, size_t bytes) {
  for (size_t done = 0; done < bytes; done += stagingBytes) {
    const size_t count = std::min(stagingBytes, bytes - done);
    char* staged = stage(count);
    std::memcpy(staged, static_cast<const char*>(from) + done, count);
    CHECK(MemcpyAsync, static_cast<char*>(to) + done, staged, count, GPU(MemcpyHostToDevice), stream_);
  }
  counts_.bytesUp += bytes;
}

void Session::download(void* to, const void* from, size_t bytes) {
  for (size_t done = 0; done < bytes; done += stagingBytes) {
    const size_t count = std::min(stagingBytes, bytes - done);
    char* staged = stage(count);
    CHECK(MemcpyAsync, staged, static_cast<const char*>(from) + done, count, GPU(MemcpyDeviceToHost), stream_);
    synchronise();
    std::memcpy(static_cast<char*>(to) + done, staged, count);
  }
  counts_.bytesDown += bytes;
}

void Session::start(const char* name, const void* function, const Span& span, const void* arguments, size_t bytes) {
  alignas(16) char parameter[mostParameterBytes];
  if (sizeof span + bytes > sizeof parameter) throw std::length_error(std::string(name) + " has too many arguments");
  std::memcpy(parameter, &span, sizeof span);
  std::memcpy(parameter + sizeof span, arguments, bytes);
  void* parameters[] = {parameter};
  const dim3 blocks(groupsOf(blockThreads, span.threads));
  check(GPU(LaunchKernel)(function, blocks, dim3(blockThreads), parameters, 0, stream_), name);
  ++counts_.launches;
  if (options_.synchronous) check(GPU(StreamSynchronize)(stream_), name);
}

void Session::launch(const Entry& kernel, unsigned begin, unsigned end, const void* arguments) {
  start(kernel.name, kernel.function, {begin, end, threadsFor(begin, end), nullptr}, arguments, kernel.argumentBytes);
}

void Session::reduce(const Entry& reduction, unsigned begin, unsigned end, const void* arguments, double* result) {
  double *terms = partials_[0], *joined = partials_[1];
  unsigned count = std::min(threadsFor(begin, end), mostReducingThreads);
  start(reduction.name, reduction.function, {begin, end, count, terms}, arguments, reduction.argumentBytes);
  for (; count > 1; std::swap(terms, joined)) {
    const Join join{terms, count * reduction.width};
    count = groupsOf(joinedAtOnce, count);
    const unsigned places = count * reduction.width;
    start(reduction.name, reduction.join, {0, places, places, joined}, &join, sizeof join);
  }
  download(result, terms, sizeof(double) * reduction.width);
}

void Session::synchronise() {
  CHECK(StreamSynchronize, stream_);
  staged_ = 0;
  ++counts_.waits;
}

void Session::beginRecording() {
  // Other ranks of this process may go on calling the runtime meanwhile.
  CHECK(StreamBeginCapture, stream_, GPU(StreamCaptureModeThreadLocal));
  recording_ = true;
}

size_t Session::endRecording() {
  recording_ = false;
  GPU(Graph_t) graph = nullptr;
  GPU(GraphExec_t) executable = nullptr;
  CHECK(StreamEndCapture, stream_, &graph);
  releases_.push_back([graph] { CHECK(GraphDestroy, graph); });
  CHECK(GraphInstantiateWithFlags, &executable, graph, 0);
  releases_.push_back([executable] { CHECK(GraphExecDestroy, executable); });
  recordings_.push_back(executable);
  return recordings_.size() - 1;
}

void Session::replay(size_t recording) {
  CHECK(GraphLaunch, recordings_.at(recording), stream_);
  ++counts_.replays;
}

}  // namespace zcfd::gpu
