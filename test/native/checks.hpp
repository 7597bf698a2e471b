// What the native test programs share. Each prints one line for a check: its name, a tab, and the error found.
#pragma once

#include <cstdio>
#include <random>
#include <string>

#include "numbers/dual.hpp"
#include "physics/gas.hpp"

namespace zcfd {

inline const IdealGas air{1.4, 2.5, 0.01, 1.0, 0.37, 3.5 / 0.72, 3.5 / 0.9};

inline double uniform(double low, double high) {
  static std::mt19937 seeded(1);
  return low + (high - low) * (seeded() / 4294967296.0);
}

inline Vector<double> anyVector(double size) {
  return {uniform(-size, size), uniform(-size, size), uniform(-size, size)};
}

inline Vector<double> anyDirection() {
  const Vector<double> vector = anyVector(1.0);
  return (1.0 / sqrt(squaredNorm(vector))) * vector;
}

inline Primitive<double> anyState(double speed) { return {uniform(0.5, 2.0), anyVector(speed), uniform(0.5, 2.0)}; }

// Unlike max, it lets no NaN slip by.
inline double worse(double a, double b) { return a != a || b != b ? infinity : max(a, b); }

template <template <class> class Record>
double distance(const Record<double>& a, const Record<double>& b) {
  double most = 0.0;
  for (const double part : partsOf(a - b).at) most = worse(most, abs(part));
  return most;
}

template <class Trial>
void check(const std::string& name, int trials, Trial trial) {
  double most = 0.0;
  while (trials-- > 0) most = worse(most, trial());
  std::printf("%s\t%g\n", name.c_str(), most);
}

}  // namespace zcfd
