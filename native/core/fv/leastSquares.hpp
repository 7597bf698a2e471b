// Least-squares gradients. Rows are weighted by inverse distance, without which thin cells on a curved wall lose the
// normal gradient.
//
// A triangle or tetrahedron has barely enough neighbours, and a fit to them alone lets errors grow. Such a cell pools
// its normal equations with its neighbours', which widens the stencil and yet needs one layer of ghosts.
#pragma once

#include "fv/grid.hpp"

namespace zcfd {

// With these weights, the gradient pass gives the right-hand side of each cell's normal equations.
KERNEL(FindNormalEquations, rows) {
  Grid grid;
  Fixed<Vector> weights;
  Fixed<Matrix> moments;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    Matrix<double> sum = filled<Matrix>(0.0);
    grid.forEachSlot(cell, [&](const At& slot) {
      const Vector<double> offset = grid.centres[grid.slotNeighbour[slot]] - grid.centres[cell];
      const Vector<double> weight = (1.0 / (squaredNorm(offset) + tiny)) * offset;
      weights.store(slot, weight);
      sum = sum + outer(weight, offset);
    });
    moments.store(cell, sum);
  }
};

KERNEL(InvertNormalEquations, rows) {
  Grid grid;
  // The unit normal of a 2D case's plane, or zero.
  Vector<double> planeNormal;
  // Zero in boundary rows.
  Fixed<Matrix> moments;
  // By slot: 1 where the neighbour is pooled, and otherwise 0.
  Fixed<Scalar> pooled;
  Fixed<Matrix> inverse;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    const auto isFace = [&](const At& slot) { return grid.slotNeighbour[slot].index != cell.index; };
    int faces = 0;
    grid.forEachSlot(cell, [&](const At& slot) { faces += isFace(slot); });
    const bool pools = faces < (squaredNorm(planeNormal) > 0.0 ? 4 : 6);

    Matrix<double> sum = moments[cell] + outer(planeNormal, planeNormal);
    grid.forEachSlot(cell, [&](const At& slot) {
      if (!pools || !isFace(slot)) return;
      pooled.store(slot, 1.0);
      sum = sum + moments[grid.slotNeighbour[slot]];
    });
    inverse.store(cell, inverseOfSymmetric(sum));
  }
};

KERNEL(SolveNormalEquations, lanes) {
  Grid grid;
  Fixed<Scalar> pooled;
  Fixed<Matrix> inverse;
  // Zero in boundary rows.
  Field<Gradient> rightSides;
  Field<Gradient> gradient;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    auto sum = rightSides[cell];
    grid.forEachSlot(cell, [&](const At& slot) { sum = sum + pooled[slot] * rightSides[grid.slotNeighbour[slot]]; });
    const auto matrix = inverse[cell];
    gradient.store(cell, {along(sum, matrix.x), along(sum, matrix.y), along(sum, matrix.z)});
  }
};

}  // namespace zcfd
