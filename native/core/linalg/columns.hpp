// Kernels that treat every column of a field alike, whatever it holds.
#pragma once

#include "kernel/kernel.hpp"

namespace zcfd {

KERNEL(GatherRows, rows) {
  Indices rows;
  Columns from, to;

  template <class At>
  KERNEL_FN void operator()(const At& item) const {
    for (int k = 0; k < from.width; ++k) to.store(item, k, from.load(rows[item], k));
  }
};

// One stage of a Runge-Kutta step. It is written as a change from `start`, so that the weights cannot drift from a sum
// of one and leak mass. `result` may be `latest` or `residual`.
KERNEL(TakeStage, lanes) {
  double latestWeight, stepWeight;
  // A CFL number where `unitStep` is present, and otherwise a time step.
  Setting step;
  Field<Scalar> unitStep;
  Fixed<Scalar> volumes;
  Columns start, latest, residual, result;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    using Real = typename At::Real;
    Real factor = Real(stepWeight * step.value()) / volumes[cell];
    if (unitStep.present()) factor = factor * unitStep[cell];
    for (int k = 0; k < start.width; ++k) {
      const Real first = start.load(cell, k);
      Real change = -(factor * residual.load(cell, k));
      if (latestWeight != 0.0) change = change + latestWeight * (latest.load(cell, k) - first);
      result.store(cell, k, first + change);
    }
  }
};

// `result` may be either of the others, and `second` may be absent.
KERNEL(AddColumns, lanes) {
  double secondWeight;
  Columns first, second, result;

  template <class At>
  KERNEL_FN void operator()(const At& row) const {
    for (int k = 0; k < result.width; ++k) {
      const auto own = first.load(row, k);
      result.store(row, k, second.width > 0 ? own + secondWeight * second.load(row, k) : own);
    }
  }
};

// Moves each number up or down by about its last bit, in no pattern.
KERNEL(JitterColumns, rows) {
  Columns from, to;

  template <class At>
  KERNEL_FN void operator()(const At& row) const {
    for (int k = 0; k < from.width; ++k) {
      unsigned hash = (row.index * 16u + k + 1u) * 0x9e3779b1u;
      hash = (hash ^ hash >> 15) * 0x85ebca6bu;
      to.store(row, k, from.load(row, k) * (hash >> 31 ? 1.0 + 0x1p-52 : 1.0 - 0x1p-52));
    }
  }
};

// A result for each column of a state; columns that the state lacks give zero.
template <class Real>
struct PerColumn {
  Real columns[9];
};

REDUCTION(SumSquares, sum, PerColumn) {
  Columns field;
  // If present, each row is divided by this first.
  Fixed<Scalar> divisor;

  template <class At>
  KERNEL_FN PerColumn<double> operator()(const At& row) const {
    const double factor = divisor.present() ? 1.0 / divisor[row] : 1.0;
    return recordOf<PerColumn>([&](int k) { return k < field.width ? square(factor * field.load(row, k)) : 0.0; });
  }
};

REDUCTION(LargestValues, maximum, PerColumn) {
  Columns field;

  template <class At>
  KERNEL_FN PerColumn<double> operator()(const At& row) const {
    return recordOf<PerColumn>([&](int k) { return k < field.width ? field.load(row, k) : 0.0; });
  }
};

REDUCTION(LeastValue, minimum, Scalar) {
  Field<Scalar> field;

  template <class At>
  KERNEL_FN double operator()(const At& row) const {
    return field[row];
  }
};

}  // namespace zcfd
