// One spelling for three runtimes: CUDA's, HIP's and the stand-in that tests use. `GPU(Malloc)` is `cudaMalloc`.
#pragma once

#include <cstddef>
#include <string>

#if defined(ZCFD_EMULATED)
#include "emulated/runtime.hpp"
#define GPU(Name) zcfd::emulated::Name
#elif defined(__HIPCC__)
#include <hip/hip_runtime.h>
#define GPU(Name) hip##Name
#else
#include <cuda_runtime.h>
#define GPU(Name) cuda##Name
#endif

namespace zcfd::gpu {

using Error = GPU(Error_t);

// What they spell differently.
#if defined(__HIPCC__)
using Properties = hipDeviceProp_t;
inline Error allocatePinned(void** memory, size_t bytes) { return hipHostMalloc(memory, bytes, hipHostMallocDefault); }
inline Error freePinned(void* memory) { return hipHostFree(memory); }
inline std::string architectureOf(const Properties& card) { return card.gcnArchName; }
#else
using Properties = GPU(DeviceProp);
inline Error allocatePinned(void** memory, size_t bytes) { return GPU(MallocHost)(memory, bytes); }
inline Error freePinned(void* memory) { return GPU(FreeHost)(memory); }
inline std::string architectureOf(const Properties& card) {
  return card.major == 0 ? "host" : "sm_" + std::to_string(card.major) + std::to_string(card.minor);
}
#endif

// What `LaunchKernel` takes for a `__global__` function.
template <class Parameter>
const void* handleOf(void (*function)(Parameter), [[maybe_unused]] const char* name) {
#if defined(ZCFD_EMULATED)
  return emulated::describe(function, name);
#else
  return reinterpret_cast<const void*>(function);
#endif
}

}  // namespace zcfd::gpu
