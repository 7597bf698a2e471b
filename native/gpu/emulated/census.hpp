// Counts what each kernel moves, for the benchmark. A GPU serves each load or store of a warp in sectors of 32 bytes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <tuple>
#include <vector>

namespace zcfd::emulated {

class Census {
 public:
  // `site` is the instruction, and `freshBytes` are those that the launch had not yet read, or written.
  void note(unsigned thread, const void* site, uintptr_t address, size_t bytes, size_t freshBytes);
  void endBlock(const char* kernel);
  void endLaunch(const char* kernel) { ++totals_[kernel].launches; }
  // A line for each kernel: its name and its `Totals`, with tabs between.
  void write(const std::string& path) const;

 private:
  struct Totals {
    size_t launches, distinctBytes, askedBytes, sectorBytes;
  };

  std::map<std::string, Totals> totals_;
  // Of the block that is running. The threads of a warp make their n-th passes through a site together.
  size_t distinctBytes_ = 0, askedBytes_ = 0;
  std::map<std::pair<unsigned, const void*>, unsigned> passes_;
  std::vector<std::tuple<unsigned, const void*, unsigned, uintptr_t>> sectors_;
};

}  // namespace zcfd::emulated
