// One thread's use of one GPU: its memory, and a stream on which everything is queued.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "entries.hpp"
#include "runtime.hpp"

namespace zcfd::gpu {

// What has been asked of the runtime so far.
struct Counts {
  size_t bytesUp = 0, bytesDown = 0, launches = 0, replays = 0, waits = 0;
};

class Session {
 public:
  struct Options {
    int ordinal;
    bool pinned;
    // Waits for every kernel, so that a fault is reported under the name of the one that made it.
    bool synchronous;
  };

  explicit Session(const Options& options);
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session();

  size_t freeBytes() const;
  // Filled with zeros, and kept until the session closes. Null if there is no room.
  void* allocate(size_t bytes);
  // `from` may be changed at once.
  void upload(void* to, const void* from, size_t bytes);
  void download(void* to, const void* from, size_t bytes);
  void launch(const Entry& kernel, unsigned begin, unsigned end, const void* arguments);
  void reduce(const Entry& reduction, unsigned begin, unsigned end, const void* arguments, double* result);
  void synchronise();

  // The launches between these two do not run until they are replayed. Gives the recording's number.
  void beginRecording();
  size_t endRecording();
  void replay(size_t recording);

  const Counts& counts() const { return counts_; }
  void close();

 private:
  void open();
  void closeQuietly() noexcept;
  void start(const char* name, const void* function, const Span& span, const void* arguments, size_t bytes);
  char* stage(size_t bytes);

  Options options_;
  Counts counts_;
  GPU(Stream_t) stream_ = nullptr;
  // Transfers pass through this, one after another, until the next wait frees it.
  char* staging_ = nullptr;
  size_t staged_ = 0;
  double* partials_[2] = {};
  std::vector<GPU(GraphExec_t)> recordings_;
  bool recording_ = false;
  // What `close` must do, from the last to the first.
  std::vector<std::function<void()>> releases_;
};

}  // namespace zcfd::gpu
