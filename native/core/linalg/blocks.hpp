// Small dense blocks in single precision, and the rows of the vectors on which they act.
//
// A block is held by columns, with no padding. On the CPU its numbers stand together, and the last quad of a column
// reads on into the next. On a GPU, blocks are stored in tiles, as the rows of fields are. A vector's row is padded to
// whole quads, with zeros.
#pragma once

#include "kernel/kernel.hpp"
#include "numbers/quad.hpp"

namespace zcfd {

KERNEL_FN constexpr int paddedSize(int size) { return (size + 3) / 4 * 4; }

constexpr unsigned blockTile = ZCFD_BLOCK_TILE;

// A stored block's numbers, from one of them on.
struct BlockNumbers {
  float* first;

  static KERNEL_FN BlockNumbers of(const Singles& blocks, int size, unsigned place) {
    return {blocks.data + Offset(place / blockTile) * (size * size * blockTile) + place % blockTile};
  }
  KERNEL_FN float& operator[](int k) const { return first[k * blockTile]; }
  KERNEL_FN BlockNumbers operator+(int k) const { return {first + k * blockTile}; }
};

template <int size>
struct Stack {
  static constexpr int quads = paddedSize(size) / 4;
  Quad at[quads];

  template <class Part>
  static KERNEL_FN Stack of(Part part) {
    Stack stack;
    UNROLL for (int q = 0; q < quads; ++q) stack.at[q] = part(q);
    return stack;
  }
  static KERNEL_FN Stack zero() {
    return of([](int) { return quadOf(0.0f); });
  }
  static KERNEL_FN Stack load(BlockNumbers column) {
    return of([&](int q) {
      if (blockTile == 1) return loadUnalignedQuad(column.first + 4 * q);
      const auto part = [&](int lane) { return 4 * q + lane < size ? column[4 * q + lane] : 0.0f; };
      return Quad{part(0), part(1), part(2), part(3)};
    });
  }
  static KERNEL_FN Stack row(const Singles& vector, unsigned index) {
    return of([&](int q) { return loadQuad(vector.data + (Offset(index) * quads + q) * 4); });
  }

  // Numbers too small to matter become zero on the way: as denormals they would slow many processors tenfold.
  KERNEL_FN void storeRow(const Singles& vector, unsigned index) const {
    UNROLL for (int q = 0; q < quads; ++q) {
      const Quad used{1.0f * (4 * q < size), 1.0f * (4 * q + 1 < size), 1.0f * (4 * q + 2 < size),
                      1.0f * (4 * q + 3 < size)};
      const Quad flushed = (at[q] + quadOf(1e-15f)) - quadOf(1e-15f);
      storeQuad(vector.data + (Offset(index) * quads + q) * 4, 4 * q + 4 <= size ? flushed : used * flushed);
    }
  }

  KERNEL_FN float operator[](int k) const { return at[k / 4][k % 4]; }
  friend KERNEL_FN Stack operator+(const Stack& a, const Stack& b) {
    return of([&](int q) { return a.at[q] + b.at[q]; });
  }
  friend KERNEL_FN Stack operator-(const Stack& a, const Stack& b) {
    return of([&](int q) { return a.at[q] - b.at[q]; });
  }
  friend KERNEL_FN Stack operator*(float factor, const Stack& a) {
    return of([&](int q) { return quadOf(factor) * a.at[q]; });
  }
};

template <int size>
KERNEL_FN Stack<size> blockTimes(BlockNumbers block, const Stack<size>& x) {
  // Two sums, so that the additions need not wait for one another.
  Stack<size> sums[2] = {x[0] * Stack<size>::load(block), x[1] * Stack<size>::load(block + size)};
  UNROLL for (int k = 2; k < size; ++k) sums[k % 2] = sums[k % 2] + x[k] * Stack<size>::load(block + k * size);
  return sums[0] + sums[1];
}

// A block while it is worked on.
template <int size>
struct Block {
  Stack<size> columns[size];

  KERNEL_FN void clear() { UNROLL for (int k = 0; k < size; ++k) columns[k] = Stack<size>::zero(); }
  KERNEL_FN void add(float weight, BlockNumbers block, int stride = size) {
    UNROLL for (int k = 0; k < size; ++k) columns[k] = columns[k] + weight * Stack<size>::load(block + k * stride);
  }
  KERNEL_FN void store(BlockNumbers block) const {
    UNROLL for (int k = 0; k < size; ++k) {
      UNROLL for (int row = 0; row < size; ++row) block[k * size + row] = columns[k][row];
    }
  }

  // Gauss-Jordan elimination by columns, with pivoting. A singular block gives numbers that are not finite.
  KERNEL_FN Block inverse() const {
    Block left = *this, right;
    UNROLL for (int k = 0; k < size; ++k) {
      right.columns[k] = Stack<size>::of([&](int q) {
        return Quad{1.0f * (4 * q == k), 1.0f * (4 * q + 1 == k), 1.0f * (4 * q + 2 == k), 1.0f * (4 * q + 3 == k)};
      });
    }
    UNROLL for (int row = 0; row < size; ++row) {
      UNROLL for (int k = row + 1; k < size; ++k) {
        if (!(__builtin_fabsf(left.columns[k][row]) > 2.0f * __builtin_fabsf(left.columns[row][row]))) continue;
        left.swap(k, row);
        right.swap(k, row);
      }
      const float scale = 1.0f / left.columns[row][row];
      left.columns[row] = scale * left.columns[row];
      right.columns[row] = scale * right.columns[row];
      UNROLL for (int k = 0; k < size; ++k) {
        if (k == row) continue;
        const float factor = left.columns[k][row];
        left.columns[k] = left.columns[k] - factor * left.columns[row];
        right.columns[k] = right.columns[k] - factor * right.columns[row];
      }
    }
    return right;
  }

  KERNEL_FN void swap(int a, int b) {
    const Stack<size> kept = columns[a];
    columns[a] = columns[b];
    columns[b] = kept;
  }
};

template <int size>
struct Sized {
  static constexpr int value = size;
};

// Calls `body` with the block size as a constant.
template <class Body>
KERNEL_FN void withSize(int size, Body body) {
  if (size == 5) body(Sized<5>{});
  if (size == 6) body(Sized<6>{});
  if (size == 7) body(Sized<7>{});
  if (size == 9) body(Sized<9>{});
}

// A sparse matrix of blocks. The first entries are the diagonal's; a row's others are in three runs: of the columns
// before it, of those after, and of ghosts, whose values are in a vector of their own.
struct BlockMatrix {
  Singles blocks;
  Indices firstBefore, firstAfter, firstBeyond, columns;
  // Where each entry's block is stored: in tiles, beside those that neighbouring rows use at the same time. A diagonal
  // block's place is its row, and everything but these runs names a block by its place.
  Indices places;
  int size;

  KERNEL_FN BlockNumbers block(unsigned place) const { return BlockNumbers::of(blocks, size, place); }

  template <int size>
  KERNEL_FN BlockNumbers blockOfEntry(unsigned entry) const {
    return BlockNumbers::of(blocks, size, blockTile == 1 ? entry : places.data[entry]);
  }

  // The sum over one of a row's runs of each block times `valueOf(column)`.
  template <int size, class Value>
  KERNEL_FN Stack<size> product(const Indices& first, unsigned row, Value valueOf) const {
    Stack<size> sum = Stack<size>::zero();
    for (unsigned entry = first.data[row]; entry < first.data[row + 1]; ++entry) {
      sum = sum + blockTimes<size>(blockOfEntry<size>(entry), valueOf(columns.data[entry]));
    }
    return sum;
  }

  template <int size>
  KERNEL_FN Stack<size> fromGhosts(unsigned row, const Singles& ghosts) const {
    if (!ghosts.present()) return Stack<size>::zero();
    return product<size>(firstBeyond, row, [&](unsigned ghost) { return Stack<size>::row(ghosts, ghost); });
  }

  template <int size>
  KERNEL_FN Stack<size> rowTimes(unsigned row, const Singles& vector, const Singles& ghosts) const {
    const auto valueOf = [&](unsigned column) { return Stack<size>::row(vector, column); };
    return blockTimes<size>(block(row), valueOf(row)) + product<size>(firstBefore, row, valueOf) +
           product<size>(firstAfter, row, valueOf) + fromGhosts<size>(row, ghosts);
  }
};

}  // namespace zcfd
