// A stand-in card's memory. Beside each word it notes the last threads to read and write it, which shows an address
// that is the host's, one beyond an array, and a word that one thread writes while another of its launch uses it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>

namespace zcfd::emulated {

// As a number of any width, this is NaN or too large an index.
constexpr int poison = 0xff;

// Every thread that runs has a higher stamp than those before it.
using Stamp = uint32_t;
constexpr Stamp unallocated = 0, untouched = 1;

struct Word {
  Stamp writer, reader;
};
constexpr size_t wordBytes = 4;

class Memory {
 public:
  explicit Memory(size_t capacity);
  Memory(const Memory&) = delete;
  Memory& operator=(const Memory&) = delete;
  ~Memory();

  size_t freeBytes() const { return capacity_ - top_; }
  // Null if there is no room.
  void* allocate(size_t bytes);
  // Says whether that was an allocation.
  bool release(void* address);

  bool contains(const void* address) const { return offsetOf(address) < capacity_; }
  bool withinOneAllocation(const void* address, size_t bytes) const;
  Word* wordAt(const void* address) const { return words_ + offsetOf(address) / wordBytes; }

  // The first of that many stamps, all higher than any in use.
  Stamp takeStamps(size_t count);

 private:
  size_t offsetOf(const void* address) const { return uintptr_t(address) - uintptr_t(bytes_); }
  void mark(size_t offset, size_t bytes, Stamp stamp);

  size_t capacity_, top_ = 0;
  char* bytes_;
  Word* words_;
  // Each one's length, by its offset.
  std::map<size_t, size_t> allocations_;
  Stamp nextStamp_ = untouched + 1;
};

}  // namespace zcfd::emulated
