// What one core can do from WebAssembly: arithmetic that waits for nothing, and reading that does nothing else.
#include <wasm_simd128.h>

// Each turn has 24 operations on single numbers.
extern "C" __attribute__((export_name("compute"))) double compute(int turns, double given) {
  const v128_t step = wasm_f64x2_splat(given);
  v128_t products[6], sums[6];
  for (int k = 0; k < 6; ++k) products[k] = sums[k] = wasm_f64x2_splat(given + k);
  for (int turn = 0; turn < turns; ++turn) {
    for (int k = 0; k < 6; ++k) {
      products[k] = wasm_f64x2_mul(products[k], step);
      sums[k] = wasm_f64x2_add(sums[k], step);
    }
  }
  v128_t total = step;
  for (int k = 0; k < 6; ++k) total = wasm_f64x2_add(total, wasm_f64x2_add(products[k], sums[k]));
  return wasm_f64x2_extract_lane(total, 0) + wasm_f64x2_extract_lane(total, 1);
}

extern "C" __attribute__((export_name("read"))) void read(const volatile char* from, int bytes) {
  constexpr int cacheLine = 64;
  for (int at = 0; at < bytes; at += cacheLine) static_cast<void>(from[at]);
}
