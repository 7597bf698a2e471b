// Keeps a shock that lies along the grid from breaking into streaks (the carbuncle).
//
// HLLC and Roe's flux leave shear and entropy undamped on a face that the flow runs along. Where a shock crosses such a
// face, those waves are damped as sound is. Wall layers, and shocks met head on, are left alone.
#pragma once

#include "physics/eulerFlux.hpp"

namespace zcfd {

// From 0 to 1, with a continuous slope: how much the pressure changes along the face, over the distance across it.
template <class Real, class Geometric>
KERNEL_FN Real shockAlongFace(const Gradient<Real>& slopeSum, const Real& pressureSum,
                              const Vector<Geometric>& unitNormal, const Geometric& inverseDistance) {
  constexpr double onset = 0.07, half = 0.18;
  const Vector<Real> slope = vectorOf(slopeSum.x.pressure, slopeSum.y.pressure, slopeSum.z.pressure);
  const Real scale = square(pressureSum * inverseDistance);
  const Real excess =
      square(max(squaredNorm(slope) - square(dot(slope, unitNormal)) - square(onset) * scale, Real(0.0)));
  return excess / (excess + square((square(half) - square(onset)) * scale));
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
