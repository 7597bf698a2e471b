// A record is a struct template that holds nothing but numbers of one type, such as Primitive<Real>.
// These helpers treat one as an array; the compiler dissolves the copies.
#pragma once

#include "numbers/scalar.hpp"

#if defined(__clang__) || defined(__CUDA_ARCH__)
#define UNROLL _Pragma("unroll")
#define NO_UNROLL _Pragma("unroll 1")
#else
#define UNROLL
#define NO_UNROLL
#endif

namespace zcfd {

// The record of a single number.
template <class Real>
using Scalar = Real;

template <template <class> class Record>
constexpr int widthOf = sizeof(Record<double>) / sizeof(double);

template <class Real, int width>
struct Parts {
  Real at[width];
};

template <template <class> class Record, class Real>
KERNEL_FN Parts<Real, widthOf<Record>> partsOf(const Record<Real>& record) {
  return reinterpret<Parts<Real, widthOf<Record>>>(record);
}

template <template <class> class Record, class Real>
KERNEL_FN Real& partOf(Record<Real>& record, int k) {
  return reinterpret_cast<Real*>(&record)[k];
}

// The record whose k-th number is part(k).
template <template <class> class Record, class Function>
KERNEL_FN auto recordOf(Function part) {
  using Real = decltype(part(0));
  Parts<Real, widthOf<Record>> parts;
  UNROLL for (int k = 0; k < widthOf<Record>; ++k) parts.at[k] = part(k);
  return reinterpret<Record<Real>>(parts);
}

template <template <class> class Record, class Real>
KERNEL_FN Record<Real> filled(const Real& value) {
  return recordOf<Record>([&](int) { return value; });
}

template <template <class> class Record, class A, class Function>
KERNEL_FN auto map(const Record<A>& a, Function function) {
  const auto parts = partsOf(a);
  return recordOf<Record>([&](int k) { return function(parts.at[k]); });
}

template <template <class> class Record, class A, class B, class Function>
KERNEL_FN auto zip(const Record<A>& a, const Record<B>& b, Function function) {
  const auto first = partsOf(a);
  const auto second = partsOf(b);
  return recordOf<Record>([&](int k) { return function(first.at[k], second.at[k]); });
}

// Gives a record sums, differences, scaling and selection, number by number.
#define LINEAR_RECORD(Record)                                                                               \
  template <class Real>                                                                                     \
  KERNEL_FN Record<Real> operator+(const Record<Real>& a, const Record<Real>& b) {                          \
    return zip(a, b, [](const Real& x, const Real& y) { return x + y; });                                   \
  }                                                                                                         \
  template <class Real>                                                                                     \
  KERNEL_FN Record<Real> operator-(const Record<Real>& a, const Record<Real>& b) {                          \
    return zip(a, b, [](const Real& x, const Real& y) { return x - y; });                                   \
  }                                                                                                         \
  template <class Factor, class Real>                                                                       \
  KERNEL_FN Record<Real> operator*(const Factor& factor, const Record<Real>& a) {                           \
    return map(a, [&](const Real& x) { return factor * x; });                                               \
  }                                                                                                         \
  template <class Condition, class Real>                                                                    \
  KERNEL_FN Record<Real> select(const Condition& condition, const Record<Real>& a, const Record<Real>& b) { \
    return zip(a, b, [&](const Real& x, const Real& y) { return select(condition, x, y); });                \
  }

}  // namespace zcfd
