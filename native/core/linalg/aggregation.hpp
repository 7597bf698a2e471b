// Transfers between a block matrix and a coarser one, each of whose rows is the sum of several.
#pragma once

#include "linalg/blocks.hpp"

namespace zcfd {

// Each entry of `sums` adds up a list of the matrix's. Where its blocks are smaller, it takes their first rows and
// columns.
KERNEL(SumBlocks, rows) {
  BlockMatrix matrix;
  Indices firstTerm, terms;
  BlockMatrix sums;

  template <class At>
  KERNEL_FN void operator()(const At& entry) const {
    withSize(sums.size, [&](auto sized) {
      Block<decltype(sized)::value> sum;
      sum.clear();
      for (unsigned term = firstTerm.data[entry.index]; term < firstTerm.data[entry.index + 1]; ++term) {
        sum.add(1.0f, matrix.block(terms.data[term]), matrix.size);
      }
      sum.store(sums.block(entry.index));
    });
  }
};

// The coarse rows may be the shorter.
KERNEL(SumRows, rows) {
  int size, fineSize;
  Indices firstChild, children;
  Singles fine, sums;

  template <class At>
  KERNEL_FN void operator()(const At& parent) const {
    withSize(size, [&](auto sized) {
      using Part = Stack<decltype(sized)::value>;
      Part sum = Part::zero();
      for (unsigned item = firstChild.data[parent.index]; item < firstChild.data[parent.index + 1]; ++item) {
        sum = sum + Part::row({fine.data + Offset(children.data[item]) * paddedSize(fineSize)}, 0);
      }
      sum.storeRow(sums, parent.index);
    });
  }
};

KERNEL(InheritRows, rows) {
  int size, fineSize;
  Indices parent;
  Singles coarse, result;

  template <class At>
  KERNEL_FN void operator()(const At& row) const {
    const float* from = coarse.data + Offset(parent[row].index) * paddedSize(size);
    float* to = result.data + Offset(row.index) * paddedSize(fineSize);
    for (int k = 0; k < paddedSize(fineSize); k += 4) storeQuad(to + k, k < size ? loadQuad(from + k) : quadOf(0.0f));
  }
};

}  // namespace zcfd
