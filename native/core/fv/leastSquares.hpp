// Least-squares gradients. Rows are weighted by inverse distance, without which thin cells on a curved wall lose the
// normal gradient. In a thin cell even that fails, since a slight shear turns the way to every neighbour along the
// wall. There each row counts along its face's normal, which is the same on an orthogonal mesh.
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
    const auto offsetOf = [&](const At& slot) { return grid.centres[grid.slotNeighbour[slot]] - grid.centres[cell]; };
    const auto normalOf = [&](const At& slot) { return grid.faces[grid.slotFace[slot].at].unitNormal; };
    double longest = 0.0, thinnest = infinity;
    grid.forEachSlot(cell, [&](const At& slot) {
      if (grid.slotNeighbour[slot].index == cell.index) return;
      longest = max(longest, sqrt(squaredNorm(offsetOf(slot))));
      thinnest = min(thinnest, abs(dot(offsetOf(slot), normalOf(slot))));
    });
    const bool thin = longest > 10.0 * thinnest;
    grid.forEachSlot(cell, [&](const At& slot) {
      const Vector<double> offset = offsetOf(slot);
      const double height = dot(offset, normalOf(slot));
      const Vector<double> weight = thin ? (height / (square(height) + square(1e-9 * longest))) * normalOf(slot)
                                         : (1.0 / (squaredNorm(offset) + tiny)) * offset;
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
    inverse.store(cell, transposedInverse(sum));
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

KERNEL(SolveColumnEquations, lanes) {
  Grid grid;
  Fixed<Scalar> pooled;
  Fixed<Matrix> inverse;
  Columns rightSides, gradient;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    for (int first = 0; first < gradient.width; first += 3) {
      auto sum = rightSides.record<Vector>(cell, first);
      grid.forEachSlot(cell, [&](const At& slot) {
        sum = sum + pooled[slot] * rightSides.record<Vector>(grid.slotNeighbour[slot], first);
      });
      const auto matrix = inverse[cell];
      gradient.storeRecord(cell, first, vectorOf(dot(sum, matrix.x), dot(sum, matrix.y), dot(sum, matrix.z)));
    }
  }
};

}  // namespace zcfd
