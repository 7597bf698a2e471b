#include "entries.hpp"

namespace zcfd::gpu {
namespace {

// In a function, so that it exists before the first registration.
std::vector<Entry>& registered() {
  static std::vector<Entry> all;
  return all;
}

}  // namespace

const std::vector<Entry>& entries() { return registered(); }

Registration::Registration(const Entry& entry) { registered().push_back(entry); }

}  // namespace zcfd::gpu
