// The operations that every number type offers, for plain doubles. SIMD packs and dual numbers overload them.
#pragma once

#if defined(__CUDACC__) || defined(__HIPCC__)
#define KERNEL_FN __host__ __device__ inline __attribute__((always_inline))
#else
#define KERNEL_FN inline __attribute__((always_inline))
#endif

namespace zcfd {

constexpr double infinity = __builtin_huge_val();

// Added to a divisor that may vanish together with its numerator. Its square is still a normal number.
constexpr double tiny = 1e-100;

KERNEL_FN double select(bool condition, double ifTrue, double ifFalse) { return condition ? ifTrue : ifFalse; }
KERNEL_FN bool any(bool condition) { return condition; }
// A NaN in the first argument comes through, as it does in the SIMD instructions.
KERNEL_FN double min(double a, double b) { return b < a ? b : a; }
KERNEL_FN double max(double a, double b) { return a < b ? b : a; }
KERNEL_FN double abs(double a) { return __builtin_fabs(a); }
KERNEL_FN double sqrt(double a) { return __builtin_sqrt(a); }

template <class To, class From>
KERNEL_FN To reinterpret(const From& from) {
  static_assert(sizeof(To) == sizeof(From));
  To to;
  __builtin_memcpy(static_cast<void*>(&to), &from, sizeof(To));
  return to;
}

// The two steps of exp and log that work on bits: the low bits of a number as an exponent, and the reverse.
KERNEL_FN double bitsToExponent(double a) { return reinterpret<double>(reinterpret<unsigned long long>(a) << 52); }
KERNEL_FN double exponentToBits(double a) {
  return reinterpret<double>(reinterpret<unsigned long long>(a) >> 52 | reinterpret<unsigned long long>(0x1p52));
}

template <class Real>
KERNEL_FN Real square(const Real& a) {
  return a * a;
}

template <class Real>
struct PassiveOf {
  using Type = Real;
};

// The type of what carries no derivative, such as geometry, beside values of type Real.
template <class Real>
using Passive = typename PassiveOf<Real>::Type;

}  // namespace zcfd
