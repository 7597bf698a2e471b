// Two doubles in one SIMD register. Each operation gives the bits that the scalar one would.
#pragma once

#include <wasm_simd128.h>

#include "numbers/scalar.hpp"

namespace zcfd {

struct Mask {
  v128_t bits;
};

struct Pack {
  v128_t bits;

  Pack() = default;
  KERNEL_FN Pack(double both) : bits(wasm_f64x2_splat(both)) {}
  KERNEL_FN explicit Pack(v128_t bits) : bits(bits) {}

  friend KERNEL_FN Pack operator-(Pack a) { return Pack(wasm_f64x2_neg(a.bits)); }
  friend KERNEL_FN Pack operator+(Pack a, Pack b) { return Pack(wasm_f64x2_add(a.bits, b.bits)); }
  friend KERNEL_FN Pack operator-(Pack a, Pack b) { return Pack(wasm_f64x2_sub(a.bits, b.bits)); }
  friend KERNEL_FN Pack operator*(Pack a, Pack b) { return Pack(wasm_f64x2_mul(a.bits, b.bits)); }
  friend KERNEL_FN Pack operator/(Pack a, Pack b) { return Pack(wasm_f64x2_div(a.bits, b.bits)); }
  friend KERNEL_FN Mask operator<(Pack a, Pack b) { return {wasm_f64x2_lt(a.bits, b.bits)}; }
  friend KERNEL_FN Mask operator>(Pack a, Pack b) { return {wasm_f64x2_gt(a.bits, b.bits)}; }
};

KERNEL_FN Pack select(Mask condition, Pack ifTrue, Pack ifFalse) {
  return Pack(wasm_v128_bitselect(ifTrue.bits, ifFalse.bits, condition.bits));
}
KERNEL_FN bool any(Mask condition) { return wasm_v128_any_true(condition.bits); }
// The pseudo forms are one instruction; the IEEE forms are eight.
KERNEL_FN Pack min(Pack a, Pack b) { return Pack(wasm_f64x2_pmin(a.bits, b.bits)); }
KERNEL_FN Pack max(Pack a, Pack b) { return Pack(wasm_f64x2_pmax(a.bits, b.bits)); }
KERNEL_FN Pack abs(Pack a) { return Pack(wasm_f64x2_abs(a.bits)); }
KERNEL_FN Pack sqrt(Pack a) { return Pack(wasm_f64x2_sqrt(a.bits)); }
KERNEL_FN Pack bitsToExponent(Pack a) { return Pack(wasm_i64x2_shl(a.bits, 52)); }
KERNEL_FN Pack exponentToBits(Pack a) { return Pack(wasm_v128_or(wasm_u64x2_shr(a.bits, 52), Pack(0x1p52).bits)); }

}  // namespace zcfd
