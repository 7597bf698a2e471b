// Arrays in device memory, and the places at which kernels read and write them.
//
// Rows are stored in tiles of `tileRows`: a tile holds its rows' first numbers, then their second, and so on. A tile is
// one SIMD pack on the CPU and one warp on a GPU, so neighbouring lanes read neighbouring memory on both.
#pragma once

#include "numbers/record.hpp"

// Each target sets these before it includes the core.
#ifndef ZCFD_TILE_ROWS
#error "define ZCFD_TILE_ROWS"
#endif
#ifndef ZCFD_BLOCK_TILE
#define ZCFD_BLOCK_TILE 1
#endif
#ifndef ZCFD_ACTIVE
#define ZCFD_ACTIVE double
#endif

namespace zcfd {

constexpr unsigned tileRows = ZCFD_TILE_ROWS;

// What fields that depend on the solution hold. With a dual number here, whole kernels are differentiated.
using Active = ZCFD_ACTIVE;

using Offset = decltype(sizeof(0));

KERNEL_FN Offset rowOffset(unsigned row, unsigned width) {
  return Offset(row / tileRows) * (width * tileRows) + row % tileRows;
}

// A row of another array, and the sign with which it counts.
template <class Place, class Sign>
struct Signed {
  Place at;
  Sign sign;
};

// One row. The SIMD target has places of several rows with the same members.
struct Row {
  using Real = Active;
  template <class Stored>
  using Number = Stored;

  unsigned index;

  template <class Stored>
  KERNEL_FN Stored load(const Stored* data, unsigned width, int part) const {
    return (data + rowOffset(index, width))[part * tileRows];
  }
  template <class Stored>
  KERNEL_FN void store(Stored* data, unsigned width, int count, const Stored* parts) const {
    UNROLL for (int k = 0; k < count; ++k)(data + rowOffset(index, width))[k * tileRows] = parts[k];
  }
  // Says that the row, or it and its like in the next tiles, will soon be used. A GPU hides that wait by itself.
  template <class Stored>
  KERNEL_FN void fetch(const Stored*, unsigned, unsigned = 1) const {}
  KERNEL_FN Row follow(const unsigned* indices) const { return {indices[index]}; }
  KERNEL_FN Signed<Row, double> followSigned(const unsigned* indices) const {
    return {{indices[index] / 2}, indices[index] % 2 ? -1.0 : 1.0};
  }
  // For arrays with a layout of their own: `read(row)` gives a number, and `write(row, own)` can take `own(number)`.
  template <class Read>
  KERNEL_FN double fromLanes(Read read) const {
    return read(index);
  }
  template <class Write>
  KERNEL_FN void toLanes(Write write) const {
    write(index, [](double value) { return value; });
  }
  KERNEL_FN Row wrapped(unsigned mask, unsigned end) const { return {index < end ? index & mask : index}; }
  KERNEL_FN unsigned tile() const { return index / tileRows; }
  KERNEL_FN Row inTile(unsigned tile) const { return {tile * tileRows + index % tileRows}; }
  KERNEL_FN Row whole() const { return *this; }
};

// Handles take eight bytes on every target, so that a kernel's arguments have one layout.
template <template <class> class Record, class Stored>
struct alignas(8) Array {
  Stored* data;

  KERNEL_FN bool present() const { return data != nullptr; }

  template <class At>
  KERNEL_FN auto operator[](const At& at) const {
    return recordOf<Record>([&](int k) { return at.load(data, widthOf<Record>, k); });
  }
  template <class At>
  KERNEL_FN auto part(const At& at, int k) const {
    return at.load(data, widthOf<Record>, k);
  }
  template <class At>
  KERNEL_FN void store(const At& at, const Record<typename At::template Number<Stored>>& value) const {
    const auto parts = reinterpret<Parts<typename At::template Number<Stored>, widthOf<Record>>>(value);
    at.store(data, widthOf<Record>, widthOf<Record>, parts.at);
  }
};

template <template <class> class Record>
using Field = Array<Record, Active>;

// A field that does not depend on the solution.
template <template <class> class Record>
using Fixed = Array<Record, double>;

// A field of any width. One that is absent has none.
struct alignas(8) Columns {
  alignas(8) Active* data;
  alignas(8) int width;

  KERNEL_FN bool present() const { return width > 0; }

  template <class At>
  KERNEL_FN auto load(const At& at, int column) const {
    return at.load(data, width, column);
  }
  template <class At>
  KERNEL_FN void store(const At& at, int column, const typename At::Real& value) const {
    at.store(data + column * tileRows, width, 1, &value);
  }
  template <template <class> class Record, class At>
  KERNEL_FN auto record(const At& at, int firstColumn = 0) const {
    const Active* start = data + firstColumn * tileRows;
    return recordOf<Record>([&](int k) { return at.load(start, width, k); });
  }
  template <template <class> class Record, class At>
  KERNEL_FN void storeRecord(const At& at, int firstColumn, const Record<typename At::Real>& value) const {
    at.store(data + firstColumn * tileRows, width, widthOf<Record>, partsOf(value).at);
  }
};

// Single-precision numbers, in a plain row.
struct alignas(8) Singles {
  float* data;

  KERNEL_FN bool present() const { return data != nullptr; }
};

// Row numbers of another array.
struct alignas(8) Indices {
  const unsigned* data;

  KERNEL_FN bool present() const { return data != nullptr; }

  template <class At>
  KERNEL_FN auto operator[](const At& at) const {
    return at.follow(data);
  }
};

// Twice a row number, plus one where the row counts negatively.
struct alignas(8) SignedIndices {
  const unsigned* data;

  template <class At>
  KERNEL_FN auto operator[](const At& at) const {
    return at.followSigned(data);
  }
};

// Where a field is used a window at a time, its rows before `end` share the first few, which then stay in the cache.
struct Ring {
  int mask, end;

  template <class At>
  KERNEL_FN At operator()(const At& at) const {
    return at.wrapped(mask, end);
  }
};

// A number that changes between launches. It lives on the device, so that a sequence of launches can be replayed.
struct alignas(8) Setting {
  const double* data;

  KERNEL_FN bool present() const { return data != nullptr; }
  KERNEL_FN double value() const { return *data; }
};

}  // namespace zcfd
