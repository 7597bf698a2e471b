// Four single-precision numbers, side by side: the unit in which the linear solver works.
#pragma once

#include "numbers/record.hpp"

namespace zcfd {

#if defined(__wasm_simd128__)
using Quad = float __attribute__((vector_size(16), may_alias));
#else
// Aligned, so that a GPU moves it in one instruction.
struct alignas(16) Quad {
  float lanes[4];

  KERNEL_FN float operator[](int lane) const { return lanes[lane]; }
#define QUAD_OPERATOR(sign)                                                    \
  friend KERNEL_FN Quad operator sign(Quad a, Quad b) {                        \
    return {{a[0] sign b[0], a[1] sign b[1], a[2] sign b[2], a[3] sign b[3]}}; \
  }
  QUAD_OPERATOR(+)
  QUAD_OPERATOR(-)
  QUAD_OPERATOR(*)
  QUAD_OPERATOR(/)
#undef QUAD_OPERATOR
};
#endif

KERNEL_FN Quad quadOf(float all) { return Quad{all, all, all, all}; }

// These two take addresses at whole quads.
KERNEL_FN Quad loadQuad(const float* from) { return *reinterpret_cast<const Quad*>(from); }
KERNEL_FN void storeQuad(float* to, Quad quad) { *reinterpret_cast<Quad*>(to) = quad; }

KERNEL_FN Quad loadUnalignedQuad(const float* from) {
  Quad quad;
  __builtin_memcpy(&quad, from, sizeof quad);
  return quad;
}

KERNEL_FN double total(Quad quad) { return (double(quad[0]) + double(quad[1])) + (double(quad[2]) + double(quad[3])); }

}  // namespace zcfd
