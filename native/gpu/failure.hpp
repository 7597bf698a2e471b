// The result of every runtime call is checked.
#pragma once

#include <stdexcept>
#include <string>

#include "runtime.hpp"

namespace zcfd::gpu {

inline void check(Error result, const char* call) {
  if (result == GPU(Success)) return;
  // Reading it clears it, so that the next call is not blamed.
  static_cast<void>(GPU(GetLastError)());
  throw std::runtime_error(std::string(call) + ": " + GPU(GetErrorString)(result));
}

}  // namespace zcfd::gpu

#define CHECK(Name, ...) zcfd::gpu::check(GPU(Name)(__VA_ARGS__), #Name)
