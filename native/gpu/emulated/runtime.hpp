// A stand-in for the part of CUDA's runtime that the addon uses, for tests on machines with no GPU.
//
// It is as strict as the real one may be: nothing runs until a synchronisation, threads run in shuffled order, and new
// memory is poisoned. It also fails where a GPU would go on in silence: see memory.hpp. Each host thread has a card of
// its own.
#pragma once

#include <cstddef>

#define __global__
#define __device__
#define __launch_bounds__(threads)
#define blockIdx zcfd::emulated::blockIndex()
#define threadIdx zcfd::emulated::threadIndex()

struct dim3 {
  explicit dim3(unsigned count) : x(count) {}
  unsigned x;
};

namespace zcfd::emulated {

enum Error_t { Success, ErrorMemoryAllocation, ErrorNoDevice, ErrorInsufficientDriver, ErrorMisuse };
enum MemcpyKind { MemcpyHostToDevice, MemcpyDeviceToHost };
constexpr unsigned StreamNonBlocking = 1, StreamCaptureModeThreadLocal = 1;

using Stream_t = struct Stream*;
using Graph_t = struct Graph*;
using GraphExec_t = Graph*;

struct DeviceProp {
  char name[64];
  size_t totalGlobalMem;
  int major, minor, multiProcessorCount, maxThreadsPerMultiProcessor;
};

// A `__global__` function.
struct Function {
  const char* name;
  size_t parameterBytes;
  void (*address)();
  void (*call)(void (*address)(), const void* parameter);
};

const Function* keep(const Function& function);

template <class Parameter>
const Function* describe(void (*function)(Parameter), const char* name) {
  return keep(
      {name, sizeof(Parameter), reinterpret_cast<void (*)()>(function), [](void (*address)(), const void* parameter) {
         reinterpret_cast<void (*)(Parameter)>(address)(*static_cast<const Parameter*>(parameter));
       }});
}

dim3 blockIndex();
dim3 threadIndex();

const char* GetErrorString(Error_t error);
Error_t GetLastError();
Error_t GetDeviceCount(int* count);
Error_t GetDeviceProperties(DeviceProp* properties, int ordinal);
Error_t DeviceGetPCIBusId(char* text, int length, int ordinal);
Error_t SetDevice(int ordinal);

Error_t MemGetInfo(size_t* free, size_t* total);
Error_t Malloc(void** memory, size_t bytes);
Error_t Free(void* memory);
Error_t MallocHost(void** memory, size_t bytes);
Error_t FreeHost(void* memory);

Error_t StreamCreateWithFlags(Stream_t* stream, unsigned flags);
Error_t StreamDestroy(Stream_t stream);
Error_t StreamSynchronize(Stream_t stream);
Error_t MemsetAsync(void* to, int value, size_t bytes, Stream_t stream);
Error_t MemcpyAsync(void* to, const void* from, size_t bytes, MemcpyKind kind, Stream_t stream);
Error_t LaunchKernel(const void* function, dim3 blocks, dim3 threads, void** parameters, size_t, Stream_t stream);

Error_t StreamBeginCapture(Stream_t stream, unsigned mode);
Error_t StreamEndCapture(Stream_t stream, Graph_t* graph);
Error_t GraphInstantiateWithFlags(GraphExec_t* executable, Graph_t graph, unsigned long long flags);
Error_t GraphLaunch(GraphExec_t executable, Stream_t stream);
Error_t GraphDestroy(Graph_t graph);
Error_t GraphExecDestroy(GraphExec_t executable);

}  // namespace zcfd::emulated
