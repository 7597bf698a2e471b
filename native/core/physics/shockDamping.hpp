// Keeps a shock that lies along the grid from breaking into streaks (the carbuncle).
//
// HLLC and Roe's flux leave shear and entropy undamped on a face that the flow runs along. Where a shock crosses such a
// face, those waves are damped as sound is. Wall layers, and shocks met head on, are left alone.
#pragma once

#include "physics/eulerFlux.hpp"

namespace zcfd {

// The square of how fast the pressure changes along a face.
template <class Real, class Geometric>
KERNEL_FN Real squaredSlopeAlong(const Vector<Real>& slope, const Vector<Geometric>& unitNormal) {
  return squaredNorm(slope) - square(dot(slope, unitNormal));
}

// From 0 to 1, with a continuous slope: that against the pressure over the distance across the face.
template <class Real>
KERNEL_FN Real shockAlongFace(const Real& squaredSlope, const Real& pressurePerDistance) {
  constexpr double onset = 0.07, half = 0.18;
  const Real scale = square(pressurePerDistance), excess = squaredSlope - square(onset) * scale;
  if (!any(excess > 0.0)) return Real(0.0);
  const Real squared = square(max(excess, Real(0.0)));
  return squared / (squared + square((square(half) - square(onset)) * scale));
}

template <class Real>
KERNEL_FN Conserved<Real> shockDamping(const Primitive<Real>& left, const Primitive<Real>& right,
                                       const Face<Passive<Real>>& face, const IdealGas& gas) {
  const Primitive<Real> mean = 0.5 * (left + right), jump = right - left;
  const Real soundSquared = gas.squaredSoundSpeed(mean);
  const Real entropy = jump.density - jump.pressure / soundSquared;
  const Vector<Real> shear = mean.density * tangential(jump.velocity, face.unitNormal);
  const Conserved<Real> waves{entropy, entropy * mean.velocity + shear,
                              0.5 * entropy * squaredNorm(mean.velocity) + dot(mean.velocity, shear)};
  return (-0.5 * max(sqrt(soundSquared) - abs(crossingSpeed(mean.velocity, face)), Real(0.0))) * waves;
}

}  // namespace zcfd
