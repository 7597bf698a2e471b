#include "census.hpp"

#include <algorithm>
#include <fstream>

#include "entries.hpp"

namespace zcfd::emulated {

constexpr size_t sectorBytes = 32;

void Census::note(unsigned thread, const void* site, uintptr_t address, size_t bytes, size_t freshBytes) {
  distinctBytes_ += freshBytes;
  askedBytes_ += bytes;
  const unsigned pass = passes_[{thread, site}]++;
  for (uintptr_t sector = address / sectorBytes; sector * sectorBytes < address + bytes; ++sector) {
    sectors_.emplace_back(thread / gpu::warpThreads, site, pass, sector);
  }
}

void Census::endBlock(const char* kernel) {
  std::sort(sectors_.begin(), sectors_.end());
  Totals& totals = totals_[kernel];
  totals.distinctBytes += distinctBytes_;
  totals.askedBytes += askedBytes_;
  totals.sectorBytes += sectorBytes * size_t(std::unique(sectors_.begin(), sectors_.end()) - sectors_.begin());
  distinctBytes_ = askedBytes_ = 0;
  passes_.clear();
  sectors_.clear();
}

void Census::write(const std::string& path) const {
  std::ofstream file(path);
  for (const auto& [kernel, totals] : totals_) {
    file << kernel << '\t' << totals.launches << '\t' << totals.distinctBytes << '\t' << totals.askedBytes << '\t'
         << totals.sectorBytes << '\n';
  }
}

}  // namespace zcfd::emulated
