// Runs a launch's threads, one after another in shuffled order, and watches what they read and write.
#pragma once

#include <random>
#include <string>
#include <vector>

#include "census.hpp"
#include "memory.hpp"
#include "runtime.hpp"

namespace zcfd::emulated {

constexpr size_t mostParameterBytes = 4096;

struct Grid {
  const Function* function;
  unsigned blocks, threads;
  std::vector<char> parameter;
};

// Says what went wrong, if anything did. `census` may be null.
std::string runGrid(const Grid& grid, Memory& memory, std::minstd_rand& random, Census* census);

}  // namespace zcfd::emulated
