#include "memory.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <cstring>
#include <iterator>
#include <limits>
#include <new>

#if defined(__SANITIZE_ADDRESS__)
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(address, bytes)
#define ASAN_UNPOISON_MEMORY_REGION(address, bytes)
#endif

namespace zcfd::emulated {
namespace {

// As CUDA aligns. A gap of at least this much follows each allocation.
constexpr size_t alignment = 256;

void* reserve(size_t bytes) {
  void* pages = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (pages == MAP_FAILED) throw std::bad_alloc();
  return pages;
}

size_t bytesWithWords(size_t capacity) { return capacity + capacity / wordBytes * sizeof(Word); }

}  // namespace

Memory::Memory(size_t capacity)
    : capacity_(capacity / alignment * alignment),
      bytes_(static_cast<char*>(reserve(bytesWithWords(capacity_)))),
      words_(reinterpret_cast<Word*>(bytes_ + capacity_)) {}

Memory::~Memory() {
  ASAN_UNPOISON_MEMORY_REGION(bytes_, top_);
  munmap(bytes_, bytesWithWords(capacity_));
}

void* Memory::allocate(size_t bytes) {
  const size_t taken = (bytes + 2 * alignment - 1) / alignment * alignment;
  if (taken > freeBytes()) return nullptr;
  char* address = bytes_ + top_;
  std::memset(address, poison, taken);
  ASAN_POISON_MEMORY_REGION(address + bytes, taken - bytes);
  mark(top_, bytes, untouched);
  allocations_[top_] = bytes;
  top_ += taken;
  return address;
}

bool Memory::release(void* address) {
  const auto found = allocations_.find(offsetOf(address));
  if (found == allocations_.end()) return false;
  mark(found->first, found->second, unallocated);
  ASAN_POISON_MEMORY_REGION(address, found->second);
  allocations_.erase(found);
  return true;
}

bool Memory::withinOneAllocation(const void* address, size_t bytes) const {
  const auto next = allocations_.upper_bound(offsetOf(address));
  if (!contains(address) || next == allocations_.begin()) return false;
  const auto [offset, length] = *std::prev(next);
  return offsetOf(address) + bytes <= offset + length;
}

Stamp Memory::takeStamps(size_t count) {
  if (count > std::numeric_limits<Stamp>::max() - nextStamp_) {
    for (const auto& [offset, bytes] : allocations_) mark(offset, bytes, untouched);
    nextStamp_ = untouched + 1;
  }
  nextStamp_ += Stamp(count);
  return nextStamp_ - Stamp(count);
}

void Memory::mark(size_t offset, size_t bytes, Stamp stamp) {
  std::fill_n(words_ + offset / wordBytes, bytes / wordBytes, Word{stamp, stamp});
}

}  // namespace zcfd::emulated
