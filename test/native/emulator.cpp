// Makes one mistake of GPU programming, named by its argument, and prints what the stand-in runtime says of it.
#include <cstdio>
#include <string>

#include "runtime.hpp"

using namespace zcfd::gpu;

namespace {

constexpr unsigned threads = 64, blocks = 2, count = threads * blocks;

struct Copy {
  const double* from;
  double* to;
  // Thread k reads `from[k + shift]` and writes `to[k / sharers]`.
  unsigned shift, sharers;
};

__global__ void copy(const Copy given) {
  const unsigned k = blockIdx.x * threads + threadIdx.x;
  given.to[k / given.sharers] = given.from[k + given.shift];
}

unsigned order[count], taken = 0;

__attribute__((no_sanitize_thread, noinline)) void signIn() { order[taken++] = blockIdx.x * threads + threadIdx.x; }
__global__ void queueUp(int) { signIn(); }

}  // namespace

int main(int, char** arguments) {
  const std::string mistake = arguments[1];
  GPU(Stream_t) stream;
  double *from, *to;
  static double host[count], back[count];
  for (unsigned k = 0; k < count; ++k) host[k] = k;
  GPU(SetDevice)(0);
  GPU(StreamCreateWithFlags)(&stream, GPU(StreamNonBlocking));
  GPU(Malloc)(reinterpret_cast<void**>(&from), sizeof host + (mistake == "neighbour") * sizeof(double));
  GPU(Malloc)(reinterpret_cast<void**>(&to), sizeof host);

  Error first = GPU(Success);
  const auto note = [&](Error result) { first = first ? first : result; };
  if (mistake != "no upload") note(GPU(MemcpyAsync)(from, host, sizeof host, GPU(MemcpyHostToDevice), stream));
  if (mistake == "early reuse") host[0] = -1.0;
  Copy given{mistake == "host pointer" ? host : from, mistake == "neighbour" ? from : to,
             mistake == "overrun" || mistake == "neighbour", mistake == "shared address" ? 2u : 1u};
  void* parameters[] = {&given};
  note(GPU(LaunchKernel)(handleOf(copy, "copy"), dim3(blocks), dim3(threads), parameters, 0, stream));
  note(GPU(LaunchKernel)(handleOf(queueUp, "queueUp"), dim3(blocks), dim3(threads), parameters, 0, stream));
  note(GPU(MemcpyAsync)(back, mistake == "host copy" ? host : to, sizeof back, GPU(MemcpyDeviceToHost), stream));
  if (mistake != "no wait") note(GPU(StreamSynchronize)(stream));

  unsigned inOrder = 0;
  for (unsigned k = 0; k < taken; ++k) inOrder += order[k] == k;
  std::printf("%s\t%g\t%u\t%u\n", GPU(GetErrorString)(first), back[count - 1], taken, inOrder);
}
