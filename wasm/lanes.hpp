// Places of two rows, with the members of `Row`.
#pragma once

#include "kernel/field.hpp"
#include "pack.hpp"

namespace zcfd {

static_assert(tileRows == 2);

// Any two rows. They can be read but not written, so a kernel cannot scatter.
struct RowPair {
  unsigned first, second;

  KERNEL_FN Pack load(const double* data, unsigned width, int part) const {
    const double* low = data + rowOffset(first, width);
    const double* high = data + rowOffset(second, width);
    // Whole packs are read, since V8 is slower to address half of one. The heap has room for the last one's excess.
    return Pack(
        wasm_i64x2_shuffle(wasm_v128_load(low + part * tileRows), wasm_v128_load(high + part * tileRows), 0, 2));
  }
  KERNEL_FN RowPair follow(const unsigned* indices) const { return {indices[first], indices[second]}; }
  KERNEL_FN RowPair wrapped(unsigned mask, unsigned end) const {
    return {Row{first}.wrapped(mask, end).index, Row{second}.wrapped(mask, end).index};
  }
  // WASM has no prefetch, but plain loads that stand together wait for memory together.
  KERNEL_FN void fetch(const double* data, unsigned width) const {
    UNROLL for (int lane = 0; lane < 2; ++lane) {
      const volatile double* start = data + rowOffset(lane ? second : first, width);
      static_cast<void>(start[0]);
      static_cast<void>(start[(width - 1) * tileRows]);
    }
  }
};

// Both rows of a tile. At the ends of a range one of them is outside it: that lane computes, but stores nothing.
struct Tile {
  using Real = Pack;
  template <class Stored>
  using Number = Pack;
  enum Live : unsigned { both, firstOnly, secondOnly };

  unsigned number;
  Live live;

  KERNEL_FN Pack load(const double* data, unsigned width, int part) const {
    return Pack(wasm_v128_load((data + number * width * tileRows) + part * tileRows));
  }
  KERNEL_FN void store(double* data, unsigned width, int count, const Pack* parts) const {
    double* start = data + number * width * tileRows;
    if (__builtin_expect(live == both, 1)) {
      UNROLL for (int k = 0; k < count; ++k) wasm_v128_store(start + k * tileRows, parts[k].bits);
    } else if (live == firstOnly) {
      UNROLL for (int k = 0; k < count; ++k) start[k * tileRows] = wasm_f64x2_extract_lane(parts[k].bits, 0);
    } else {
      UNROLL for (int k = 0; k < count; ++k) start[k * tileRows + 1] = wasm_f64x2_extract_lane(parts[k].bits, 1);
    }
  }
  KERNEL_FN void fetch(const double* data, unsigned width, unsigned tiles) const {
    constexpr unsigned cacheLine = 8;
    const volatile double* start = data + number * width * tileRows;
    for (unsigned at = 0; at < tiles * width * tileRows; at += cacheLine) static_cast<void>(start[at]);
  }
  KERNEL_FN RowPair follow(const unsigned* indices) const {
    const unsigned* pair = indices + number * tileRows;
    return {pair[0], pair[1]};
  }
  KERNEL_FN Signed<RowPair, Pack> followSigned(const unsigned* indices) const {
    const RowPair doubled = follow(indices);
    const v128_t signBits = wasm_i64x2_shl(wasm_u64x2_load32x2(indices + number * tileRows), 63);
    return {{doubled.first / 2, doubled.second / 2}, Pack(wasm_v128_or(signBits, Pack(1.0).bits))};
  }
  template <class Read>
  KERNEL_FN Pack fromLanes(Read read) const {
    return Pack(wasm_f64x2_make(read(number * tileRows), read(number * tileRows + 1)));
  }
  template <class Write>
  KERNEL_FN void toLanes(Write write) const {
    if (live != secondOnly) write(number * tileRows, [](Pack value) { return wasm_f64x2_extract_lane(value.bits, 0); });
    if (live != firstOnly)
      write(number * tileRows + 1, [](Pack value) { return wasm_f64x2_extract_lane(value.bits, 1); });
  }
  KERNEL_FN Tile wrapped(unsigned mask, unsigned end) const {
    return {Row{number * tileRows}.wrapped(mask, end).tile(), live};
  }
  KERNEL_FN unsigned tile() const { return number; }
  KERNEL_FN Tile inTile(unsigned tile) const { return {tile, live}; }
  // For a range that is known to end with a tile.
  KERNEL_FN Tile whole() const { return {number, both}; }
};

}  // namespace zcfd
