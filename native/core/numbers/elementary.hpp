// Elementary functions from arithmetic alone, so that they run on every number type and give every device the same
// bits. Each is good to a few units in the last place.
#pragma once

#include "numbers/dual.hpp"
#include "numbers/record.hpp"

namespace zcfd {

// In two parts, of which the first has few enough digits to be multiplied exactly.
constexpr double lnTwoHigh = 0x1.62e42feep-1, lnTwoLow = 0x1.a39ef35793c76p-33;
constexpr double exponentBias = 1023.0;

// It levels off where the result would leave the range of doubles.
template <class Real>
KERNEL_FN Real exp(const Real& argument) {
  const Real x = min(max(argument, Real(-700.0)), Real(700.0));
  constexpr double rounder = 0x1p52 + exponentBias;
  const Real biased = x * (1.0 / (lnTwoHigh + lnTwoLow)) + rounder;
  const Real doublings = biased - rounder;
  const Real rest = (x - doublings * lnTwoHigh) - doublings * lnTwoLow;
  Real series(1.0);
  UNROLL for (int term = 13; term > 0; --term) series = 1.0 + series * (rest * (1.0 / term));
  return series * bitsToExponent(biased);
}

// The sum of x^n / (2n + 1), which gives both atan and atanh.
template <int terms, class Real>
KERNEL_FN Real oddSeries(const Real& x) {
  Real series(0.0);
  UNROLL for (int n = terms - 1; n >= 0; --n) series = series * x + 1.0 / (2 * n + 1);
  return series;
}

// Of a positive, normal number.
template <class Real>
KERNEL_FN Real log(const Real& x) {
  const Real doublings = exponentToBits(x * 0x1.6a09e667f3bcdp0) - (0x1p52 + exponentBias);
  const Real nearOne = x * bitsToExponent((0x1p52 + exponentBias) - doublings);
  const Real ratio = (nearOne - 1.0) / (nearOne + 1.0);
  return doublings * lnTwoHigh + (doublings * lnTwoLow + 2.0 * ratio * oddSeries<11>(square(ratio)));
}

template <class T>
KERNEL_FN Dual<T> exp(const Dual<T>& a) {
  const T value = exp(a.value);
  return {value, value * a.slope};
}

template <class T>
KERNEL_FN Dual<T> log(const Dual<T>& a) {
  return {log(a.value), a.slope * (1.0 / a.value)};
}

template <class Real>
KERNEL_FN Real pow(const Real& base, double exponent) {
  return exp(exponent * log(base));
}

// Its error is small beside 1, and not beside a small result.
template <class Real>
KERNEL_FN Real tanh(const Real& x) {
  return 1.0 - 2.0 / (exp(min(x + x, Real(80.0))) + 1.0);
}

template <class Real>
KERNEL_FN Real atan(const Real& x) {
  Real halved = x;
  UNROLL for (int k = 0; k < 3; ++k) halved = halved / (1.0 + sqrt(1.0 + square(halved)));
  return 8.0 * halved * oddSeries<12>(-square(halved));
}

// Up to a right angle, and to nine digits.
template <class Real>
KERNEL_FN Real acuteSine(const Real& x) {
  Real series(1.0);
  UNROLL for (int n = 12; n > 0; n -= 2) series = 1.0 - series * square(x) * (1.0 / (n * (n + 1)));
  return x * series;
}

// Of an angle in whole turns.
template <class Real>
KERNEL_FN Real cosineOfTurns(const Real& turns) {
  constexpr double rounder = 0x1.8p52, fullTurn = 6.283185307179586;
  return acuteSine(fullTurn * (0.25 - abs(turns - ((turns + rounder) - rounder))));
}

// `value` while it is small, and never more than `bound` in size.
template <class Real>
KERNEL_FN Real softlyBounded(const Real& value, const Real& bound) {
  return value * bound / (sqrt(square(value) + square(bound)) + tiny);
}

}  // namespace zcfd
