// The ways in which a reduction joins its terms.
#pragma once

#include "numbers/scalar.hpp"

namespace zcfd::reduction {

struct sum {
  static KERNEL_FN double identity() { return 0.0; }
  static KERNEL_FN double join(double a, double b) { return a + b; }
};

struct minimum {
  static KERNEL_FN double identity() { return infinity; }
  static KERNEL_FN double join(double a, double b) { return min(a, b); }
};

struct maximum {
  static KERNEL_FN double identity() { return -infinity; }
  static KERNEL_FN double join(double a, double b) { return max(a, b); }
};

}  // namespace zcfd::reduction
