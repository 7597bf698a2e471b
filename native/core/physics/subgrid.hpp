// What large-eddy simulation needs at a point: a subgrid viscosity, and how much upwinding to keep.
#pragma once

#include "physics/hybrid.hpp"

namespace zcfd {

// Nicoud and Ducros's (1999) kinematic viscosity, over the squared mixing length. It vanishes in pure shear.
template <class Real>
KERNEL_FN Real waleRate(const Matrix<Real>& slope) {
  const Matrix<Real> squared{times(slope, slope.x), times(slope, slope.y), times(slope, slope.z)};
  const Real third = (1.0 / 3.0) * trace(squared);
  const Real deviation =
      square(squared.x.x - third) + square(squared.y.y - third) + square(squared.z.z - third) +
      0.5 * (square(squared.x.y + squared.y.x) + square(squared.y.z + squared.z.y) + square(squared.z.x + squared.x.z));
  const Real strain = 0.5 * square(kinematicsOf(slope).strain), root = sqrt(deviation);
  return deviation * root / (square(strain) * sqrt(strain) + deviation * sqrt(root) + tiny);
}

enum class Sensor : int { fd, nts, des };

struct UpwindSensor {
  Sensor kind;
  // The flow's speed over its length.
  double typicalRate;

  // From 0 to 1. Ducros et al.'s (1999) ratio keeps upwinding where the flow is compressed and not turning.
  template <class Real>
  KERNEL_FN Real operator()(const Kinematics<Real>& motion, const Real& kinematicViscosity, const Real& wallDistance,
                            const Real& longest, const Real& resolved) const {
    if (kind == Sensor::des) return 1.0 - resolved;
    const Real still(square(1e-3 * typicalRate)), squeeze = square(motion.divergence);
    const Real ducros = squeeze / (squeeze + square(motion.vorticity) + still);
    // The switch at 0.65 is spread a little, so that Newton's method can pass it.
    if (kind == Sensor::fd)
      return max(shield(8.0 * layerRatio(kinematicViscosity, wallDistance, motion), 3.0),
                 min(max(10.0 * (ducros - 0.6), Real(0.0)), Real(1.0)));

    // Travin et al. (2002).
    const Real size = gradientSize(motion);
    const Real turning = 2.0 * motion.vorticity * max(motion.strain, motion.vorticity) / max(square(size), still);
    const Real length = sqrt(kinematicViscosity / (0.027 * max(size, Real(0.1 * typicalRate))));
    const Real share =
        shield(max(0.65 * longest / (length * tanh(square(square(turning))) + tiny) - 0.5, Real(0.0)), 3.0);
    return share + ducros - share * ducros;
  }
};

}  // namespace zcfd
