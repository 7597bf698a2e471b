// Forward-mode differentiation in one direction. A Jacobian is built by columns, which keeps the numbers narrow.
#pragma once

#include "numbers/scalar.hpp"

namespace zcfd {

template <class T>
struct Dual {
  T value, slope;

  Dual() = default;
  KERNEL_FN Dual(T value, T slope) : value(value), slope(slope) {}
  KERNEL_FN explicit Dual(T constant) : value(constant), slope(0.0) {}

  friend KERNEL_FN Dual operator-(const Dual& a) { return {-a.value, -a.slope}; }
  friend KERNEL_FN Dual operator+(const Dual& a, const Dual& b) { return {a.value + b.value, a.slope + b.slope}; }
  friend KERNEL_FN Dual operator+(const Dual& a, T b) { return {a.value + b, a.slope}; }
  friend KERNEL_FN Dual operator+(T a, const Dual& b) { return b + a; }
  friend KERNEL_FN Dual operator-(const Dual& a, const Dual& b) { return {a.value - b.value, a.slope - b.slope}; }
  friend KERNEL_FN Dual operator-(const Dual& a, T b) { return {a.value - b, a.slope}; }
  friend KERNEL_FN Dual operator-(T a, const Dual& b) { return {a - b.value, -b.slope}; }
  friend KERNEL_FN Dual operator*(const Dual& a, const Dual& b) {
    return {a.value * b.value, a.slope * b.value + a.value * b.slope};
  }
  friend KERNEL_FN Dual operator*(const Dual& a, T b) { return {a.value * b, a.slope * b}; }
  friend KERNEL_FN Dual operator*(T a, const Dual& b) { return b * a; }
  friend KERNEL_FN Dual operator/(const Dual& a, const Dual& b) { return a * (T(1.0) / b); }
  friend KERNEL_FN Dual operator/(const Dual& a, T b) { return a * (T(1.0) / b); }
  friend KERNEL_FN Dual operator/(T a, const Dual& b) {
    const T inverse = T(1.0) / b.value;
    const T quotient = a * inverse;
    return {quotient, -(quotient * inverse) * b.slope};
  }

  friend KERNEL_FN auto operator<(const Dual& a, const Dual& b) { return a.value < b.value; }
  friend KERNEL_FN auto operator<(const Dual& a, T b) { return a.value < b; }
  friend KERNEL_FN auto operator>(const Dual& a, const Dual& b) { return a.value > b.value; }
  friend KERNEL_FN auto operator>(const Dual& a, T b) { return a.value > b; }
};

template <class T>
struct PassiveOf<Dual<T>> {
  using Type = T;
};

KERNEL_FN double valueOf(double a) { return a; }
KERNEL_FN double valueOf(const Dual<double>& a) { return a.value; }

template <class Condition, class T>
KERNEL_FN Dual<T> select(const Condition& condition, const Dual<T>& ifTrue, const Dual<T>& ifFalse) {
  return {select(condition, ifTrue.value, ifFalse.value), select(condition, ifTrue.slope, ifFalse.slope)};
}

template <class T>
KERNEL_FN Dual<T> min(const Dual<T>& a, const Dual<T>& b) {
  return {min(a.value, b.value), select(b < a, b.slope, a.slope)};
}

template <class T>
KERNEL_FN Dual<T> max(const Dual<T>& a, const Dual<T>& b) {
  return {max(a.value, b.value), select(a < b, b.slope, a.slope)};
}

template <class T>
KERNEL_FN Dual<T> abs(const Dual<T>& a) {
  return {abs(a.value), select(a.value < 0.0, -a.slope, a.slope)};
}

template <class T>
KERNEL_FN Dual<T> sqrt(const Dual<T>& a) {
  const T root = sqrt(a.value);
  return {root, a.slope * (0.5 / (root + tiny))};
}

}  // namespace zcfd
