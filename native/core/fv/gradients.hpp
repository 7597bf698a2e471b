// Cell gradients. Every method is a weighted sum of differences to the neighbours, so one pass serves all three, and a
// uniform field has no gradient whatever the round-off in the weights.
#pragma once

#include "fv/grid.hpp"

namespace zcfd {

enum class GradientMethod : int { weighted, linear, leastSquares };

KERNEL(FindGradientWeights, rows) {
  Grid grid;
  GradientMethod method;
  // The unit normal of a 2D case's plane, or zero.
  Vector<double> planeNormal;
  // Whether least squares gives up exactness for stability where a cell's neighbours lie badly.
  int bounded;
  Fixed<Vector> weights;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    if (method != GradientMethod::leastSquares) {
      grid.forEachSlot(cell, [&](const At& slot) { weights.store(slot, greenGauss(cell, slot)); });
      return;
    }
    // Rows are weighted by inverse distance, without which thin cells on a curved wall lose the normal gradient.
    Matrix<double> moments = outer(planeNormal, planeNormal);
    grid.forEachSlot(cell, [&](const At& slot) { moments = moments + outer(row(cell, slot), offset(cell, slot)); });
    grid.forEachSlot(cell, [&](const At& slot) { weights.store(slot, solve(moments, row(cell, slot))); });
    if (bounded) bound(cell);
  }

  // On tetrahedra a face value may change by more than the differences that make it, and errors then grow. Such a cell
  // is blended towards Green-Gauss, whose gain on any tetrahedron is about 3/4, until its gain is 1.
  KERNEL_FN void bound(const Row& cell) const {
    double gain = 0.0;
    grid.forEachSlot(cell, [&](const Row& towards) {
      const FaceShape<double> face = grid.faces[grid.slotFace[towards].at];
      double sum = 0.0;
      grid.forEachSlot(cell,
                       [&](const Row& slot) { sum += abs(dot(weights[slot], face.centre - grid.centres[cell])); });
      if (face.area > 0.0) gain = max(gain, sum);
    });
    if (gain <= 1.0) return;
    const double kept = (1.0 - 0.75) / (gain - 0.75);
    grid.forEachSlot(cell, [&](const Row& slot) {
      weights.store(slot, kept * weights[slot] + (1.0 - kept) * greenGauss(cell, slot));
    });
  }

  KERNEL_FN Vector<double> offset(const Row& cell, const Row& slot) const {
    return grid.centres[grid.slotNeighbour[slot]] - grid.centres[cell];
  }

  KERNEL_FN Vector<double> row(const Row& cell, const Row& slot) const {
    return (1.0 / (squaredNorm(offset(cell, slot)) + tiny)) * offset(cell, slot);
  }

  KERNEL_FN Vector<double> greenGauss(const Row& cell, const Row& slot) const {
    const auto face = grid.slotFace[slot];
    const Row neighbour = grid.slotNeighbour[slot];
    const auto view = grid.view(face.at, cell, neighbour);
    double share = method == GradientMethod::linear ? 0.5 : view.leftDistance() * view.inverseDistance();
    if (int(neighbour.index) >= grid.firstBoundaryRow) share = 1.0;
    return (share * face.sign * view.area / grid.volumes[cell]) * view.face.unitNormal;
  }
};

KERNEL(FindGradients, lanes) {
  Grid grid;
  Fixed<Vector> weights;
  Field<Primitive> primitive;
  Field<Gradient> gradient;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    const auto own = primitive[cell];
    auto sum = filled<Gradient>(typename At::Real(0.0));
    grid.forEachSlot(cell, [&](const At& slot) {
      const auto change = primitive[grid.slotNeighbour[slot]] - own;
      const auto weight = weights[slot];
      sum = {sum.x + weight.x * change, sum.y + weight.y * change, sum.z + weight.z * change};
    });
    gradient.store(cell, sum);
  }
};

// Barth and Jespersen (1989): the most of each gradient that keeps all face values within the neighbours' range.
KERNEL(FindCellLimiters, lanes) {
  Grid grid;
  Field<Primitive> primitive;
  Field<Gradient> gradient;
  Field<Primitive> limiter;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    using Real = typename At::Real;
    const auto lower = [](const Real& a, const Real& b) { return min(a, b); };
    const auto higher = [](const Real& a, const Real& b) { return max(a, b); };
    const auto allowed = [](const Real& room, const Real& wanted) { return min(room / wanted, Real(1.0)); };

    const Primitive<Real> own = primitive[cell];
    const Gradient<Real> slope = gradient[cell];
    const auto centre = grid.centres[cell];
    Primitive<Real> roomAbove = filled<Primitive>(Real(tiny)), wantedAbove = roomAbove;
    Primitive<Real> roomBelow = filled<Primitive>(Real(-tiny)), wantedBelow = roomBelow;
    grid.forEachSlot(cell, [&](const At& slot) {
      const Primitive<Real> change = primitive[grid.slotNeighbour[slot]] - own;
      roomAbove = zip(roomAbove, change, higher);
      roomBelow = zip(roomBelow, change, lower);
      const auto face = grid.faces[grid.slotFace[slot].at];
      const Primitive<Real> wanted = along(slope, select(face.area > 0.0, face.centre, centre) - centre);
      wantedAbove = zip(wantedAbove, wanted, higher);
      wantedBelow = zip(wantedBelow, wanted, lower);
    });
    limiter.store(cell, zip(zip(roomAbove, wantedAbove, allowed), zip(roomBelow, wantedBelow, allowed), lower));
  }
};

}  // namespace zcfd
