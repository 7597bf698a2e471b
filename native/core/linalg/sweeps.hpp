// An incomplete LU factorisation that changes the diagonal alone, and its sweeps. Unless three cells all touch one
// another it is ILU(0), and along a line of consecutive rows it is exact.
//
// Each place is a chain of rows, taken in turn. Chains launched together share no entry: they may be a few large parts
// of the mesh, or thousands of lines and single cells.
#pragma once

#include "linalg/blocks.hpp"

namespace zcfd {

KERNEL(MultiplyBlocks, rows) {
  BlockMatrix matrix;
  Singles vector, ghosts, result;

  template <class At>
  KERNEL_FN void operator()(const At& row) const {
    withSize(matrix.size, [&](auto sized) {
      matrix.rowTimes<decltype(sized)::value>(row.index, vector, ghosts).storeRow(result, row.index);
    });
  }
};

struct Factors {
  // A chain is a run of steps, each of which takes a row. In tiles, neighbouring chains take neighbouring rows.
  Indices firstInChain, rowAtStep;
  // For each entry before the diagonal, the place of the one that mirrors it.
  Indices mirror;
  // The inverse of each row's changed diagonal block.
  Singles pivots;

  KERNEL_FN unsigned row(unsigned step) const { return blockTile == 1 ? step : rowAtStep.data[step]; }

  template <int size>
  KERNEL_FN BlockNumbers pivot(unsigned row) const {
    return BlockNumbers::of(pivots, size, row);
  }
};

KERNEL(Factorise, chains) {
  BlockMatrix matrix;
  Factors factors;
  // Whether only the row just before changes a diagonal, which makes the sweeps Gauss and Seidel's by lines.
  int byLines;

  template <class At>
  KERNEL_FN void operator()(const At& chain) const {
    withSize(matrix.size, [&](auto sized) {
      constexpr int size = decltype(sized)::value;
      const unsigned first = factors.firstInChain.data[chain.index];
      for (unsigned step = first; step < factors.firstInChain.data[chain.index + 1]; ++step) {
        const unsigned row = factors.row(step);
        Block<size> diagonal;
        diagonal.clear();
        diagonal.add(1.0f, matrix.block(row));
        for (unsigned entry = matrix.firstBefore.data[row]; entry < matrix.firstBefore.data[row + 1]; ++entry) {
          if (byLines && (step == first || matrix.columns.data[entry] != factors.row(step - 1))) continue;
          const BlockNumbers pivot = factors.pivot<size>(matrix.columns.data[entry]);
          const BlockNumbers mirrored = matrix.block(factors.mirror.data[entry]);
          UNROLL for (int k = 0; k < size; ++k) {
            const Stack<size> solved = blockTimes<size>(pivot, Stack<size>::load(mirrored + k * size));
            diagonal.columns[k] = diagonal.columns[k] - blockTimes<size>(matrix.blockOfEntry<size>(entry), solved);
          }
        }
        diagonal.inverse().store(factors.pivot<size>(row));
      }
    });
  }
};

// The first half of finding a `change` to `guess`, which may be absent.
KERNEL(SweepForward, chains) {
  BlockMatrix matrix;
  Factors factors;
  // `ghosts` are those of the guess.
  Singles rightSide, guess, ghosts, change;

  template <class At>
  KERNEL_FN void operator()(const At& chain) const {
    withSize(matrix.size, [&](auto sized) {
      constexpr int size = decltype(sized)::value;
      using Part = Stack<size>;
      const auto guessed = [&](unsigned row) { return Part::row(guess, row); };
      const auto changed = [&](unsigned row) { return Part::row(change, row); };
      for (unsigned step = factors.firstInChain.data[chain.index]; step < factors.firstInChain.data[chain.index + 1];
           ++step) {
        const unsigned row = factors.row(step);
        Part left = Part::row(rightSide, row);
        if (guess.present()) {
          left = left - blockTimes<size>(matrix.block(row), guessed(row)) - matrix.fromGhosts<size>(row, ghosts) -
                 matrix.product<size>(matrix.firstAfter, row, guessed) -
                 matrix.product<size>(matrix.firstBefore, row,
                                      [&](unsigned column) { return guessed(column) + changed(column); });
        } else {
          left = left - matrix.product<size>(matrix.firstBefore, row, changed);
        }
        blockTimes<size>(factors.pivot<size>(row), left).storeRow(change, row);
      }
    });
  }
};

// The second half, which also adds the change to `guess`.
KERNEL(SweepBackward, chains) {
  BlockMatrix matrix;
  Factors factors;
  Singles guess, change;

  template <class At>
  KERNEL_FN void operator()(const At& chain) const {
    withSize(matrix.size, [&](auto sized) {
      constexpr int size = decltype(sized)::value;
      using Part = Stack<size>;
      const auto changed = [&](unsigned row) { return Part::row(change, row); };
      for (unsigned step = factors.firstInChain.data[chain.index + 1];
           step-- > factors.firstInChain.data[chain.index];) {
        const unsigned row = factors.row(step);
        const Part found = changed(row) - blockTimes<size>(factors.pivot<size>(row),
                                                           matrix.product<size>(matrix.firstAfter, row, changed));
        found.storeRow(change, row);
        if (guess.present()) (Part::row(guess, row) + found).storeRow(guess, row);
      }
    });
  }
};

}  // namespace zcfd
