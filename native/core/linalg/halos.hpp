// The two ends of a halo exchange, or of a transfer to or from a GPU. What travels is a plain run of numbers, row after
// row.
#pragma once

#include "linalg/blocks.hpp"
#include "numbers/vector.hpp"

namespace zcfd {

// The rows of a field, or else the first `width` numbers of a Krylov vector's.
struct Cargo {
  Columns field;
  Singles vector;
  int width;

  KERNEL_FN float& single(unsigned row, int k) const { return vector.data[Offset(row) * paddedSize(width) + k]; }
};

KERNEL(PackRows, rows) {
  // If absent, the rows are those from `firstRow` on.
  Indices rows;
  Cargo cargo;
  Field<Scalar> packed;
  int firstRow;

  template <class At>
  KERNEL_FN void operator()(const At& item) const {
    const At row = rows.present() ? rows[item] : At{firstRow + item.index};
    for (int k = 0; k < cargo.width; ++k) {
      packed.store(At{item.index * cargo.width + k},
                   cargo.vector.present() ? cargo.single(row.index, k) : cargo.field.load(row, k));
    }
  }
};

KERNEL(UnpackRows, rows) {
  Field<Scalar> packed;
  Cargo cargo;
  int firstRow;

  template <class At>
  KERNEL_FN void operator()(const At& item) const {
    const At row{firstRow + item.index};
    for (int k = 0; k < cargo.width; ++k) {
      const double value = packed[At{item.index * cargo.width + k}];
      if (cargo.vector.present())
        cargo.single(row.index, k) = float(value);
      else
        cargo.field.store(row, k, value);
    }
  }
};

// Between periodic partners on one rank.
KERNEL(CopyPacked, rows) {
  Field<Scalar> from, to;
  int firstFrom, firstTo;

  template <class At>
  KERNEL_FN void operator()(const At& item) const {
    to.store(At{firstTo + item.index}, from[At{firstFrom + item.index}]);
  }
};

// Gives the ghosts from `firstRow` on the values of the cells that they mirror.
KERNEL(CopyMirrored, rows) {
  Indices cells;
  int firstRow;
  Columns from, to;

  template <class At>
  KERNEL_FN void operator()(const At& item) const {
    for (int k = 0; k < to.width; ++k) to.store(At{firstRow + item.index}, k, from.load(cells[item], k));
  }
};

// Carries the vectors in packed rows across a periodic boundary.
KERNEL(MovePackedRows, rows) {
  Field<Scalar> packed;
  int width;
  // For each of `count` vectors, its first place in the row and the step to its next.
  Indices vectors;
  int count;
  Matrix<double> rotation;
  Vector<double> shift;

  template <class At>
  KERNEL_FN void operator()(const At& item) const {
    for (int k = 0; k < count; ++k) {
      const auto place = [&](int axis) {
        return At{item.index * width + vectors.data[2 * k] + axis * vectors.data[2 * k + 1]};
      };
      const auto moved =
          partsOf(times(rotation, vectorOf(packed[place(0)], packed[place(1)], packed[place(2)])) + shift);
      UNROLL for (int axis = 0; axis < 3; ++axis) packed.store(place(axis), moved.at[axis]);
    }
  }
};

}  // namespace zcfd
