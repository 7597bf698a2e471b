// The shape of an element at its nodes.
#pragma once

#include "dg/operators.hpp"
#include "physics/eulerFlux.hpp"

namespace zcfd {

struct Metrics {
  // For each reference axis, of which a 2D case has two: the area vector of unit reference area across it.
  Columns areas;
  // Operators' rows hold the weights that these have in them, so that their results are as finite volumes' are.
  Fixed<Scalar> volumes;
  // Of the frame. Absent where none moves.
  Fixed<Vector> velocities;

  template <class Visit>
  KERNEL_FN void forEachAxis(Visit visit) const {
    UNROLL for (int axis = 0; axis < 3; ++axis) {
      if (3 * axis < areas.width) visit(axis);
    }
  }

  // Fluxes are linear in its normal, which is as long as its area.
  template <class At>
  KERNEL_FN auto across(const At& node, int axis) const {
    using Real = typename At::Real;
    const Vector<Real> area = areas.record<Vector>(node, 3 * axis);
    return Face<Real>{area, velocities.present() ? dot(velocities[node], area) : Real(0.0)};
  }

  // From `derivative(axis)`, as the operators give it.
  template <class At, class Derivative>
  KERNEL_FN auto gradient(const At& node, const typename At::Real& inverseVolume, Derivative derivative) const {
    auto sum = zeroVector<typename At::Real>();
    forEachAxis([&](int axis) { sum = sum + derivative(axis) * areas.record<Vector>(node, 3 * axis); });
    return inverseVolume * sum;
  }
};

}  // namespace zcfd
