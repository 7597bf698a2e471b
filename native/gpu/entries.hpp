// The list of the kernels in this addon. Each translation unit adds its own as the addon loads.
#pragma once

#include <cstddef>
#include <vector>

namespace zcfd::gpu {

// A tile of rows is one warp.
constexpr unsigned warpThreads = 32, blockThreads = 128;

struct Span {
  unsigned begin, end;
  // How many threads share a reduction's rows, and where each leaves its result.
  unsigned threads;
  double* partials;
};

// A kernel's one parameter.
template <class Arguments>
struct Launch {
  Span span;
  Arguments arguments;
};

// Each of the span's numbers joins every `span.end`-th of `count` terms.
struct Join {
  const double* terms;
  unsigned count;
};

struct Entry {
  const char* name;
  const void* function;
  size_t argumentBytes;
  // Of a reduction: the numbers in its result, and the kernel that joins partial results.
  unsigned width;
  const void* join;
};

const std::vector<Entry>& entries();

struct Registration {
  explicit Registration(const Entry& entry);
};

}  // namespace zcfd::gpu
