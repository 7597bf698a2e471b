// Makes a matrix's blocks for the periodic images of a rank's own cells into blocks for those cells themselves.
#pragma once

#include "linalg/blocks.hpp"
#include "numbers/vector.hpp"

namespace zcfd {

// The unknowns from `first` are a vector, which the image has turned.
KERNEL(TurnBlocks, rows) {
  BlockMatrix matrix;
  Indices entries;
  int first;
  Matrix<double> rotation;

  template <class At>
  KERNEL_FN void operator()(const At& item) const {
    const int size = matrix.size;
    const BlockNumbers columns = matrix.block(entries[item].index) + first * size;
    for (int row = 0; row < size; ++row) {
      const Vector<double> by{columns[row], columns[size + row], columns[2 * size + row]};
      const auto turned = partsOf(transposeTimes(rotation, by));
      UNROLL for (int axis = 0; axis < 3; ++axis) columns[axis * size + row] = float(turned.at[axis]);
    }
  }
};

// In a mesh one cell thick, a cell lies beside its own image. Each row's list of such blocks joins its diagonal.
KERNEL(FoldIntoDiagonals, rows) {
  BlockMatrix matrix;
  Indices firstTerm, terms;

  template <class At>
  KERNEL_FN void operator()(const At& row) const {
    for (unsigned term = firstTerm.data[row.index]; term < firstTerm.data[row.index + 1]; ++term) {
      for (int k = 0; k < matrix.size * matrix.size; ++k)
        matrix.block(row.index)[k] += matrix.block(terms.data[term])[k];
    }
  }
};

}  // namespace zcfd
