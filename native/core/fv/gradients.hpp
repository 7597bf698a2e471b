// Cell gradients. Each method is a weighted sum of differences to the neighbours, so one pass serves them all, and a
// uniform field has no gradient whatever the round-off in the weights.
#pragma once

#include "fv/pushes.hpp"
#include "physics/eddies.hpp"

namespace zcfd {

// By slot. Green and Gauss's lie along the faces' normals, so only their sizes are stored.
struct GradientWeights {
  Fixed<Scalar> sizes;
  Fixed<Vector> vectors;

  template <class At>
  KERNEL_FN auto at(const Grid& grid, const At& slot) const {
    return vectors.present() ? vectors[slot] : sizes[slot] * grid.faces[grid.slotFace[slot].at].unitNormal;
  }
};

KERNEL(FindGreenGaussWeights, rows) {
  Grid grid;
  // Whether face values lean towards the nearer cell.
  int byDistance;
  GradientWeights weights;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    grid.forEachSlot(cell, [&](const At& slot) {
      const auto face = grid.slotFace[slot];
      const At neighbour = grid.slotNeighbour[slot];
      const auto view = grid.view(face.at, cell, neighbour);
      double share = byDistance ? view.rightShare() : 0.5;
      if (int(neighbour.index) >= grid.firstBoundaryRow) share = 1.0;
      weights.sizes.store(slot, share * face.sign * view.area / grid.volumes[cell]);
    });
  }
};

KERNEL(FindGradients, lanes) {
  Grid grid;
  GradientWeights weights;
  FlowStates states;
  Field<Gradient> gradient;
  Ring gradientRing;

  static constexpr int forms = 1;
  int form() const { return !states.pushes.present() && !weights.vectors.present(); }
  FindGradients inForm(int) const {
    return {grid, {weights.sizes, {}}, {states.levelled, {}, {}}, gradient, gradientRing};
  }

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    const auto own = states.levelled[cell];
    auto sum = filled<Gradient>(typename At::Real(0.0));
    grid.forEachSlot(cell, [&](const At& slot) {
      const auto neighbour = grid.slotNeighbour[slot];
      auto change = states.levelled[neighbour] - own;
      if (states.pushes.present()) {
        const auto view = grid.view(grid.slotFace[slot].at, cell, neighbour);
        change = states.towards(neighbour, view.fromRight) - states.towards(cell, view.fromLeft);
      }
      const auto weight = weights.at(grid, slot);
      sum = {sum.x + weight.x * change, sum.y + weight.y * change, sum.z + weight.z * change};
    });
    gradient.store(gradientRing(cell), sum);
  }
};

// Three columns of `gradient` for each of `values`.
KERNEL(FindColumnGradients, lanes) {
  Grid grid;
  GradientWeights weights;
  // Whether to take each `relativeDifference`.
  int relative;
  Columns values, gradient;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    for (int k = 0; k < values.width; ++k) {
      const auto own = values.load(cell, k);
      auto sum = zeroVector<typename At::Real>();
      grid.forEachSlot(cell, [&](const At& slot) {
        const auto other = values.load(grid.slotNeighbour[slot], k);
        sum = sum + (relative ? relativeDifference(own, other) : other - own) * weights.at(grid, slot);
      });
      gradient.storeRecord(cell, 3 * k, sum);
    }
  }
};

// Barth and Jespersen (1989): the most of each gradient that keeps all face values within the neighbours' range.
KERNEL(FindCellLimiters, lanes) {
  Grid grid;
  Field<Primitive> primitive;
  Field<Gradient> gradient;
  Field<Primitive> limiter;
  // Whether velocity's components share one limit, as they must where a periodic boundary turns them.
  int jointVelocity;

  template <class At>
  KERNEL_FN void operator()(const At& cell) const {
    using Real = typename At::Real;
    const auto lower = [](const Real& a, const Real& b) { return min(a, b); };
    const auto higher = [](const Real& a, const Real& b) { return max(a, b); };
    const auto allowed = [](const Real& room, const Real& wanted) { return min(room / wanted, Real(1.0)); };

    const Primitive<Real> own = primitive[cell];
    const Gradient<Real> slope = gradient[cell];
    const auto centre = grid.centres[cell];
    // Changes below this pass, or round-off would set the limits of a uniform region, and freezing would keep them.
    const Real speed = sqrt(own.pressure / own.density);
    const Primitive<Real> noise = 1e-6 * Primitive<Real>{own.density, {speed, speed, speed}, own.pressure};
    Primitive<Real> roomAbove = noise, wantedAbove = noise;
    Primitive<Real> roomBelow = -1.0 * noise, wantedBelow = roomBelow;
    grid.forEachSlot(cell, [&](const At& slot) {
      const Primitive<Real> change = primitive[grid.slotNeighbour[slot]] - own;
      roomAbove = zip(roomAbove, change, higher);
      roomBelow = zip(roomBelow, change, lower);
      const auto face = grid.faces[grid.slotFace[slot].at];
      const Primitive<Real> wanted = along(slope, select(face.area > 0.0, face.centre, centre) - centre);
      wantedAbove = zip(wantedAbove, wanted, higher);
      wantedBelow = zip(wantedBelow, wanted, lower);
    });
    Primitive<Real> limits = zip(zip(roomAbove, wantedAbove, allowed), zip(roomBelow, wantedBelow, allowed), lower);
    if (jointVelocity)
      limits.velocity = filled<Vector>(min(limits.velocity.x, min(limits.velocity.y, limits.velocity.z)));
    limiter.store(cell, limits);
  }
};

}  // namespace zcfd
